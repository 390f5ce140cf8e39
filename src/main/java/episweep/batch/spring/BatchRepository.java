package episweep.batch.spring;

import episweep.input.text.InputException;
import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Database;
import episweep.output.store.h2.H2Faults;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.configuration.support.MapJobRegistry;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.JobInstance;
import org.springframework.batch.core.job.SimpleJob;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.job.parameters.JobParametersBuilder;
import org.springframework.batch.core.launch.JobInstanceAlreadyCompleteException;
import org.springframework.batch.core.launch.support.TaskExecutorJobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JdbcJobRepositoryFactoryBean;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.ChunkOrientedStepBuilder;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.repeat.RepeatStatus;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Spring Batch's job repository and job operator, on the sweep's own database. Everything goes through one connection,
 * so a chunk's rows, its checkpoint and Spring's counts are one transaction. A sweep is a job instance.
 */
public final class BatchRepository {
    private static final String JOB_NAME = "sweep";

    /** Spring logs each step and each failure. It is held here because the JDK forgets a logger that nobody holds. */
    private static final Logger SPRING_LOG = Logger.getLogger("org.springframework.batch");

    private final Database database;
    private final DataSourceTransactionManager transactions;
    private final JobRepository jobs;

    public BatchRepository(Database database) {
        if (SPRING_LOG.getLevel() == null) {
            SPRING_LOG.setLevel(Level.OFF);
        }
        this.database = database;
        DataSource source = new SingleConnectionDataSource(database.connection(), true);
        transactions = new DataSourceTransactionManager(source);
        JdbcJobRepositoryFactoryBean factory = new JdbcJobRepositoryFactoryBean();
        factory.setDataSource(source);
        factory.setDatabaseType("H2");
        factory.setTransactionManager(transactions);
        factory.setIsolationLevelForCreate("ISOLATION_DEFAULT");
        factory.setSerializer(new TextContextSerializer());
        try {
            factory.afterPropertiesSet();
            jobs = Objects.requireNonNull(factory.getObject());
        } catch (Exception fault) {
            throw unwrapped(fault);
        }
    }

    /** Whether a job was ever started for this sweep. */
    public boolean knows(int sweep) {
        return instance(sweep).isPresent();
    }

    /** Deletes the record of a sweep's executions. */
    public void forget(int sweep) {
        try {
            instance(sweep).ifPresent(jobs::deleteJobInstance);
        } catch (RuntimeException fault) {
            throw unwrapped(fault);
        }
    }

    private Optional<JobInstance> instance(int sweep) {
        return Optional.ofNullable(jobs.getJobInstance(JOB_NAME, parameters(sweep)));
    }

    private static JobParameters parameters(long sweep) {
        return new JobParametersBuilder().addLong("sweep", sweep).toJobParameters();
    }

    public <I, O> ChunkOrientedStepBuilder<I, O> chunkStep(String name, int chunkSize) {
        return new StepBuilder(name, jobs).<I, O>chunk(chunkSize).transactionManager(transactions);
    }

    public Step taskletStep(String name, Runnable task) {
        return new StepBuilder(name, jobs)
                .tasklet(
                        (contribution, context) -> {
                            task.run();
                            return RepeatStatus.FINISHED;
                        },
                        transactions)
                .build();
    }

    /** Does every step that no earlier execution of this sweep completed, and throws what made one fail. */
    public void run(long sweep, List<Step> steps) {
        SimpleJob job = new SimpleJob(JOB_NAME);
        job.setJobRepository(jobs);
        job.setSteps(steps);
        TaskExecutorJobOperator operator = new TaskExecutorJobOperator();
        operator.setJobRepository(jobs);
        operator.setJobRegistry(new MapJobRegistry());
        try {
            operator.afterPropertiesSet();
            if (!jobs.getJobNames().isEmpty()) {
                recover(operator);
            }
            JobExecution execution = operator.start(job, parameters(sweep));
            if (execution.getStatus() != BatchStatus.COMPLETED) {
                throw new IllegalStateException(
                        "the job ended as " + execution.getStatus(),
                        execution.getAllFailureExceptions().stream().findFirst().orElse(null));
            }
        } catch (JobInstanceAlreadyCompleteException done) {
            // The last run was killed between Spring's final commit and the one that marks the sweep as finished.
            return;
        } catch (Exception fault) {
            throw unwrapped(fault);
        }
    }

    /** The folder's lock shows that whoever left an execution running is dead. */
    private void recover(TaskExecutorJobOperator operator) {
        jobs.findRunningJobExecutions(JOB_NAME).forEach(operator::recover);
        // Spring refuses to restart when it cannot tell whether a commit went through. The checkpoint can: it is part
        // of the commit. Nor does it restart a step that failed while its parts were made, or an instance that was
        // killed before its first execution was recorded.
        database.execute("""
                UPDATE BATCH_STEP_EXECUTION SET STATUS = 'FAILED' WHERE STATUS IN ('UNKNOWN', 'STARTING');
                UPDATE BATCH_JOB_EXECUTION SET STATUS = 'FAILED' WHERE STATUS = 'UNKNOWN';
                DELETE FROM BATCH_JOB_INSTANCE
                    WHERE JOB_INSTANCE_ID NOT IN (SELECT JOB_INSTANCE_ID FROM BATCH_JOB_EXECUTION)
                """);
    }

    /** The fault that means something to the caller, from under Spring's wrappers. */
    private RuntimeException unwrapped(Throwable fault) {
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
        return H2Faults.explain(database.file(), fault)
                .orElse(root instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(fault));
    }
}
