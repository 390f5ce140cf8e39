package episweep.batch;

import episweep.input.job.Job;
import episweep.output.store.Shard;
import java.nio.file.Path;
import java.util.Optional;

/**
 * How a job is run. None of it changes a row.
 *
 * @param fresh whether to delete first what episweep wrote in the folder
 * @param source where the runs are computed, if not on this machine's threads; the later stages always are
 */
public record RunOptions(Path folder, int threads, boolean fresh, Shard shard, Optional<BlockSource> source) {
    public RunOptions {
        if (threads < 1) {
            throw new IllegalArgumentException("threads must be at least 1, not " + threads);
        }
    }

    /** The whole job, on all of this machine's processors. */
    public static RunOptions in(Path folder) {
        return new RunOptions(folder, Runtime.getRuntime().availableProcessors(), false, Shard.WHOLE, Optional.empty());
    }

    /** {@code out/NAME}, or {@code out/NAME-shard-K-of-N}. No name can lead out of {@code out}. */
    public static Path usualFolder(Job job, Shard shard) {
        String name = job.name().replaceAll("[/\\\\:*?\"<>|\\p{Cntrl}]|^\\.|^$", "_");
        return Path.of("out", shard.isWhole() ? name : name + "-shard-" + shard.index() + "-of-" + shard.count());
    }

    public RunOptions withThreads(int count) {
        return new RunOptions(folder, count, fresh, shard, source);
    }

    public RunOptions withFresh(boolean deleteFirst) {
        return new RunOptions(folder, threads, deleteFirst, shard, source);
    }

    public RunOptions withShard(Shard part) {
        return new RunOptions(folder, threads, fresh, part, source);
    }

    public RunOptions withSource(BlockSource blocks) {
        return new RunOptions(folder, threads, fresh, shard, Optional.of(blocks));
    }
}
