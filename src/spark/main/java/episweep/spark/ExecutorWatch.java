package episweep.spark;

import episweep.batch.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;

/**
 * Follows the executors, for a job that nobody watches. A full cluster is worth waiting for. Executors that die as they
 * start are not, and a standalone master would replace them for ever, many times a second.
 */
final class ExecutorWatch extends SparkListener {
    private static final long PATIENCE_NANOS = Duration.ofSeconds(60).toNanos();
    private static final int LOSSES_NAMED = 5;
    private static final int MOST_FALSE_STARTS = 10;

    private final LongSupplier clock;
    private final List<String> warnings = new ArrayList<>();
    private final Set<String> joined = new HashSet<>();
    private long idleSince;
    private long runningTasks;
    private long losses;
    private long falseStarts;
    private String lastReason = "";
    private boolean awaitingFirstTask = true;

    ExecutorWatch(LongSupplier clock) {
        this.clock = clock;
        idleSince = clock.getAsLong();
    }

    @Override
    public synchronized void onExecutorAdded(SparkListenerExecutorAdded executor) {
        joined.add(executor.executorId());
    }

    @Override
    public synchronized void onTaskStart(SparkListenerTaskStart task) {
        awaitingFirstTask = false;
        runningTasks++;
        falseStarts = 0;
    }

    @Override
    public synchronized void onTaskEnd(SparkListenerTaskEnd task) {
        runningTasks--;
        idleSince = clock.getAsLong();
    }

    @Override
    public synchronized void onExecutorRemoved(SparkListenerExecutorRemoved lost) {
        losses++;
        if (runningTasks <= 0 && !joined.contains(lost.executorId())) {
            falseStarts++;
            lastReason = lost.reason().lines().findFirst().orElse("");
        }
        if (losses <= LOSSES_NAMED) {
            warnings.add("executor " + lost.executorId() + " has gone; Spark computes its unfinished runs again");
        } else if (Long.bitCount(losses) == 1) {
            warnings.add(losses + " executors have gone so far");
        }
    }

    /** The warnings since the last call. It throws a {@link Cluster.Fault} once waiting is of no use. */
    synchronized List<String> news() {
        if (runningTasks <= 0 && clock.getAsLong() - idleSince > PATIENCE_NANOS) {
            if (falseStarts >= MOST_FALSE_STARTS) {
                throw new Cluster.Fault(
                        "Spark's executors end before they reach the driver; see their logs. Of the last, Spark says: "
                                + lastReason);
            }
            if (awaitingFirstTask) {
                awaitingFirstTask = false;
                warnings.add("Spark has given this job no executor yet; is the cluster full?");
            }
        }
        List<String> news = List.copyOf(warnings);
        warnings.clear();
        return news;
    }
}
