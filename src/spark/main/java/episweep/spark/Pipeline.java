package episweep.spark;

import episweep.batch.Block;
import episweep.batch.BlockSource;
import episweep.numerics.compile.Kernel;
import episweep.sweep.Sweep;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Table;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Brings blocks from executors to the writer, in order. Spans of runs are tasks on the cluster, then parcels on the
 * driver, then blocks that the driver's threads encode. Each queue is bounded, so a slow writer holds the cluster back.
 */
final class Pipeline implements BlockSource.Blocks {
    /** Long enough for Spark's few milliseconds a task not to count. */
    private static final double TASK_NANOS = 2e9;

    private static final int MOST_PARCELS_IN_TASK = 16;
    private static final int GROWTH = 32;
    private static final long PARCEL_BYTES = 1 << 20;
    private static final long BLOCK_BYTES = 4 << 20;

    private final Driver driver;
    private final List<Table> tables;
    private final long end;
    private final int blockSize;
    private final long affordableRuns;
    private final int mostBlocks;
    private final ExecutorService encoders;
    private final Deque<Future<List<Delivery>>> tasks = new ArrayDeque<>();
    private final Deque<Parcel> parcels = new ArrayDeque<>();
    private final Deque<Future<Block>> blocks = new ArrayDeque<>();
    private long submitted;
    private long taken;
    private double taskSize;

    /** What a task returns; {@code nanos} leaves out compiling the job. */
    private record Delivery(long runs, List<Parcel> parcels, long nanos, boolean vector) implements Serializable {}

    Pipeline(Driver driver, Computation runs, long first, long end, int threads) {
        this.driver = driver;
        this.end = end;
        tables = runs.tables();
        submitted = first;
        taken = first;
        blockSize = Recipe.blockSize(runs);
        taskSize = (double) blockSize / GROWTH;
        long heap = Runtime.getRuntime().maxMemory();
        affordableRuns = Math.max(4, heap / 4 / PARCEL_BYTES) * blockSize;
        mostBlocks = (int) Math.max(2, Math.min(2L * threads + 2, heap / 8 / BLOCK_BYTES));
        encoders = Executors.newFixedThreadPool(Math.min(threads, mostBlocks), work -> {
            Thread thread = new Thread(work, "episweep-encoder");
            thread.setDaemon(true);
            return thread;
        });
    }

    private static Delivery compute(Recipe recipe, Span span) {
        Sweep sweep = recipe.sweep();
        long start = System.nanoTime();
        List<Parcel> parcels = new ArrayList<>();
        for (Span block : span.cut(Recipe.blockSize(sweep))) {
            int count = (int) block.size();
            parcels.add(new Parcel(block.first(), count, sweep.compute(block.first(), count)));
        }
        return new Delivery(
                span.size(), parcels, System.nanoTime() - start, Kernel.vector().isVector());
    }

    @Override
    public Optional<Block> poll(Duration wait) throws InterruptedException {
        submit();
        if (parcels.isEmpty() && !tasks.isEmpty()) {
            driver.await(tasks.element(), blocks.isEmpty() ? wait : Duration.ZERO)
                    .ifPresent(outputs -> receive(outputs.get(0)));
        }
        while (!parcels.isEmpty() && blocks.size() < mostBlocks) {
            Parcel parcel = parcels.remove();
            blocks.add(encoders.submit(() -> parcel.block(tables)));
        }
        return blocks.isEmpty() ? Optional.empty() : take(wait);
    }

    /** Keeps a task waiting for each core, so that none is idle while its result travels. */
    private void submit() {
        int window = 2 * driver.cores() + 1;
        while (submitted < end && tasks.size() < window && submitted - taken < affordableRuns) {
            // Tasks shrink towards the end, or one core would finish alone.
            double share = Math.max((double) (end - submitted) / driver.cores(), blockSize / 8.0);
            double most = Math.min(MOST_PARCELS_IN_TASK * blockSize, (double) affordableRuns / window);
            long size = (long) Math.max(1, Math.min(taskSize, Math.min(share, most)));
            Span span = new Span(submitted, Math.min(end, submitted + size));
            tasks.add(driver.submit(List.of(span), Pipeline::compute));
            submitted = span.end();
        }
    }

    /** A run may cost a microsecond or a minute, so tasks start small and are sized by what the last one cost. */
    private void receive(Delivery delivery) {
        tasks.removeFirst();
        parcels.addAll(delivery.parcels());
        driver.sawKernel(delivery.vector());
        taskSize = (double) delivery.runs() * Math.min(GROWTH, TASK_NANOS / (delivery.nanos() + 1.0));
    }

    private Optional<Block> take(Duration wait) throws InterruptedException {
        try {
            Block block = blocks.element().get(wait.toNanos(), TimeUnit.NANOSECONDS);
            blocks.removeFirst();
            taken += block.count();
            return Optional.of(block);
        } catch (TimeoutException late) {
            return Optional.empty();
        } catch (ExecutionException fault) {
            throw new IllegalStateException("a block could not be encoded", fault);
        }
    }

    @Override
    public void close() {
        encoders.shutdownNow();
        driver.close();
    }
}
