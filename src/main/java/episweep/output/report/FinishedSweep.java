package episweep.output.report;

import episweep.input.job.Job;
import episweep.sweep.table.StoredRows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A computed sweep. Nothing in it depends on when or how the sweep was run, so neither does the report.
 *
 * @param jobText the resolved job
 * @param failed how many runs failed
 * @param regimes how many runs fell in each, the commonest first
 * @param tables finds a stored table by its name
 */
public record FinishedSweep(
        Job job,
        String jobText,
        String version,
        String hash,
        long failed,
        Map<String, Long> regimes,
        List<String> messages,
        Function<String, Optional<StoredRows>> tables) {}
