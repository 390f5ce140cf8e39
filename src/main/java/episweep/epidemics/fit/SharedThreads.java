package episweep.epidemics.fit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The threads that a job's fits may use between them. Each fit takes one, and cuts a costly block of runs into parts for
 * those that are idle. No run depends on another, so that changes no result.
 */
final class SharedThreads {
    /** A part is worth a thread of its own if it takes this long. */
    private static final long LEAST_PART_NANOS = Duration.ofMillis(1).toNanos();

    private final Semaphore idle;
    private volatile long nanosForEach;
    private volatile boolean stopped;

    SharedThreads(int count) {
        idle = new Semaphore(count);
    }

    /** Does one fit's work on the calling thread, which is not idle meanwhile. */
    <T> T occupy(Supplier<T> work) {
        idle.acquireUninterruptibly();
        try {
            return work.get();
        } finally {
            idle.release();
        }
    }

    /** Makes every later block throw a {@link CancellationException}. */
    void stop() {
        stopped = true;
    }

    /** Applies a function that gives one result for each item. */
    <T, R> List<R> map(List<T> items, Function<List<T>, List<R>> function) {
        if (stopped) {
            throw new CancellationException();
        }
        long worthwhile = Math.min(items.size(), items.size() * nanosForEach / LEAST_PART_NANOS);
        int parts = 1;
        while (parts < worthwhile && idle.tryAcquire()) {
            parts++;
        }
        List<CompletableFuture<List<R>>> others = new ArrayList<>();
        for (int part = 1; part < parts; part++) {
            List<T> share = items.subList(part * items.size() / parts, (part + 1) * items.size() / parts);
            others.add(CompletableFuture.supplyAsync(() -> function.apply(share))
                    .whenComplete((results, fault) -> idle.release()));
        }
        long start = System.nanoTime();
        List<R> results = new ArrayList<>(function.apply(items.subList(0, items.size() / parts)));
        nanosForEach = (System.nanoTime() - start) / Math.max(1, results.size());
        others.forEach(other -> results.addAll(other.join()));
        return results;
    }
}
