package episweep.output.store;

import java.time.Instant;
import java.util.Optional;

/**
 * A row of the table {@code sweeps}.
 *
 * @param runs of the whole job, of which a shard computes its part
 * @param firstFailure the first failed run and its note
 * @param version the release that began it
 */
public record SweepStatus(
        int id,
        SweepKey key,
        String name,
        String model,
        long runs,
        long runsDone,
        long runsFailed,
        Optional<String> firstFailure,
        Instant started,
        Optional<Instant> finished,
        String version) {

    /** How many runs belong in this folder. */
    public long runsHere() {
        return key.shard().size(runs);
    }
}
