package episweep.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.batch.Cluster;
import episweep.batch.step.RunListener;
import episweep.cli.Main;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.Sweep;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark inside this process. The script .ci/spark has the tests with executors of their own. */
class SparkTest {
    /** Labels that need quoting, a second table, and runs that fail where k is 0. */
    private static final String AWKWARD = """
            model:
              compartments: {S: 0.99, I: 0.01}
              infected: [I]
              parameters: {β: 0.5, k: 1}
              flows:
                - S -> I: β*S*I
                - I -> S: I/k
            table: places.csv
            sweep: {β: {from: 0.1, to: 3, points: 400}}
            time: 2
            trajectories: {every: 0.005}
            report: false
            """;

    private static final String CONTROLLED = """
            model: sir
            sweep: {beta: [0.05, 0.1]}
            time: 2
            control: {controls: {gamma: [0.4, 1]}, minimize: I + gamma^2}
            report: false
            """;

    private static final String FITTED = """
            model: sir
            table: {csv: "mu\\n0.1\\n0.2"}
            fit:
              data: {time: t, csv: "t,y\\n1,20\\n2,24"}
              observe: {y: {value: I, noise: poisson}}
              estimate: {beta: [0.001, 1]}
              draws: 10
            time: 2
            report: false
            """;

    @TempDir
    Path folder;

    @BeforeAll
    static void silenceSpark() {
        System.setProperty("log4j2.configurationFile", "episweep/spark/silent.properties");
    }

    private Path job(String text) throws IOException {
        Files.writeString(folder.resolve("places.csv"), "place,k\n\"Zürich, \"\"old\"\" town\",2\n=nowhere,0\n,5\n");
        return Files.writeString(folder.resolve("job.yaml"), text);
    }

    /** What the command said. */
    private static String run(int code, Object... arguments) {
        StringWriter said = new StringWriter();
        String[] words = Stream.concat(Stream.of("run"), Stream.of(arguments).map(Object::toString))
                .toArray(String[]::new);
        assertThat(Main.execute(new PrintWriter(said), new PrintWriter(said), words))
                .as(said::toString)
                .isEqualTo(code);
        return said.toString();
    }

    private static List<Path> files(Path folder, String suffix) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
        }
    }

    @Test
    void everyTableHasThePlainRunsBytes() throws IOException {
        Path plain = folder.resolve("plain");
        Path spark = folder.resolve("spark");
        for (List<String> example : List.of(
                List.of(AWKWARD, "1/1"), List.of(AWKWARD, "2/2"), List.of(CONTROLLED, "1/1"), List.of(FITTED, "1/1"))) {
            Path job = job(example.get(0));
            run(0, job, "--shard", example.get(1), "--out", plain);
            run(0, job, "--shard", example.get(1), "--out", spark, "--spark", "local[2]");
            assertThat(files(plain, ".csv"))
                    .hasSizeGreaterThan(1)
                    .allSatisfy(file ->
                            assertThat(spark.resolve(file.getFileName())).hasSameBinaryContentAs(file));
        }
    }

    @Test
    void sparkSqlReadsBackEveryCellOfTheParquet() throws IOException {
        for (String text : List.of(AWKWARD.replace("0.005", "1"), CONTROLLED)) {
            Path job = job(text);
            Path parts = folder.resolve("the parts");
            run(0, job, "--spark", "local[2]", "--parquet", parts, "--fresh");
            Sweep sweep = new Sweep(Jobs.read(job, List.of()));
            try (SparkSession session = SparkSession.builder()
                    .master("local[1]")
                    .config("spark.ui.enabled", false)
                    .getOrCreate()) {
                for (Rows rows : sweep.compute(0, (int) sweep.size())) {
                    List<Row> read = session.read()
                            .parquet(parts.resolve(rows.table().name()).toString())
                            .collectAsList();
                    assertThat(read.get(0).schema().fieldNames())
                            .containsExactlyElementsOf(rows.table().columns().stream()
                                    .map(Column::name)
                                    .toList());
                    assertThat(read).hasSize(rows.size());
                    for (int r = 0; r < rows.size(); r++) {
                        assertSameCells(read.get(r), rows, r);
                    }
                }
            }
        }
    }

    private static void assertSameCells(Row read, Rows rows, int r) {
        for (int c = 0; c < read.size(); c++) {
            Column.Type type = rows.table().columns().get(c).type();
            if (type == Column.Type.TEXT ? rows.text(r, c).isEmpty() : Double.isNaN(rows.number(r, c))) {
                assertThat(read.isNullAt(c)).isTrue();
                continue;
            }
            switch (type) {
                case TEXT -> assertThat(read.getString(c)).isEqualTo(rows.text(r, c));
                case COUNT -> assertThat(read.getLong(c)).isEqualTo((long) rows.number(r, c));
                case FLAG -> assertThat(read.getBoolean(c)).isEqualTo(rows.number(r, c) == 1);
                case NUMBER -> assertThat(read.getDouble(c)).isEqualTo(rows.number(r, c));
            }
        }
    }

    @Test
    void parquetResumesAndNeverMixesSweepsOrDeletesOthersFiles() throws IOException {
        Path job = job(AWKWARD);
        Path parts = folder.resolve("parts");
        run(0, job, "--spark", "local[2]", "--parquet", parts);
        List<Path> courses = files(parts.resolve("trajectories"), ".parquet");
        assertThat(courses).hasSizeGreaterThan(1);
        List<Path> kept = new ArrayList<>(courses);
        Files.delete(kept.remove(courses.size() - 1));
        FileTime written = Files.getLastModifiedTime(kept.get(0));

        assertThat(run(3, job, "--spark", "local[1]", "--parquet", parts, "--strict"))
                .contains("resuming", "400 of 1,200 runs failed; the first is run 401");
        assertThat(files(parts.resolve("trajectories"), ".parquet")).isEqualTo(courses);
        assertThat(Files.getLastModifiedTime(kept.get(0))).isEqualTo(written);
        assertThat(Jobs.read(parts.resolve("_job.yaml"), List.of()).design().size())
                .isEqualTo(1200);

        Path notes = Files.writeString(parts.resolve("results/notes.txt"), "mine");
        Path other = job("{model: sir, time: 0}");
        assertThat(run(2, other, "--spark", "local", "--parquet", parts)).contains("another sweep");
        run(0, other, "--spark", "local", "--parquet", parts, "--fresh");
        assertThat(notes).exists();
        assertThat(parts.resolve("trajectories")).doesNotExist();
        assertThat(files(parts.resolve("results"), ".parquet")).hasSize(1);
        assertThat(run(2, other, "--spark", "local", "--parquet", folder, "--fresh"))
                .contains("choose an empty folder");
    }

    @Test
    void anApplicationThatTheClusterEndsIsReportedInWords() throws IOException {
        Job job = Jobs.read(job("{model: sir, time: 0}"), List.of());
        try (Driver driver = new Driver("local", job, new RunListener(progress -> {}, warning -> {}, () -> false))) {
            driver.ask(spark -> spark).stop();
            assertThatThrownBy(driver::cores)
                    .isInstanceOf(Cluster.Fault.class)
                    .hasMessageStartingWith("the master local does not answer, or has ended this job");
            assertThatThrownBy(() -> driver.submit(List.of(1), (sweep, input) -> input))
                    .isInstanceOf(Cluster.Fault.class);
        }
    }

    @Test
    void wrongOptionsAreRefusedInWords() throws IOException {
        Path job = job("{model: sir, time: 0}");
        Path out = folder.resolve("out");
        assertThat(run(2, job, "--spark", "locl", "--out", out)).contains("\"locl\" is not a master");
        assertThat(run(2, job, "--parquet", out)).contains("add --spark");
        assertThat(run(2, job, "--spark", "local", "--parquet", out, "--out", out))
                .contains("only one");
        assertThat(run(2, job, "--spark", "local", "--parquet", out, "--shard", "1/2"))
                .contains("--shard");
        assertThat(run(1, job, "--spark", "local", "--parquet", job.resolve("under")))
                .contains("cannot write here")
                .doesNotContain("\tat ");
    }
}
