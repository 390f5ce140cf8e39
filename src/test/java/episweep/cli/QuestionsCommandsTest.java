package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Series, dates, solve and statistics over time, through the commands. */
class QuestionsCommandsTest {
    private static final String MODEL = """
            start: 2021-05-01
            compartments: {S: 1e12, I: 1}
            infected: [I]
            parameters: {beta: 0.4}
            series: {work: {file: work.csv, time: day, column: work}}
            flows: [S -> I: beta*work*S*I/1e12, I ->: 0.2*I]
            """;

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<String> cells(Path file, String start) throws IOException {
        return List.of(Files.readAllLines(file).stream()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow()
                .split(",", -1));
    }

    @Test
    void simulatePrintsDatesAndTheBuiltInNames() throws IOException {
        write("work.csv", "day,work\n1 May 2021,1\n3 May 2021,0.5\n");
        List<String> lines = Invocation.done(
                        "simulate",
                        write("m.yaml", MODEL),
                        "--time",
                        "2021-05-04",
                        "--every",
                        "1.5",
                        "--columns",
                        "r_effective,new_infections")
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(4).startsWith("t,r_effective,new_infections,date", "0.0,2.0,0.4,2021-05-01");
        String[] last = lines.get(3).split(",", -1);
        assertThat(Double.parseDouble(last[1])).isCloseTo(1, within(1e-9));
        assertThat(Double.parseDouble(last[2])).isCloseTo(0.2 * Math.exp(0.4), within(1e-8));
        assertThat(last[3]).isEqualTo("2021-05-04");
    }

    @Test
    void analyzeCallsASeriesByItsName() throws IOException {
        write("work.csv", "day,work\n1 May 2021,1\n3 May 2021,0.5\n");
        assertThat(Invocation.done("analyze", write("m.yaml", MODEL)).out()).contains("into I: beta*work*S*I/");
    }

    @Test
    void shardsOfASolvedSweepMergeToTheSameFilesWithoutTheDataFile() throws IOException {
        write("work.csv", "day,work\n1 May 2021,1\n3 May 2021,0.5\n");
        write("m.yaml", MODEL);
        Path job = write("job.yaml", """
                model: m.yaml
                parameters: {wanted: 1}
                sweep: {wanted: [2, 1e9, 3, 5, 8]}
                solve: {vary: beta, between: [0, 2], so_that: final_I = wanted}
                time: 4
                trajectories: {every: 2, columns: {rt: {value: r_effective}}}
                statistics: {over_time: [I, rt]}
                """);
        Path whole = folder.resolve("whole");
        Path merged = folder.resolve("merged");
        assertThat(Invocation.done("run", job, "--out", whole).err()).contains("no solution in 1 of 5 runs");
        Invocation.done("run", job, "--out", folder.resolve("a"), "--shard", "1/2");
        Invocation.done("run", job, "--out", folder.resolve("b"), "--shard", "2/2");
        Files.delete(folder.resolve("work.csv"));
        Invocation.done("merge", folder.resolve("a"), folder.resolve("b"), "--out", merged);
        for (String name : List.of("results", "trajectories", "summary_over_time", "sensitivity_over_time")) {
            assertThat(merged.resolve(name + ".csv")).hasSameBinaryContentAs(whole.resolve(name + ".csv"));
        }
        // I(4) = exp(3·beta − 0.8).
        assertThat(Double.parseDouble(cells(whole.resolve("results.csv"), "1,").get(2)))
                .isCloseTo((Math.log(2) + 0.8) / 3, within(1e-6));
        List<String> summary = cells(whole.resolve("summary_over_time.csv"), "4.0,I,");
        assertThat(summary.subList(2, 4)).containsExactly("4", "1");
        assertThat(Double.parseDouble(summary.get(4))).isCloseTo(4.5, within(1e-4));
        assertThat(summary).endsWith("2021-05-05");
        assertThat(Files.readString(whole.resolve("report.html")))
                .contains("The beta at which final_I = wanted ranges from", "none in 1 run");
    }

    /** x = a + b·t with a and b of equal variance, so the first-order index of b is t²/(1 + t²). */
    @Test
    void sobolIndicesOverTimeFollowTheSharesOfVariance() throws IOException {
        Path job = write("job.yaml", """
                model: {compartments: {x: a}, parameters: {a: 0, b: 0}, equations: {x: b}}
                sample: {method: saltelli, points: 256, vary: {a: {uniform: [0, 1]}, b: {uniform: [0, 1]}}}
                time: 2
                trajectories: {every: 1}
                statistics: {over_time: [x]}
                report: false
                """);
        Invocation.done("run", job, "--out", folder.resolve("out"));
        for (double time : List.of(0.0, 1.0, 2.0)) {
            List<String> row = cells(folder.resolve("out/sensitivity_over_time.csv"), time + ",x,b,sobol_first,");
            assertThat(Double.parseDouble(row.get(4))).isCloseTo(time * time / (1 + time * time), within(0.02));
        }
    }

    @Test
    void statisticsOverTimeNeedTheirColumn() throws IOException {
        String job = "model: sir\ntime: 2\nstatistics: {over_time: [cases]}\n";
        Invocation.of("run", write("a.yaml", job), "--out", folder.resolve("a"))
                .assertRefused(2, "needs \"trajectories\"");
        Invocation.of("run", write("b.yaml", job + "trajectories: {every: 1}"), "--out", folder.resolve("b"))
                .assertRefused(2, "no column of values \"cases\"");
    }
}
