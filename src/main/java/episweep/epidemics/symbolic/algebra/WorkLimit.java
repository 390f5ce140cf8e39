package episweep.epidemics.symbolic.algebra;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Gives up exact work that grows too large or takes too long. The limits on size are the same on every machine. The
 * limit on time catches what they miss, and counts processor time, so that a busy machine answers as an idle one does.
 *
 * @param notes is told of each part that runs out of time
 */
public record WorkLimit(Duration processorTime, Consumer<String> notes) {
    /** Formulas are read by recursion, and a sum of many terms is deep. */
    private static final long STACK_BYTES = 256L << 20;

    private static final long LEAST_WAIT_NANOS = 1_000_000;

    /** Unwinds work that has outgrown a limit. */
    static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Gives up the present work if its time is up. */
    public static void checkTime() {
        require(!Thread.currentThread().isInterrupted());
    }

    /** Gives up the present work unless it is small enough. */
    public static void require(boolean smallEnough) {
        if (!smallEnough) {
            throw new Exceeded();
        }
    }

    /** The result of some work, or nothing if it grew too large or divided by zero. */
    public static <T> Optional<T> unlessTooLarge(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (Exceeded | ArithmeticException e) {
            checkTime();
            return Optional.empty();
        }
    }

    /** As {@link #attempt}, for work that may find nothing. */
    public <T> Optional<T> search(String what, Supplier<Optional<T>> work) {
        return attempt(what, work).flatMap(found -> found);
    }

    /**
     * As {@link #unlessTooLarge}, and also nothing if time runs out. The library Rings cannot be interrupted, so the
     * work has its own thread, which ends at its next {@link #checkTime}.
     */
    public <T> Optional<T> attempt(String what, Supplier<T> work) {
        FutureTask<Optional<T>> task = new FutureTask<>(() -> unlessTooLarge(work));
        Thread thread = new Thread(null, task, "analysis", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        try {
            long left = processorTime.toNanos();
            do {
                try {
                    return task.get(Math.max(left, LEAST_WAIT_NANOS), TimeUnit.NANOSECONDS);
                } catch (TimeoutException e) {
                    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
                    long used = threads.isThreadCpuTimeSupported() ? threads.getThreadCpuTime(thread.getId()) : -1;
                    left = used < 0 ? 0 : processorTime.toNanos() - used;
                }
            } while (left > 0 || task.isDone());
            notes.accept("the time limit ended the search for " + what);
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the analysis was interrupted", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e.getCause());
        } finally {
            task.cancel(true);
        }
    }
}
