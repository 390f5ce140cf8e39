package episweep.batch.step;

import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Threads of this process. An item may cost a microsecond or a minute, so blocks start small and are sized by
 * what the last one cost.
 */
public final class LocalWorkers implements Workers {
    /** Bounds the work that an interruption loses. */
    private static final long BLOCK_NANOS = Duration.ofMillis(250).toNanos();

    /** H2 writes a transaction twice if it outgrows its buffer, which is smaller in a small heap. */
    private static final long BLOCK_BYTES =
            Math.min(3 << 20, Runtime.getRuntime().maxMemory() / 128);

    /** The most that a block outgrows the last, in case the first items were unusually cheap. */
    private static final int GROWTH = 8;

    private final Computation computation;
    private final ThreadPoolTaskExecutor executor;
    private final Queue<Future<Block>> started = new ArrayDeque<>();
    private final int smallestBlock;
    private final long mostAhead;
    private long ahead;
    private volatile long blockSize;

    public LocalWorkers(Computation computation, int threads) {
        this.computation = computation;
        smallestBlock = Math.min(computation.smallestBlock(), computation.largestBlock());
        blockSize = smallestBlock;
        long quarterOfHeap = Runtime.getRuntime().maxMemory() / 4;
        // Two blocks for each thread, and enough besides to keep them busy while a chunk is written.
        mostAhead = Math.min(2L * threads + 3 * TableStep.BLOCKS_IN_CHUNK, quarterOfHeap / BLOCK_BYTES);
        // The look-ahead starts short and grows, so that little is cut up before any cost is known.
        ahead = Math.min(threads + 1L, mostAhead);
        executor = Workers.taskExecutor((int) Math.min(threads, mostAhead));
    }

    @Override
    public List<Range> start(Range waiting) {
        List<Range> blocks = new ArrayList<>();
        Range rest = waiting;
        while (!rest.isEmpty() && started.size() < ahead) {
            Range block = rest.take(blockSize);
            started.add(executor.submit(() -> compute(block)));
            blocks.add(block);
            rest = rest.skip(block.size());
        }
        return blocks;
    }

    private Block compute(Range items) {
        long start = System.nanoTime();
        Block block = Block.of(items, computation.compute(items.first(), (int) items.size()));
        double scale =
                Math.min(BLOCK_NANOS / (System.nanoTime() - start + 1.0), BLOCK_BYTES / (block.heapBytes() + 1.0));
        blockSize = (long) Math.max(
                smallestBlock, Math.min(computation.largestBlock(), (double) items.size() * Math.min(GROWTH, scale)));
        return block;
    }

    @Override
    public Optional<Block> poll(Duration wait) throws InterruptedException, ExecutionException {
        Optional<Block> block = Workers.pollFirst(started, wait);
        if (block.isPresent() && ahead < mostAhead) {
            ahead++;
        }
        return block;
    }

    @Override
    public void close() {
        started.forEach(block -> block.cancel(false));
        computation.abandon();
        executor.shutdown();
    }
}
