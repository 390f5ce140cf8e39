package episweep.batch;

import episweep.output.store.Database;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.configuration.support.MapJobRegistry;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.SimpleJob;
import org.springframework.batch.core.job.parameters.JobParametersBuilder;
import org.springframework.batch.core.launch.support.TaskExecutorJobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JdbcJobRepositoryFactoryBean;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.item.ItemReader;
import org.springframework.batch.infrastructure.item.ItemWriter;
import org.springframework.batch.infrastructure.repeat.RepeatStatus;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Spring Batch's job repository, in the sweep's own database. Everything goes through one connection, so a chunk's
 * rows, its checkpoint and Spring's counts are one transaction.
 */
final class Repository {
    private static final String JOB_NAME = "sweep";
    private static final int BLOCKS_IN_A_CHUNK = 2;

    /** Spring logs each step and each failure. It is held here because the JDK forgets a logger that nobody holds. */
    private static final Logger SPRING_LOG = Logger.getLogger("org.springframework.batch");

    private final Database database;
    private final DataSourceTransactionManager transactions;
    private final JobRepository jobs;

    Repository(Database database) throws Exception {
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
        factory.setSerializer(new TextContexts());
        factory.afterPropertiesSet();
        jobs = Objects.requireNonNull(factory.getObject());
    }

    /** Spring Batch's own tables. */
    static String schema() {
        try (InputStream in = Objects.requireNonNull(BatchStatus.class.getResourceAsStream("schema-h2.sql"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    Step chunks(String name, ItemReader<Block> reader, ItemWriter<Block> writer) {
        return new StepBuilder(name, jobs)
                .<Block, Block>chunk(BLOCKS_IN_A_CHUNK)
                .transactionManager(transactions)
                .reader(reader)
                .writer(writer)
                .build();
    }

    Step task(String name, Runnable task) {
        return new StepBuilder(name, jobs)
                .tasklet(
                        (contribution, context) -> {
                            task.run();
                            return RepeatStatus.FINISHED;
                        },
                        transactions)
                .build();
    }

    /** Starts or restarts the job instance of a sweep. A step that fails shows in the result, and is not thrown. */
    JobExecution start(long sweep, List<Step> steps) throws Exception {
        SimpleJob job = new SimpleJob(JOB_NAME);
        job.setJobRepository(jobs);
        job.setSteps(steps);
        TaskExecutorJobOperator operator = new TaskExecutorJobOperator();
        operator.setJobRepository(jobs);
        operator.setJobRegistry(new MapJobRegistry());
        operator.afterPropertiesSet();
        if (!jobs.getJobNames().isEmpty()) {
            recover(operator);
        }
        return operator.start(
                job, new JobParametersBuilder().addLong("sweep", sweep).toJobParameters());
    }

    /** The folder's lock shows that whoever left an execution running is dead. */
    private void recover(TaskExecutorJobOperator operator) {
        jobs.findRunningJobExecutions(JOB_NAME).forEach(operator::recover);
        // Spring refuses to restart when it cannot tell whether a commit went through. The checkpoint can: it is part
        // of the commit. Nor does it restart an instance that was killed before its first execution was recorded.
        database.execute("""
                UPDATE BATCH_STEP_EXECUTION SET STATUS = 'FAILED' WHERE STATUS = 'UNKNOWN';
                UPDATE BATCH_JOB_EXECUTION SET STATUS = 'FAILED' WHERE STATUS = 'UNKNOWN';
                DELETE FROM BATCH_JOB_INSTANCE
                    WHERE JOB_INSTANCE_ID NOT IN (SELECT JOB_INSTANCE_ID FROM BATCH_JOB_EXECUTION)
                """);
    }
}
