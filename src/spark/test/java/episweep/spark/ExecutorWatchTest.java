package episweep.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.batch.Cluster;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.junit.jupiter.api.Test;

class ExecutorWatchTest {
    private final AtomicLong clock = new AtomicLong();
    private final ExecutorWatch watch = new ExecutorWatch(clock::get);

    private void pass(int seconds) {
        clock.addAndGet(Duration.ofSeconds(seconds).toNanos());
    }

    private void lose(int executors) {
        for (int id = 1; id <= executors; id++) {
            watch.onExecutorRemoved(
                    new SparkListenerExecutorRemoved(0, Integer.toString(id), "code 1\n\tat somewhere"));
        }
    }

    private void startTask() {
        watch.onTaskStart(new SparkListenerTaskStart(0, 0, null));
    }

    @Test
    void aFullClusterGetsOneWarningAndIsWaitedFor() {
        pass(59);
        assertThat(watch.news()).isEmpty();
        pass(2);
        assertThat(watch.news()).singleElement().asString().contains("is the cluster full?");
        pass(100_000);
        assertThat(watch.news()).isEmpty();
    }

    @Test
    void executorsThatNeverStartEndTheJobAfterFewWarnings() {
        lose(1000);
        assertThat(watch.news()).hasSize(12).endsWith("512 executors have gone so far");
        pass(61);
        assertThatThrownBy(watch::news).isInstanceOf(Cluster.Fault.class).hasMessageEndingWith("code 1");
    }

    @Test
    void executorsThatTheClusterTakesBackAreWaitedFor() {
        for (int id = 1; id <= 16; id++) {
            watch.onExecutorAdded(new SparkListenerExecutorAdded(0, Integer.toString(id), null));
        }
        lose(16);
        pass(3600);
        assertThat(watch.news()).contains("16 executors have gone so far");
    }

    @Test
    void aBrokenMachineDoesNotEndAJobThatOthersWorkOn() {
        lose(1024);
        startTask();
        lose(1024);
        pass(3600);
        assertThat(watch.news()).endsWith("2048 executors have gone so far");

        watch.onTaskEnd(new SparkListenerTaskEnd(0, 0, "", null, null, null, null));
        pass(3600);
        assertThat(watch.news()).isEmpty();
        lose(10);
        assertThatThrownBy(watch::news).isInstanceOf(Cluster.Fault.class);
    }
}
