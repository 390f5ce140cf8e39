package episweep.batch;

import episweep.store.Progress;
import episweep.store.Shard;
import episweep.store.StorageException;
import episweep.store.StoredTable;
import episweep.text.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.configuration.support.MapJobRegistry;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.SimpleJob;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.job.parameters.JobParametersBuilder;
import org.springframework.batch.core.launch.JobInstanceAlreadyCompleteException;
import org.springframework.batch.core.launch.support.TaskExecutorJobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JdbcJobRepositoryFactoryBean;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.repeat.RepeatStatus;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * A sweep as a Spring Batch job instance, with its repository in the sweep's own database. Everything goes through one
 * connection, so a chunk's rows, its checkpoint and Spring's counts are one transaction.
 */
final class BatchJob implements AutoCloseable {
    private static final String NAME = "sweep";
    private static final int BLOCKS_IN_A_CHUNK = 2;

    /** Spring logs each step and each failure. It is held here because the JDK forgets a logger that nobody holds. */
    private static final Logger SPRING_LOG = Logger.getLogger("org.springframework.batch");

    private final Session session;
    private final DataSourceTransactionManager transactions;
    private final JobRepository repository;
    private final List<Step> steps = new ArrayList<>();
    private @Nullable TableStep current;

    private BatchJob(Session session) throws Exception {
        this.session = session;
        DataSource source = new SingleConnectionDataSource(session.database().connection(), true);
        transactions = new DataSourceTransactionManager(source);
        JdbcJobRepositoryFactoryBean factory = new JdbcJobRepositoryFactoryBean();
        factory.setDataSource(source);
        factory.setDatabaseType("H2");
        factory.setTransactionManager(transactions);
        factory.setIsolationLevelForCreate("ISOLATION_DEFAULT");
        factory.setSerializer(new TextContexts());
        factory.afterPropertiesSet();
        repository = Objects.requireNonNull(factory.getObject());
    }

    /** Spring Batch's own tables. */
    static String schema() {
        try (InputStream in = Objects.requireNonNull(BatchStatus.class.getResourceAsStream("schema-h2.sql"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    /** Does every step that no earlier run of this sweep completed. */
    static void run(Session session, RunOptions options) {
        if (SPRING_LOG.getLevel() == null) {
            SPRING_LOG.setLevel(Level.OFF);
        }
        try (BatchJob job = new BatchJob(session)) {
            Plan plan = session.plan();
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
        steps.add(new StepBuilder(stage.name(), repository)
                .<Block, Block>chunk(BLOCKS_IN_A_CHUNK)
                .transactionManager(transactions)
                .reader(() -> open(stage, shard, source).read())
                .writer(chunk -> {
                    TableStep step = open(stage, shard, source);
                    step.write(chunk);
                    afterCommit(step::report);
                })
                .build());
        addTask(stage.name() + ".export", () -> {
            open(stage, shard, source).export();
            close();
        });
    }

    private void add(Stage.Document document) {
        addTask(document.name(), () -> {
            Progress started = new Progress(document.name(), 0, 1, 0);
            started.post(session.folder());
            session.listener().progress(started);
            session.write(document);
        });
    }

    private void addTask(String name, Runnable task) {
        steps.add(new StepBuilder(name, repository)
                .tasklet(
                        (contribution, context) -> {
                            task.run();
                            return RepeatStatus.FINISHED;
                        },
                        transactions)
                .build());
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
        SimpleJob job = new SimpleJob(NAME);
        job.setJobRepository(repository);
        job.setSteps(steps);
        TaskExecutorJobOperator operator = new TaskExecutorJobOperator();
        operator.setJobRepository(repository);
        operator.setJobRegistry(new MapJobRegistry());
        operator.afterPropertiesSet();
        if (!repository.getJobNames().isEmpty()) {
            recover(operator);
        }
        JobParameters parameters = new JobParametersBuilder()
                .addLong("sweep", (long) session.sweep().status().id())
                .toJobParameters();
        JobExecution execution = operator.start(job, parameters);
        if (execution.getStatus() != BatchStatus.COMPLETED) {
            throw unwrapped(
                    session,
                    execution.getAllFailureExceptions().stream()
                            .findFirst()
                            .orElseGet(() -> new IllegalStateException("the job ended as " + execution.getStatus())));
        }
    }

    /** The folder's lock shows that whoever left an execution running is dead. */
    private void recover(TaskExecutorJobOperator operator) {
        repository.findRunningJobExecutions(NAME).forEach(operator::recover);
        // Spring refuses to restart when it cannot tell whether a commit went through. The checkpoint can: it is part
        // of the commit. Nor does it restart an instance that was killed before its first execution was recorded.
        session.database().execute("""
                UPDATE BATCH_STEP_EXECUTION SET STATUS = 'FAILED' WHERE STATUS = 'UNKNOWN';
                UPDATE BATCH_JOB_EXECUTION SET STATUS = 'FAILED' WHERE STATUS = 'UNKNOWN';
                DELETE FROM BATCH_JOB_INSTANCE
                    WHERE JOB_INSTANCE_ID NOT IN (SELECT JOB_INSTANCE_ID FROM BATCH_JOB_EXECUTION)
                """);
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
