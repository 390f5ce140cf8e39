package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import episweep.output.store.folder.Progress;
import episweep.output.text.Prose;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, stopped as the system stops them. The longer soak is {@code bench/kills.py}. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(120)
class InterruptionsTest {
    private static final int RUNS = 50_000;

    @TempDir
    static Path shared;

    static Path job;

    @TempDir
    Path out;

    private final List<Process> started = new ArrayList<>();

    @BeforeAll
    static void runUndisturbed() throws IOException {
        job = Files.writeString(shared.resolve("job.yaml"), """
                model: sir
                time: 20
                sweep: {beta: {from: 0.05, to: 1, points: 500}, gamma: {from: 0.05, to: 0.3, points: 100}}
                bifurcations: false
                report: false
                """);
        done("run", job, "--out", shared, "--threads", 1);
    }

    @AfterEach
    void leaveNoProcess() {
        started.forEach(Process::destroyForcibly);
    }

    /** One thread and no optimising compiler leave time to catch the child midway. */
    private Process start(String limits) throws IOException {
        Process process = new ProcessBuilder(
                        "sh",
                        "-c",
                        limits + "exec \"$@\"",
                        "sh",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Duser.language=tr",
                        "-Duser.timezone=Pacific/Chatham",
                        "-Depisweep.kernel=scalar",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        job.toString(),
                        "--threads",
                        "1",
                        "--out",
                        out.toString())
                .redirectErrorStream(true)
                .start();
        started.add(process);
        return process;
    }

    private static String said(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static void await(Process process, BooleanSupplier moment) throws IOException, InterruptedException {
        while (!moment.getAsBoolean()) {
            assertThat(process.isAlive())
                    .as(process.isAlive() ? "" : said(process))
                    .isTrue();
            Thread.sleep(2);
        }
    }

    /** The draft is written before each commit, so once it has grown by several chunks, some are committed. */
    private void awaitRows(Process process) throws IOException, InterruptedException {
        File draft = out.resolve(".episweep/results.csv.part").toFile();
        long wanted = draft.length() + 3_000_000;
        await(process, () -> draft.length() > wanted);
    }

    private long stored() {
        String answer = done("query", out, "select count(*) from results_1").out();
        long rows = Long.parseLong(answer.lines().toList().get(1));
        assertThat(done("status", out).out()).contains("interrupted, " + Prose.count(rows) + " of 50,000 runs");
        return rows;
    }

    private void assertResumesToTheSameBytes() {
        assertThat(out.resolve("results.csv")).doesNotExist();
        assertThat(done("run", job, "--out", out, "--threads", 3).err()).contains("resuming results");
        assertThat(out.resolve("results.csv")).hasSameBinaryContentAs(shared.resolve("results.csv"));
        assertThat(done("query", out, "select count(*) n from results").out()).isEqualTo("n\n" + RUNS + "\n");
    }

    @Test
    void killsAndSigtermLoseNothingThatWasReportedStored() throws IOException, InterruptedException {
        Process first = start("");
        await(
                first,
                () -> Files.exists(out.resolve(".episweep/new.mv.db")) || Files.exists(out.resolve("episweep.mv.db")));
        first.destroyForcibly().waitFor();

        Process second = start("");
        awaitRows(second);
        assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + second.pid())
                        .start()
                        .waitFor())
                .isZero();
        Invocation.of("run", job, "--out", out).assertRefused(4, "in use by another run");
        Invocation.of("query", out, "select 1").assertRefused(4, "in use by another run");
        assertThat(done("status", out).out()).startsWith("running: results: ").contains(" of 50,000");
        second.destroyForcibly().waitFor();
        long kept = stored();
        assertThat(kept)
                .isPositive()
                .isGreaterThanOrEqualTo(Progress.posted(out).orElseThrow().done());

        Process third = start("");
        awaitRows(third);
        third.toHandle().destroy();
        assertThat(said(third)).contains("resuming results: " + Prose.count(kept), "stopped; the same command resumes");
        assertThat(third.waitFor()).isEqualTo(143);
        assertThat(stored()).isGreaterThan(kept);
        assertResumesToTheSameBytes();
    }

    /** A limit on the size of a file fails a write as a full disk does. */
    @Test
    void aFullDiskIsExplainedAndTheRunResumesOnceThereIsRoom() throws IOException, InterruptedException {
        Process process = start("ulimit -f 2000; ");
        new Invocation(process.waitFor(), "", said(process)).assertRefused(1, "cannot write here", "it resumes");
        assertThat(stored()).isPositive();
        assertResumesToTheSameBytes();
    }
}
