package episweep.batch.shard;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.Catalog;
import episweep.output.store.StoredSweep;
import episweep.output.store.SweepStatus;
import episweep.sweep.Shard;
import java.nio.file.Path;

/** A folder that was given to a merge, and the sweep in it. */
public record ShardFolder(Path path, SweepStatus sweep) {
    Shard shard() {
        return sweep.key().shard();
    }

    /** The sweep, once the folder has been opened again. */
    StoredSweep sweepIn(Catalog catalog) {
        return catalog.find(sweep.key())
                .filter(found -> found.status().equals(sweep))
                .orElseThrow(() -> new InputException(Location.of(path.toString()), "it changed during the merge", ""));
    }

    /** What the shards of one job have in common. */
    String family() {
        return sweep.key().hash() + " " + sweep.key().engine() + " " + shard().count();
    }
}
