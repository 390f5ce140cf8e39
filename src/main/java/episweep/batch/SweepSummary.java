package episweep.batch;

import episweep.sweep.RunCounts;
import episweep.sweep.Shard;
import episweep.sweep.fit.StoredFit.FitRow;
import java.util.List;
import java.util.Optional;

/**
 * A finished sweep, as the user is told of it.
 *
 * @param runs how many the shard has
 * @param alreadyFinished whether an earlier command finished it, so that this one computed nothing
 * @param newInfections the terms that were taken as such
 * @param fits none if the job has no fit
 * @param messages what the stages had to tell the user
 * @param files the names of what episweep wrote in the folder
 */
public record SweepSummary(
        String name,
        Shard shard,
        long runs,
        RunCounts counts,
        boolean alreadyFinished,
        Optional<String> newInfections,
        List<FitRow> fits,
        List<String> messages,
        String folder,
        List<String> files) {}
