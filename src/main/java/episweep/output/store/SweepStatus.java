package episweep.output.store;

import episweep.sweep.RunCounts;
import episweep.sweep.SweepKey;
import episweep.sweep.table.Range;
import java.time.Instant;
import java.util.Optional;

/**
 * A row of the table {@code sweeps}.
 *
 * @param runs of the whole job, of which a shard computes its part
 * @param version the release that began it
 */
public record SweepStatus(
        int id,
        SweepKey key,
        String name,
        String model,
        long runs,
        long runsDone,
        RunCounts counts,
        Instant started,
        Optional<Instant> finished,
        String version) {

    /** The runs that belong in this folder. */
    public Range runsHere() {
        return key.shard().of(runs);
    }
}
