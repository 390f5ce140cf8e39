package episweep.batch;

import episweep.batch.shard.SharedFit;
import episweep.batch.step.RunListener;
import episweep.batch.step.Workers;
import episweep.input.job.Job;
import episweep.output.store.folder.Progress;
import episweep.sweep.Shard;
import episweep.sweep.SweepKey;
import episweep.sweep.fit.FitTables;
import episweep.sweep.fit.StoredFit;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.RowsInMemory;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * A job's fit, for a sweep that has no database. It is kept as the fit of shards is, so a resumed sweep does not repeat it.
 *
 * @param tables gives the rows again at little cost
 */
public record FitInMemory(Computation tables, StoredFit stored) {
    /** Makes the fit of a job that has one, on all of this machine's cores. */
    public static FitInMemory of(Job job, SweepKey key, RunListener listener) {
        int threads = Runtime.getRuntime().availableProcessors();
        Computation fits = new SharedFit(new FitTables(job, threads), RunOptions.usualFolder(job, Shard.WHOLE), key);
        List<Rows> all = fits.tables().stream().map(table -> new Rows(table, 0)).toList();
        ThreadPoolTaskExecutor executor = Workers.taskExecutor(threads);
        Queue<Future<List<Rows>>> tasks = new ArrayDeque<>();
        LongStream.range(0, fits.size()).forEach(fit -> tasks.add(executor.submit(() -> fits.compute(fit, 1))));
        long start = System.nanoTime();
        try {
            while (!tasks.isEmpty()) {
                if (listener.cancelled()) {
                    throw new CancellationException();
                }
                Optional<List<Rows>> own = Workers.pollFirst(tasks, RunListener.CANCEL_CHECK);
                for (int t = 0; own.isPresent() && t < all.size(); t++) {
                    all.get(t).addAll(own.get().get(t));
                }
                long done = fits.size() - tasks.size();
                double perSecond = 1e9 * (double) done / (double) (System.nanoTime() - start);
                listener.progress(new Progress(FitTables.FIT, done, fits.size(), perSecond));
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException fault) {
            throw fault.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(fault);
        } finally {
            if (!tasks.isEmpty()) {
                fits.abandon();
            }
            executor.shutdown();
        }
        return new FitInMemory(
                fits, new StoredFit(job, name -> new RowsInMemory(all.get(FitTables.NAMES.indexOf(name)))));
    }
}
