package episweep.epidemics.point;

import episweep.epidemics.cycle.Cycle;
import episweep.epidemics.cycle.CycleVerdict;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.PointAnalysis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * All that is found at one parameter point.
 *
 * @param analysis empty for a model that is only integrated
 * @param outcome empty if no run was asked for, or if the run is too uncertain to have one
 * @param run empty if there was none, or it failed
 * @param control empty without an optimal-control problem, or if its run failed
 * @param trajectory the samples that the run reached; a failed run keeps those that show what led to its failure
 * @param longRun empty unless the model changes with time
 * @param cycleVerdict empty unless cycles were sought
 * @param note why the run failed or something is missing, or ""
 */
public record PointResult(
        Optional<PointAnalysis> analysis,
        Optional<Outcome> outcome,
        Optional<RunSummary> run,
        Optional<ControlSummary> control,
        List<Snapshot> trajectory,
        Optional<LongRunVerdict> longRun,
        Optional<CycleVerdict> cycleVerdict,
        String note) {

    /** A result that does not yet say what happens in the long run. */
    public PointResult(
            Optional<PointAnalysis> analysis,
            Optional<Outcome> outcome,
            Optional<RunSummary> run,
            Optional<ControlSummary> control,
            List<Snapshot> trajectory,
            String note) {
        this(analysis, outcome, run, control, trajectory, Optional.empty(), Optional.empty(), note);
    }

    /**
     * What was measured along a run. A value that could not be found is NaN, as are the three about the infected if
     * there are none.
     *
     * @param outputs one for each of the experiment's
     */
    @SuppressWarnings("ArrayRecordComponent") // Results are never compared.
    public record RunSummary(
            double[] finalState, double peakInfected, double peakTime, double totalInfections, double[] outputs) {
        RunSummary emptied() {
            return new RunSummary(unknown(finalState), Double.NaN, Double.NaN, Double.NaN, unknown(outputs));
        }
    }

    /**
     * The best control found, beside holding each control at its ordinary value.
     *
     * @param course its readings are the controls
     */
    public record ControlSummary(
            double cost, double uncontrolledCost, double avertedInfections, boolean converged, List<Snapshot> course) {}

    /** A run at one time: its compartments, and the values of the formulas that were asked for. */
    @SuppressWarnings("ArrayRecordComponent") // Results are never compared.
    public record Snapshot(double time, double[] state, double[] readings) {
        Snapshot emptied() {
            return new Snapshot(time, unknown(state), unknown(readings));
        }
    }

    /** A result with no value at all. */
    public static PointResult nothing(String note) {
        return new PointResult(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), List.of(), note);
    }

    /** The cycle that the run approaches, if one was sought and found. */
    public Optional<Cycle> cycle() {
        return cycleVerdict.flatMap(CycleVerdict::cycle);
    }

    public boolean failed() {
        return outcome.equals(Optional.of(Outcome.FAILED));
    }

    /** This analysis, with the outcome, the measurements and the trajectory of another run, and without notes on its own. */
    public PointResult withRunOf(PointResult other) {
        Notes notes = new Notes();
        notes.add(other.note);
        analysis.ifPresent(found -> notes.add(found.note()));
        longRun.ifPresent(verdict -> notes.add(verdict.note()));
        cycleVerdict.ifPresent(verdict -> notes.add(verdict.note()));
        return new PointResult(
                analysis,
                other.outcome,
                other.run,
                other.control,
                other.trajectory,
                longRun,
                cycleVerdict,
                notes.text());
    }

    PointResult with(LongRunVerdict verdict) {
        return new PointResult(
                analysis,
                outcome,
                run,
                control,
                trajectory,
                Optional.of(verdict),
                cycleVerdict,
                noting(verdict.note()));
    }

    PointResult with(CycleVerdict verdict) {
        return new PointResult(
                analysis, outcome, run, control, trajectory, longRun, Optional.of(verdict), noting(verdict.note()));
    }

    private String noting(String remark) {
        Notes notes = new Notes();
        notes.add(note);
        notes.add(remark);
        return notes.text();
    }

    private static double[] unknown(double[] values) {
        return Arrays.stream(values).map(value -> Double.NaN).toArray();
    }
}
