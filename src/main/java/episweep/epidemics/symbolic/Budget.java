package episweep.epidemics.symbolic;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Bounds each part of an analysis. Limits on size come first, so that the answer is the same on every machine; the
 * clock catches what they miss.
 */
final class Budget {
    /** Formulas are read by recursion, and a sum of many terms is deep. */
    private static final long STACK_BYTES = 256L << 20;

    private static final long LEAST_WAIT_NANOS = 1_000_000;

    private final Duration limit;
    private final List<String> notes;

    /** Says that the work has outgrown a limit. */
    static final class Spent extends RuntimeException {
        private static final long serialVersionUID = 1;

        Spent() {
            super("too large");
        }
    }

    Budget(Duration limit, List<String> notes) {
        this.limit = limit;
        this.notes = notes;
    }

    /** The same with more time. */
    Budget times(int factor) {
        return new Budget(limit.multipliedBy(factor), notes);
    }

    /** Ends the work if its time is up. */
    static void check() {
        require(!Thread.currentThread().isInterrupted());
    }

    static void require(boolean smallEnough) {
        if (!smallEnough) {
            throw new Spent();
        }
    }

    /** The result of some work; empty if it grew too large or divided by zero. */
    static <T> Optional<T> within(Supplier<Optional<T>> work) {
        try {
            return work.get();
        } catch (Spent | ArithmeticException e) {
            check();
            return Optional.empty();
        }
    }

    /**
     * As {@link #within}, and also empty if time runs out, which is noted. Rings cannot be interrupted, so the work has
     * its own thread, which ends at its next {@link #check}.
     */
    <T> Optional<T> attempt(String what, Supplier<Optional<T>> work) {
        FutureTask<Optional<T>> task = new FutureTask<>(() -> within(work));
        Thread thread = new Thread(null, task, "analysis", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        try {
            return await(task, thread);
        } catch (TimeoutException e) {
            notes.add("the time limit ended the search for " + what);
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

    /** The limit is on processor time, so that a busy machine gives the same answer as an idle one. */
    private <T> T await(FutureTask<T> task, Thread thread)
            throws InterruptedException, ExecutionException, TimeoutException {
        long left = limit.toNanos();
        while (true) {
            try {
                return task.get(Math.max(left, LEAST_WAIT_NANOS), TimeUnit.NANOSECONDS);
            } catch (TimeoutException e) {
                ThreadMXBean threads = ManagementFactory.getThreadMXBean();
                long used = threads.isThreadCpuTimeSupported() ? threads.getThreadCpuTime(thread.getId()) : -1;
                left = used < 0 ? 0 : limit.toNanos() - used;
                if (left <= 0 && !task.isDone()) {
                    throw e;
                }
            }
        }
    }
}
