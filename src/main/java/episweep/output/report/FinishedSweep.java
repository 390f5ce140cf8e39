package episweep.output.report;

import episweep.epidemics.regime.Regime;
import episweep.input.job.Job;
import episweep.sweep.table.Column;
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
        Function<String, Optional<StoredRows>> tables) {

    StoredRows results() {
        return tables.apply("results").orElseThrow();
    }

    long runs() {
        return job.design().size();
    }

    boolean isEpidemic() {
        return !job.model().infection().infected().isEmpty();
    }

    boolean isControlled() {
        return job.experiment().control().isPresent() && job.time() > 0;
    }

    /** Whether no run has a regime to tell of, so that only the outcomes differ. */
    boolean isTimeVarying() {
        return job.time() > 0 && regimes.containsKey(Regime.TIME_VARYING.key());
    }

    /** The columns of the results after the run's number, values and labels. */
    List<Column> computed() {
        List<Column> columns = results().table().columns();
        return columns.subList(
                1 + job.design().names().size() + job.design().labels().size(), columns.size());
    }

    /** The column of numbers that best tells the runs apart. */
    String headline() {
        if (isControlled()) {
            return "cost";
        } else if (isEpidemic()) {
            return job.time() > 0 ? "peak_infected" : "r0";
        }
        return job.experiment().outputs().isEmpty()
                ? "final_" + job.model().compartmentNames().get(0)
                : job.experiment().outputs().get(0).name();
    }
}
