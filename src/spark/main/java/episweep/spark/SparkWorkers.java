package episweep.spark;

import episweep.batch.step.Block;
import episweep.batch.step.Workers;
import episweep.numerics.compile.Kernel;
import episweep.sweep.Sweep;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import episweep.sweep.table.Table;
import java.io.Serializable;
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
 * Computes blocks on Spark's executors. A task returns several blocks, packed, and the driver's threads encode each one
 * shortly before its turn. Both queues are bounded, so a slow writer holds the cluster back.
 */
final class SparkWorkers implements Workers {
    /** Long enough for Spark's few milliseconds a task not to count. */
    private static final double TASK_NANOS = 2e9;

    private static final int MOST_BLOCKS_IN_TASK = 16;

    /** The most that a task outgrows the last, in case the first runs were unusually cheap. */
    private static final int GROWTH = 32;

    /** Tasks shrink towards the end, or one core would finish alone, but not below this share of a block. */
    private static final double SMALLEST_SHARE_OF_BLOCK = 0.125;

    private static final long PACKED_BLOCK_BYTES = 1 << 20;
    private static final long ENCODED_BLOCK_BYTES = 4 << 20;

    private final Driver driver;
    private final List<Table> tables;
    private final int blockSize;
    private final long mostRunsAhead;
    private final int mostEncoded;
    private final ThreadPoolTaskExecutor encoders;
    private final Queue<Future<List<TaskResult>>> tasks = new ArrayDeque<>();
    private final Queue<PackedBlock> packed = new ArrayDeque<>();
    private final Queue<Future<Block>> encoded = new ArrayDeque<>();
    private long runsAhead;
    private double taskSize;

    /** What a task returns; {@code nanos} leaves out compiling the job. */
    private record TaskResult(long runs, List<PackedBlock> blocks, long nanos, boolean vector)
            implements Serializable {}

    SparkWorkers(Driver driver, Computation runs, int threads) {
        this.driver = driver;
        tables = runs.tables();
        blockSize = BroadcastJob.blockSize(runs);
        taskSize = (double) blockSize / GROWTH;
        // Packed blocks may fill a quarter of the heap, and encoded ones an eighth.
        long heap = Runtime.getRuntime().maxMemory();
        mostRunsAhead = Math.max(4, heap / 4 / PACKED_BLOCK_BYTES) * blockSize;
        mostEncoded = (int) Math.max(2, Math.min(2L * threads + 2, heap / 8 / ENCODED_BLOCK_BYTES));
        encoders = Workers.taskExecutor(Math.min(threads, mostEncoded));
    }

    /** Keeps a task waiting for each core, so that none is idle while its result travels. */
    @Override
    public List<Range> start(Range waiting) {
        int cores = driver.cores();
        int mostTasks = 2 * cores + 1;
        double largest =
                Math.min(taskSize, Math.min(MOST_BLOCKS_IN_TASK * blockSize, (double) mostRunsAhead / mostTasks));
        List<Range> blocks = new ArrayList<>();
        Range rest = waiting;
        while (!rest.isEmpty() && tasks.size() < mostTasks && runsAhead < mostRunsAhead) {
            double share = Math.max((double) rest.size() / cores, blockSize * SMALLEST_SHARE_OF_BLOCK);
            Range task = rest.take((long) Math.max(1, Math.min(largest, share)));
            tasks.add(driver.submit(List.of(task), SparkWorkers::compute));
            blocks.addAll(task.cut(blockSize));
            runsAhead += task.size();
            rest = rest.skip(task.size());
        }
        return blocks;
    }

    /** This runs on an executor. */
    private static TaskResult compute(Sweep sweep, Range task) {
        long start = System.nanoTime();
        List<PackedBlock> blocks = task.cut(BroadcastJob.blockSize(sweep)).stream()
                .map(block -> new PackedBlock(block, sweep.compute(block.first(), (int) block.size())))
                .toList();
        return new TaskResult(
                task.size(), blocks, System.nanoTime() - start, Kernel.vector().isVector());
    }

    @Override
    public Optional<Block> poll(Duration wait) throws InterruptedException, ExecutionException {
        if (packed.isEmpty()) {
            driver.pollFirst(tasks, encoded.isEmpty() ? wait : Duration.ZERO)
                    .ifPresent(results -> receive(results.get(0)));
        }
        while (!packed.isEmpty() && encoded.size() < mostEncoded) {
            PackedBlock block = packed.remove();
            encoded.add(encoders.submit(() -> block.unpack(tables)));
        }
        Optional<Block> block = Workers.pollFirst(encoded, wait);
        block.ifPresent(taken -> runsAhead -= taken.items().size());
        return block;
    }

    /** A run may cost a microsecond or a minute, so tasks start small and are sized by what the last one cost. */
    private void receive(TaskResult result) {

        packed.addAll(result.blocks());
        driver.sawKernel(result.vector());
        taskSize = (double) result.runs() * Math.min(GROWTH, TASK_NANOS / (result.nanos() + 1.0));
    }

    @Override
    public void close() {
        encoders.shutdown();
        driver.close();
    }
}
