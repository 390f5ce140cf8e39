package episweep.batch;

import episweep.sweep.table.Computation;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Threads that compute blocks ahead of the writer. An item may cost a microsecond or a minute, so blocks start at one
 * item and are sized by what the last one cost.
 */
final class Workers implements BlockSource.Blocks {
    /** Bounds the work that an interruption loses. */
    private static final long BLOCK_NANOS = Duration.ofMillis(250).toNanos();

    /** H2 writes a transaction twice if it outgrows its buffer, which is smaller in a small heap. */
    private static final long BLOCK_BYTES =
            Math.min(3 << 20, Runtime.getRuntime().maxMemory() / 128);

    private static final int GROWTH = 8;

    private final Computation computation;
    private final long end;
    private final long window;
    private final Map<Long, Block> ready = new HashMap<>();
    private long nextClaimed;
    private long nextTaken;
    private int outstanding;
    private int blockSize = 1;
    private boolean closed;
    private @Nullable Throwable failure;

    private record Claim(long first, int count) {}

    Workers(Computation computation, long first, long end, int wanted) {
        this.computation = computation;
        this.end = end;
        nextClaimed = first;
        nextTaken = first;
        long affordable = Math.max(2, Runtime.getRuntime().maxMemory() / (4 * BLOCK_BYTES));
        window = Math.min(2L * wanted + 4, affordable);
        int threads = (int) Math.min(Math.min(wanted, window), end - first);
        for (int t = 1; t <= threads; t++) {
            Thread thread = new Thread(this::work, "episweep-worker-" + t);
            thread.setDaemon(true);
            thread.setUncaughtExceptionHandler((failed, fault) -> fail(fault));
            thread.start();
        }
    }

    private void work() {
        for (Claim claim = claim(); claim != null; claim = claim()) {
            long start = System.nanoTime();
            Block block = Block.of(claim.first(), claim.count(), computation.compute(claim.first(), claim.count()));
            deliver(block, System.nanoTime() - start);
        }
    }

    private synchronized @Nullable Claim claim() {
        try {
            while (outstanding >= window && !closed) {
                wait();
            }
        } catch (InterruptedException stop) {
            throw new IllegalStateException("a worker was interrupted", stop);
        }
        if (closed || nextClaimed == end) {
            return null;
        }
        Claim claim = new Claim(nextClaimed, (int) Math.min(blockSize, end - nextClaimed));
        nextClaimed += claim.count();
        outstanding++;
        return claim;
    }

    private synchronized void deliver(Block block, long nanos) {
        double scale = Math.min(BLOCK_NANOS / (nanos + 1.0), BLOCK_BYTES / (block.heapBytes() + 1.0));
        blockSize = (int) Math.max(1, Math.min(computation.largestBlock(), block.count() * Math.min(GROWTH, scale)));
        ready.put(block.first(), block);
        notifyAll();
    }

    private synchronized void fail(Throwable fault) {
        if (failure == null) {
            failure = fault;
        }
        close();
    }

    @Override
    public synchronized Optional<Block> poll(Duration wait) throws InterruptedException {
        long deadline = System.nanoTime() + wait.toNanos();
        while (!ready.containsKey(nextTaken)) {
            if (failure instanceof Error error) {
                throw error;
            } else if (failure != null) {
                throw failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
            } else if (deadline - System.nanoTime() <= 0) {
                return Optional.empty();
            }
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        Block block = ready.remove(nextTaken);
        nextTaken += block.count();
        outstanding--;
        notifyAll();
        return Optional.of(block);
    }

    @Override
    public synchronized void close() {
        closed = true;
        notifyAll();
    }
}
