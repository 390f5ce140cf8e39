package episweep.batch.step;

import episweep.sweep.table.Range;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Computes blocks ahead of the writer, in bounded memory: this machine's threads, or Spark's executors. */
public interface Workers extends AutoCloseable {
    /** Starts blocks at the front of {@code waiting}, as many as there is room for, and returns their ranges. */
    List<Range> start(Range waiting);

    /** Hands over the oldest block that was started, unless it takes longer than {@code wait}. */
    Optional<Block> poll(Duration wait) throws InterruptedException, ExecutionException;

    /** Stops computing, without waiting for the blocks in hand. */
    @Override
    void close();

    /** Removes the first of some tasks and returns its result, unless there is none within {@code wait}. */
    static <T> Optional<T> pollFirst(Queue<Future<T>> tasks, Duration wait)
            throws InterruptedException, ExecutionException {
        try {
            Future<T> first = tasks.peek();
            Optional<T> result =
                    first == null ? Optional.empty() : Optional.of(first.get(wait.toNanos(), TimeUnit.NANOSECONDS));
            tasks.poll();
            return result;
        } catch (TimeoutException notYet) {
            return Optional.empty();
        }
    }

    /** Daemon threads that are not interrupted at shutdown, since that would close a file which one is reading. */
    static ThreadPoolTaskExecutor taskExecutor(int threads) {
        ThreadPoolTaskExecutor executor = new ThreadPoolTaskExecutor();
        executor.setCorePoolSize(threads);
        executor.setThreadNamePrefix("episweep-worker-");
        executor.setDaemon(true);
        executor.setWaitForTasksToCompleteOnShutdown(true);
        executor.initialize();
        return executor;
    }
}
