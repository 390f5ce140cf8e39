package episweep.batch.step;

import episweep.batch.spring.BatchRepository;
import episweep.output.store.StageWriter;
import episweep.output.store.StoredSweep;
import episweep.sweep.Shard;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.JobInterruptedException;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.StepExecution;

/**
 * The step of a stage that fills tables. Its parts are made when it starts, as with Spring's step scope, because they
 * depend on what the earlier steps stored.
 *
 * @param build makes the computation, given a way to tell the user something
 * @param shard the part of the computation's items that belongs in this folder
 */
public record TableStep(
        String name,
        Function<Consumer<String>, Computation> build,
        Shard shard,
        Function<Computation, Workers> workers,
        StoredSweep sweep,
        BatchRepository repository,
        RunListener listener)
        implements Step {
    /** Each chunk is one transaction. */
    public static final int BLOCKS_IN_CHUNK = 2;

    @Override
    public String getName() {
        return name;
    }

    @Override
    public void execute(StepExecution execution) throws JobInterruptedException {
        StageMessages messages = new StageMessages(sweep);
        Computation computation = build.apply(messages::add);
        messages.save();
        Range items = shard.of(computation.size());
        try (StageWriter tables = new StageWriter(sweep, computation.tables(), listener::cancelled)) {
            Range left = items.skip(tables.done());
            if (!left.isEmpty()) {
                computation.forewarning().ifPresent(listener::warning);
            }
            // A cluster is not worth starting for nothing.
            try (Workers running = left.isEmpty() ? new LocalWorkers(computation, 1) : workers.apply(computation)) {
                StageProgress progress =
                        new StageProgress(name, new Range(tables.done(), items.size()), sweep.folder(), listener);
                if (!left.isEmpty()) {
                    progress.report(tables.done());
                }
                repository
                        .<Range, Block>chunkStep(name, BLOCKS_IN_CHUNK)
                        .reader(new RangeReader(left, running))
                        .processor(new BlockProcessor(running, listener))
                        .writer(new BlockWriter(tables, messages, progress))
                        .build()
                        .execute(execution);
            }
            // After a crash just here a restart skips this step, and its files are placed at the end of the job.
            if (execution.getStatus() == BatchStatus.COMPLETED) {
                tables.export();
            }
        }
    }
}
