package episweep.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import episweep.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleCommandTest {
    @TempDir
    Path folder;

    /** In a process of its own, since the command writes under the current directory and ends on a signal. */
    @Test
    @Timeout(120)
    void aChangedTableGivesANewSweepAndAnUnchangedOneNone() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("rates.csv"), "beta\n0.2\n");
        Files.writeString(
                folder.resolve("often.yaml"),
                "model: sir\ntable: rates.csv\ntime: 0\nreport: false\nschedule: '* * * * * *'\n");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "schedule",
                        "--zone",
                        "Asia/Jakarta",
                        "often.yaml")
                .directory(folder.toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            await(process, "often: 1 run, already finished");
            Files.move(
                    Files.writeString(folder.resolve("new.csv"), "beta\n0.2\n0.3\n"),
                    folder.resolve("rates.csv"),
                    ATOMIC_MOVE);
            assertThat(await(process, "often: 2 runs in")).contains("zone Asia/Jakarta", "fires next at", "+07:00");
            assertThat(Files.readAllLines(folder.resolve("out/often/results.csv")))
                    .hasSize(3);
            process.destroy();
            assertThat(process.waitFor(30, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private String await(Process process, String words) throws IOException, InterruptedException {
        while (true) {
            String log = new String(Files.readAllBytes(folder.resolve("log")), UTF_8);
            if (log.contains(words)) {
                return log;
            }
            assertThat(process.waitFor(50, TimeUnit.MILLISECONDS)).as(log).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--zone=UTC, the job has no schedule",
        "--zone=Asia/Jakrta, did you mean \"Asia/Jakarta\"",
        "--threads=0, at least 1"
    })
    void badInputEndsTheCommandAtOnce(String option, String words) throws IOException {
        Path job = Files.writeString(folder.resolve("once.yaml"), "model: sir\ntime: 0\n");
        StringWriter err = new StringWriter();
        assertThat(Main.execute(
                        new PrintWriter(new StringWriter()), new PrintWriter(err), "schedule", option, job.toString()))
                .isEqualTo(2);
        assertThat(err.toString()).contains(words);
    }
}
