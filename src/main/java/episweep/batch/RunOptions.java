package episweep.batch;

import episweep.batch.step.Workers;
import episweep.input.job.Job;
import episweep.sweep.Shard;
import episweep.sweep.table.Computation;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/**
 * How a job is run. None of it changes a row.
 *
 * @param fresh whether to delete first what episweep wrote in the folder
 * @param cluster starts workers for the runs, in place of this machine's threads, which compute the other stages
 */
public record RunOptions(Path folder, int threads, boolean fresh, Optional<Function<Computation, Workers>> cluster) {
    public RunOptions(Path folder, int threads) {
        this(folder, threads, false, Optional.empty());
    }

    /** {@code out/NAME}, or {@code out/NAME-shard-K-of-N}. No name can lead out of {@code out}. */
    public static Path usualFolder(Job job, Shard shard) {
        String name = job.name().replaceAll("[/\\\\:*?\"<>|\\p{Cntrl}]|^\\.|^$", "_");
        return Path.of("out", shard.isWhole() ? name : name + "-shard-" + shard.index() + "-of-" + shard.count());
    }

    public RunOptions on(Function<Computation, Workers> workers) {
        return new RunOptions(folder, threads, fresh, Optional.of(workers));
    }
}
