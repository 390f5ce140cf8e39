package episweep.batch.shard;

import episweep.output.store.SweepStatus;
import episweep.sweep.Shard;
import java.nio.file.Path;

/** A folder that was given to a merge, and the sweep in it. */
public record ShardFolder(Path path, SweepStatus sweep) {
    Shard shard() {
        return sweep.key().shard();
    }

    /** What the shards of one job have in common. */
    String family() {
        return sweep.key().hash() + " " + sweep.key().engine() + " " + shard().count();
    }
}
