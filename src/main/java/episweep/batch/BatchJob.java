package episweep.batch;

import episweep.input.text.InputException;
import episweep.output.store.Progress;
import episweep.output.store.Shard;
import episweep.output.store.StorageException;
import episweep.output.store.StoredTable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.launch.JobInstanceAlreadyCompleteException;
import org.springframework.batch.core.step.Step;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** A sweep's stages as the steps of a Spring Batch job. */
final class BatchJob implements AutoCloseable {
    private final Session session;
    private final Repository repository;
    private final List<Step> steps = new ArrayList<>();
    private @Nullable TableStep current;

    private BatchJob(Session session, Repository repository) {
        this.session = session;
        this.repository = repository;
    }

    /** Does every step that no earlier run of this sweep completed. */
    static void run(Session session, RunOptions options) {
        try (BatchJob job = new BatchJob(session, new Repository(session.database()))) {
            JobPlan plan = session.plan();
            BlockSource local = BlockSource.threads(options.threads());
            Stage.Tables runs = new Stage.Tables(StoredTable.RESULTS, earlier -> plan.runs());
            job.add(runs, plan.key().shard(), options.source().orElse(local));
            for (Stage stage : plan.later()) {
                if (stage instanceof Stage.Tables tables) {
                    job.add(tables, Shard.WHOLE, local);
                } else if (stage instanceof Stage.Document document) {
                    job.add(document);
                }
            }
            job.start();
        } catch (JobInstanceAlreadyCompleteException done) {
            // The last run ended between Spring's final commit and its own.
            return;
        } catch (Exception fault) {
            throw unwrapped(session, fault);
        }
    }

    private void add(Stage.Tables stage, Shard shard, BlockSource source) {
        steps.add(
                repository.chunks(stage.name(), () -> open(stage, shard, source).read(), chunk -> {
                    TableStep step = open(stage, shard, source);
                    step.write(chunk);
                    afterCommit(step::report);
                }));
        steps.add(repository.task(stage.name() + ".export", () -> {
            open(stage, shard, source).export();
            close();
        }));
    }

    private void add(Stage.Document document) {
        steps.add(repository.task(document.name(), () -> {
            Progress started = new Progress(document.name(), 0, 1, 0);
            started.post(session.folder());
            session.listener().progress(started);
            session.write(document);
        }));
    }

    /** A stage is built on its first use, since a restart skips the steps that are complete. */
    private TableStep open(Stage.Tables stage, Shard shard, BlockSource source) {
        if (current == null) {
            current = new TableStep(session, stage, shard, source);
        }
        return current;
    }

    private static void afterCommit(Runnable action) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                action.run();
            }
        });
    }

    private void start() throws Exception {
        JobExecution execution = repository.start(session.sweep().status().id(), steps);
        if (execution.getStatus() != BatchStatus.COMPLETED) {
            throw unwrapped(
                    session,
                    execution.getAllFailureExceptions().stream()
                            .findFirst()
                            .orElseGet(() -> new IllegalStateException("the job ended as " + execution.getStatus())));
        }
    }

    /** The fault that means something to the caller, from under Spring's wrappers. */
    private static RuntimeException unwrapped(Session session, Throwable fault) {
        Throwable root = fault;
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError error) {
                throw error;
            } else if (cause instanceof InputException
                    || cause instanceof StorageException
                    || cause instanceof CancellationException) {
                return (RuntimeException) cause;
            }
            root = cause;
        }
        if (session.cancelled()) {
            return new CancellationException();
        }
        RuntimeException plain =
                root instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(fault);
        return session.database()
                .explain(fault)
                .map(RuntimeException.class::cast)
                .orElse(plain);
    }

    @Override
    public void close() {
        if (current != null) {
            current.close();
            current = null;
        }
    }
}
