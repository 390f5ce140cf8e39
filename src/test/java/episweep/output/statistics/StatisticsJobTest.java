package episweep.output.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatisticsJobTest {
    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int execute(String... args) {
        return Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    }

    private int run(String job) throws IOException {
        Path file = Files.writeString(folder.resolve("job.yaml"), job);
        return execute("run", file.toString(), "--out", folder.resolve("out").toString());
    }

    private List<CSVRecord> rows(String name) throws IOException {
        String text = Files.readString(folder.resolve("out").resolve(name));
        return CSVParser.parse(text, CSVFormat.RFC4180.builder().setHeader().get())
                .getRecords();
    }

    private static double number(CSVRecord row, String column) {
        return Double.parseDouble(row.get(column));
    }

    @Test
    void theManualsScenariosShareTheirDrawsAndAreSummarisedApart() throws IOException {
        String manual = Files.readString(Path.of("docs/statistics.md"));
        assertThat(run(manual.split("```(yaml)?")[1].replace("points: 500", "points: 50")))
                .isZero();
        List<String> draws = rows("results.csv").stream()
                .map(row -> row.get("beta") + " " + row.get("rho"))
                .toList();
        assertThat(draws.subList(0, 50)).doesNotHaveDuplicates().isEqualTo(draws.subList(50, 100));
        String sql = "select u1, n from summary s where output = 'r0'"
                + " and abs(mean - (select avg(r0) from results r where r.u1 = s.u1)) < 1e-12 order by u1";
        assertThat(execute("query", folder.resolve("out").toString(), sql)).isZero();
        assertThat(out).hasToString("u1,n\n0.0,50\n0.7,50\n");
    }

    /** The answers are from R0 in closed form, on 2^19 points of SciPy's Sobol sequence. */
    @Test
    void theMersJobRanksTheParametersByTheirEffectOnR0() throws IOException {
        String job = Files.readString(Path.of("jobs/mers-sensitivity.yaml"));
        assertThat(run(job.replace("points: 4096", "points: 512").replace("time: 365", "time: 0")))
                .isZero();
        assertThat(rows("sensitivity.csv").stream()
                        .filter(row -> row.get("output").equals("r0")
                                && row.get("method").equals("sobol_total"))
                        .mapToDouble(row -> number(row, "estimate"))
                        .toArray())
                .containsExactly(new double[] {0.270, 0.325, 0.330, 0.160, 0.020, 0.083}, within(0.05));
    }

    /** The answers are the correlations of the residuals of average ranks, from R0 in closed form. */
    @Test
    void aGridIsPooledWithAverageRanks() throws IOException {
        String job = """
                model: mers
                sweep: {beta: [0.11, 0.53, 0.9, 2], rho: [0, 0.41, 0.77], u1: [0, 0.3, 1]}
                statistics: true
                time: 0
                """;
        assertThat(run(job)).isZero();
        List<CSVRecord> rows = rows("sensitivity.csv");
        assertThat(rows.stream().mapToDouble(row -> number(row, "estimate")).toArray())
                .containsExactly(new double[] {0.9390666777, -0.8388835884, -0.9390728054}, within(1e-9));
        assertThat(number(rows.get(1), "p_value")).isCloseTo(5.809585477e-10, within(1e-18));
    }

    @Test
    void failedRunsAreCountedAndNotTakenAsZero() throws IOException {
        String job = """
                model: {compartments: {y: 0}, parameters: {a: 1}, equations: {y: sqrt(a)}}
                sweep: {a: [-1, 1, 4, 9]}
                statistics: true
                time: 1
                """;
        assertThat(run(job)).isZero();
        CSVRecord summary = rows("summary.csv").get(0);
        assertThat(summary.toList()).startsWith("final_y", "3", "1");
        assertThat(number(summary, "mean")).isCloseTo(2, within(1e-9));
    }

    @Test
    void anUnknownOutputIsRefusedBeforeAnythingIsWritten() throws IOException {
        assertThat(run("model: sir\ntime: 1\nstatistics: {outputs: [peak_infectd]}\n"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("job.yaml:3:", "did you mean \"peak_infected\"?");
        assertThat(folder.resolve("out")).doesNotExist();
    }
}
