package episweep.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.output.store.folder.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressDisplayTest {
    @Test
    void aLogLeavesOutTheRateOfASlowStartAndThenGrowsQuieter() {
        StringWriter log = new StringWriter();
        AtomicLong clock = new AtomicLong();
        ProgressDisplay display = new ProgressDisplay(new PrintWriter(log), false, clock::get);
        for (int second = 10; second < 40; second++) {
            clock.set(Duration.ofSeconds(second).toNanos());
            display.progress(new Progress("results", 1 + 10 * (second - 10), 1001, second == 10 ? 0.1 : 10));
        }
        assertThat(log.toString().lines())
                .containsExactly(
                        "results: 51 of 1,001 (5%), 10 a second, 1 min 35 s left",
                        "results: 201 of 1,001 (20%), 10 a second, 1 min 20 s left");
    }
}
