package episweep.batch;

import episweep.batch.shard.ShardCheck;
import episweep.batch.shard.ShardRows;
import episweep.batch.spring.BatchRepository;
import episweep.batch.spring.BatchSchema;
import episweep.batch.spring.WarmUp;
import episweep.batch.step.RunListener;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.Catalog;
import episweep.output.store.EstimateHistory;
import episweep.output.store.LatestViews;
import episweep.output.store.StoredSweep;
import episweep.output.store.Verification;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.Progress;
import episweep.output.store.folder.StorageException;
import episweep.sweep.Shard;
import episweep.sweep.SweepKey;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Runs jobs into output folders. Bad input is an {@link InputException}, and comes before anything is written; a fault
 * of the folder is a {@link StorageException}. After any other ending the same call resumes.
 */
public final class Runner {
    private Runner() {}

    /** Starts the job, resumes it, or if it is finished only puts back its missing files. */
    public static SweepSummary run(Job job, Shard shard, RunOptions options, RunListener listener) {
        return run(JobPlan.of(job, shard), options, listener);
    }

    /** Builds from finished shards the folder that a single run would have made. It only reads the shards. */
    public static SweepSummary merge(List<Path> folders, RunOptions options, RunListener listener) {
        try (ShardRows runs = new ShardRows(ShardCheck.inOrder(folders, options.folder(), listener))) {
            Job job = storedJob(runs.jobText(), folders.get(0));
            // The sweep keeps the shards' engine, so that no later run takes its rows for those of another.
            SweepKey key = SweepKey.of(runs.jobText(), runs.engine(), Shard.WHOLE);
            return run(new JobPlan(job, runs.jobText(), key, runs.size(), Stages.of(job, runs)), options, listener);
        }
    }

    /** Writes the report of the folder's latest finished sweep, whether or not its job asked for one. */
    public static Path report(Path path, RunListener listener) {
        OutputFolder.requireOutput(path);
        Location where = Location.of(path.toString());
        try (OutputFolder folder = OutputFolder.forWriting(path, listener::warning);
                Catalog catalog = Catalog.forReading(folder)) {
            StoredSweep sweep = catalog.latest()
                    .orElseThrow(() -> new InputException(where, "no sweep has finished here", "run the job first"));
            if (!sweep.key().shard().isWhole()) {
                throw new InputException(
                        where, "this is only shard " + sweep.key().shard(), "merge the shards first");
            }
            Verification.requireUnchanged(sweep, listener::cancelled);
            JobPlan plan = JobPlan.of(storedJob(sweep.jobText(), path), Shard.WHOLE);
            SweepExecution execution = new SweepExecution(plan, sweep, listener);
            execution.trust();
            execution.adoptFiles();
            sweep.restoreFiles(listener::cancelled);
            execution.write(Stages.REPORT);
            return path.resolve(Stages.REPORT.name());
        }
    }

    private static Job storedJob(String text, Path folder) {
        return Jobs.parse(text, "the job stored in " + folder, folder, List.of());
    }

    /** An interrupt cancels the run. It is held back until the end, since it would close any channel used meanwhile. */
    static SweepSummary run(JobPlan plan, RunOptions options, RunListener listener) {
        AtomicBoolean interrupted = new AtomicBoolean(Thread.interrupted());
        BooleanSupplier stop = () -> {
            interrupted.compareAndSet(false, Thread.interrupted());
            return interrupted.get() || listener.cancelled();
        };
        try {
            return runInFolder(plan, options, new RunListener(listener.onProgress(), listener.onWarning(), stop));
        } finally {
            if (interrupted.get()) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static SweepSummary runInFolder(JobPlan plan, RunOptions options, RunListener listener) {
        WarmUp.await();
        try (OutputFolder folder = OutputFolder.forWriting(options.folder(), listener::warning)) {
            Progress.withdraw(folder);
            SweepSummary summary = finishedAlready(plan, folder, options, listener)
                    .orElseGet(() -> {
                        if (options.fresh()) {
                            folder.clear();
                        }
                        boolean existed = folder.hasDatabase();
                        try (Catalog catalog = Catalog.forWriting(folder, BatchSchema.script())) {
                            if (existed) {
                                BatchSchema.upgrade(catalog.database());
                            }
                            return compute(plan, catalog, options, listener);
                        }
                    });
            plan.job().keep().ifPresent(keep -> Pruning.afterRun(folder, keep));
            return summary;
        }
    }

    /** A first look that cannot write: a finished sweep, a damaged file and a newer format are left untouched. */
    private static Optional<SweepSummary> finishedAlready(
            JobPlan plan, OutputFolder folder, RunOptions options, RunListener listener) {
        if (!folder.hasDatabase()) {
            return Optional.empty();
        }
        try (Catalog catalog = Catalog.forReading(folder)) {
            return catalog.latest().flatMap(latest -> {
                SweepExecution execution = new SweepExecution(plan, latest, listener);
                execution.adoptFiles();
                if (options.fresh()
                        || !latest.key().equals(plan.key())
                        || !LatestViews.notShown(latest).isEmpty()) {
                    return Optional.empty();
                }
                execution.restoreFiles();
                return Optional.of(execution.summary(true));
            });
        }
    }

    private static SweepSummary compute(JobPlan plan, Catalog catalog, RunOptions options, RunListener listener) {
        Job job = plan.job();
        BatchRepository repository = new BatchRepository(catalog.database());
        StoredSweep sweep = catalog.find(plan.key())
                .orElseGet(() -> catalog.begin(
                        plan.key(), job.name(), job.model().name(), plan.runs(), plan.text(), repository::knows));
        boolean finished = sweep.status().finished().isPresent();
        SweepExecution execution = new SweepExecution(plan, sweep, listener);
        if (!finished) {
            execution.compute(repository, options);
        }
        execution.restoreFiles();
        if (job.fit().isPresent()) {
            EstimateHistory.add(sweep, execution.fits());
        }
        sweep.finish();
        sweep.folder().deleteDrafts();
        Progress.withdraw(sweep.folder());
        return execution.summary(finished);
    }
}
