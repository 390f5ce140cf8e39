package episweep.batch;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.Catalog;
import episweep.output.store.Database;
import episweep.output.store.OutputFolder;
import episweep.output.store.Progress;
import episweep.output.store.Shard;
import episweep.output.store.StoredSweep;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Runs jobs into output folders. Bad input is an {@link InputException}, and comes before anything is written; a fault
 * of the folder is a {@link episweep.output.store.StorageException}. After any other ending the same call resumes.
 */
public final class Runner {
    private Runner() {}

    /** Starts the job, resumes it, or if it is finished only puts back its missing files. */
    public static SweepSummary run(Job job, RunOptions options, RunListener listener) {
        return run(JobPlan.of(job, options.shard()), options, listener);
    }

    /** Builds from finished shards the folder that a single run would have made. It only reads the shards. */
    public static SweepSummary merge(List<Path> folders, RunOptions options, RunListener listener) {
        try (Shards shards = new Shards(folders, options.folder())) {
            JobPlan plan = JobPlan.of(storedJob(shards.jobText(), folders.get(0)), Shard.WHOLE);
            shards.requireSameAs(plan.key());
            return run(
                    new JobPlan(plan.job(), plan.text(), plan.key(), shards.as(plan.runs()), plan.later()),
                    options,
                    listener);
        }
    }

    /** Writes one document for the folder's latest finished sweep, whether or not its job asked for it. */
    public static Path write(Path path, Stage.Document document, RunListener listener) {
        OutputFolder.requireOutput(path);
        Location where = Location.of(path.toString());
        try (OutputFolder folder = OutputFolder.forWriting(path, listener::warning);
                Database database = Database.forReading(folder)) {
            StoredSweep sweep = new Catalog(database)
                    .latest()
                    .orElseThrow(() -> new InputException(where, "no sweep has finished here", "run the job first"));
            if (!sweep.key().shard().isWhole()) {
                throw new InputException(
                        where, "this is only shard " + sweep.key().shard(), "merge the shards first");
            }
            JobPlan plan = JobPlan.of(storedJob(sweep.jobText(), path), Shard.WHOLE);
            adopt(folder, sweep, plan);
            Session session = new Session(plan, folder, database, sweep, listener);
            sweep.restoreFiles(folder, listener::cancelled);
            session.write(document);
            return path.resolve(document.name());
        }
    }

    private static Job storedJob(String text, Path folder) {
        return Jobs.parse(text, "the job stored in " + folder, folder, List.of());
    }

    static SweepSummary run(JobPlan plan, RunOptions options, RunListener watcher) {
        Rehearsal.await();
        try (Interruptible listener = new Interruptible(watcher);
                OutputFolder folder = OutputFolder.forWriting(options.folder(), listener::warning)) {
            Progress.withdraw(folder);
            // A first look that cannot write: a finished sweep, a damaged file and a newer format are left untouched.
            if (folder.hasDatabase()) {
                try (Database database = Database.forReading(folder)) {
                    Optional<StoredSweep> latest = new Catalog(database).latest();
                    latest.ifPresent(sweep -> adopt(folder, sweep, plan));
                    if (!options.fresh()
                            && latest.isPresent()
                            && latest.get().key().equals(plan.key())) {
                        Session session = new Session(plan, folder, database, latest.get(), listener);
                        session.restoreFiles();
                        return session.summary(true);
                    }
                }
            }
            if (options.fresh()) {
                folder.clear();
            }
            try (Database database = Database.forWriting(folder, Repository.schema())) {
                return compute(plan, folder, database, options, listener);
            }
        }
    }

    private static SweepSummary compute(
            JobPlan plan, OutputFolder folder, Database database, RunOptions options, RunListener listener) {
        Catalog catalog = new Catalog(database);
        Job job = plan.job();
        StoredSweep sweep = catalog.find(plan.key())
                .orElseGet(() -> catalog.begin(
                        plan.key(), job.name(), job.model().name(), plan.runs().size(), plan.text()));
        boolean finished = sweep.status().finished().isPresent();
        Session session = new Session(plan, folder, database, sweep, listener);
        if (!finished) {
            BatchJob.run(session, options);
        }
        session.restoreFiles();
        sweep.finish();
        folder.deleteDrafts();
        Progress.withdraw(folder);
        return session.summary(finished);
    }

    private static void adopt(OutputFolder folder, StoredSweep sweep, JobPlan plan) {
        Stream<String> tables = sweep.tableNames().stream().map(name -> name + ".csv");
        folder.adopt(
                sweep.key(),
                Stream.concat(tables, plan.documents().stream().map(Stage::name))
                        .toList());
    }
}
