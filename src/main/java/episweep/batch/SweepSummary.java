package episweep.batch;

import episweep.output.store.SweepStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A finished sweep.
 *
 * @param alreadyFinished whether an earlier command finished it, so that this one computed nothing
 * @param regimes how many runs fell in each, the commonest first
 * @param messages what the stages had to tell the user
 * @param files the names of the files in the folder, but for the database
 */
public record SweepSummary(
        Path folder,
        SweepStatus sweep,
        boolean alreadyFinished,
        Map<String, Long> regimes,
        List<String> messages,
        List<String> files) {}
