package episweep.api;

import episweep.batch.SweepSummary;
import java.util.List;
import java.util.Map;

/** The summary of a finished {@link Job}. Its rows are in the output folder. */
public final class Result {
    private final SweepSummary summary;
    private final List<String> warnings;

    Result(SweepSummary summary, List<String> warnings) {
        this.summary = summary;
        this.warnings = List.copyOf(warnings);
    }

    /** {@return how many runs the job has} */
    public long runs() {
        return summary.runs();
    }

    /** {@return how many of them failed; the column {@code note} of each says why} */
    public long failedRuns() {
        return summary.counts().failed();
    }

    /** {@return how many runs fell in each regime, the commonest first} */
    public Map<String, Long> regimes() {
        return summary.counts().regimes();
    }

    /** {@return what the job's fit found: one for each row of its table, or a single one; none without a fit} */
    public List<Fit> fits() {
        return summary.fits().stream().map(Fit::new).toList();
    }

    /** {@return what the user should know, such as that a file in the way was renamed} */
    public List<String> warnings() {
        return warnings;
    }
}
