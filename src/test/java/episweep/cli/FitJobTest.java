package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import episweep.api.Fit;
import episweep.api.Job;
import episweep.api.Monitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fit as a step of the batch job. The model has a steady rate, whose estimate is the mean count. */
class FitJobTest {
    private static final String JOB = """
            model:
              compartments: {cases: 0}
              parameters: {rate: 1, averted: 0.9}
              flows: ['-> cases': (1 - averted)*rate]
            table: {csv: "place\\na\\nb\\nc"}
            sweep: {averted: [0, 0.5]}
            time: 10
            fit:
              data: {file: counts.csv, time: day}
              observe: {n: {integral: (1 - averted)*rate, noise: poisson}}
              estimate: {rate: [0.1, 1000]}
              set: {averted: 0}
            """;

    private static final List<String> FILES = List.of(
            "fit.csv",
            "estimates.csv",
            "fitted.csv",
            "profiles.csv",
            "draws.csv",
            "results.csv",
            "summary.csv",
            "report.html");

    @TempDir
    Path folder;

    @BeforeEach
    void writeCounts() throws IOException {
        Files.writeString(
                folder.resolve("counts.csv"), "place,day,n\na,1,4\na,2,6\nb,1,50\nb,2,50\nc,1,190\nc,2,210\n");
    }

    private Path job(String more) throws IOException {
        return Files.writeString(folder.resolve("job.yaml"), JOB + more);
    }

    private static double[] query(Path out, String sql) {
        return done("query", out, sql)
                .out()
                .lines()
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void eachRowIsSweptAtItsOwnEstimatesAndNewDataAddToTheHistory() throws IOException {
        Path out = folder.resolve("out");
        Path job = job("keep: 1\nreport: false");
        Fit second = Job.read(job).run(out).fits().get(1);
        assertThat(second.labels()).isEqualTo(Map.of("place", "b"));
        assertThat(second.estimates().get("rate").value().orElseThrow()).isCloseTo(50, within(0.02));
        assertThat(query(out, "SELECT final_cases FROM results"))
                .containsExactly(new double[] {50, 25, 500, 250, 2000, 1000}, within(0.5));
        Files.writeString(folder.resolve("counts.csv"), Files.readString(folder.resolve("counts.csv")) + "b,3,80\n");
        assertThat(done("run", job, "--out", out).err()).contains("3 of 3 converged");
        assertThat(done("run", job, "--out", out).err()).contains("already finished");
        assertThat(query(out, "SELECT estimate FROM estimate_history WHERE labels = 'b' ORDER BY sweep"))
                .containsExactly(new double[] {50, 60}, within(0.02));
    }

    @Test
    void threadsInterruptionsAndShardsGiveTheSameBytes() throws IOException {
        Path job = job("  draws: 400\nstatistics: {outputs: [final_cases]}");
        Path whole = folder.resolve("whole");
        done("run", job, "--out", whole, "--threads", 1);
        // Under a flat prior the rate is gamma distributed, with the mean (total + 1)/days.
        assertThat(query(whole, "SELECT mean/(1 - averted)/10 FROM summary"))
                .containsExactly(new double[] {5.5, 5.5, 50.5, 50.5, 200.5, 200.5}, within(1.5));

        Path resumed = folder.resolve("resumed");
        List<Long> fitsDone = new ArrayList<>();
        Monitor stopper = new Monitor() {
            @Override
            public void progress(String stage, long done, long total) {
                fitsDone.add(done);
            }

            @Override
            public boolean cancelled() {
                return fitsDone.contains(2L);
            }
        };
        assertThatThrownBy(() -> Job.read(job).withThreads(3).run(resumed, stopper))
                .isInstanceOf(CancellationException.class);
        assertThat(done("run", job, "--out", resumed).err()).contains("resuming fit: 2 of 3");

        done("run", job, "--out", folder.resolve("1"), "--shard", "1/2");
        Path shared = sharedFolder();
        var written = Files.getLastModifiedTime(shared.resolve("fit-1"));
        Files.writeString(shared.resolve("fit-2"), "a file that was damaged");
        done("run", job, "--out", folder.resolve("2"), "--shard", "2/2");
        assertThat(Files.getLastModifiedTime(shared.resolve("fit-1"))).isEqualTo(written);
        Path merged = folder.resolve("merged");
        done("merge", folder.resolve("1"), folder.resolve("2"), "--out", merged);
        for (String file : FILES) {
            assertThat(resumed.resolve(file)).hasSameBinaryContentAs(whole.resolve(file));
            assertThat(merged.resolve(file)).hasSameBinaryContentAs(whole.resolve(file));
        }
    }

    private Path sharedFolder() throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(path -> path.getFileName().toString().startsWith(".fit-"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    @Test
    void aFitThatFailsLeavesTheOtherRowsAlone() throws IOException {
        Path job = Files.writeString(
                folder.resolve("job.yaml"),
                JOB.replace("place\\na\\nb\\nc", "place,seen\\na,0\\nb,1").replace("integral: (", "integral: seen*(")
                        + "parameters: {seen: 1}");
        Invocation run = Invocation.of("run", job, "--out", folder.resolve("out"));
        assertThat(run.err()).contains("the fit of \"a\"", "the model gives 0", "2 of 4 runs failed");
        assertThat(query(folder.resolve("out"), "SELECT final_cases FROM results WHERE rate IS NOT NULL"))
                .containsExactly(new double[] {500, 250}, within(0.5));
    }
}
