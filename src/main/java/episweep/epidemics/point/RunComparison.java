package episweep.epidemics.point;

import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Solution.Sample;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.run.Underflow;
import episweep.numerics.integrate.step.ErrorNorm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a run reports, with NaN for each value that a run at another tolerance does not confirm. */
final class RunComparison {
    /** Two values agree if they differ by no more than this share. */
    private static final double AGREEMENT = 1e-3;

    /** States that differ by more than this share have parted: their difference no longer shrinks with the tolerance. */
    private static final double PARTED = 0.1;

    /** Where the states have parted, one value in a hundred would agree to 0.1% by chance, so more is asked. */
    private static final double AGREEMENT_AFTER_PARTING = 1e-5;

    /** A peak of a formula that is 0 but for the steps' errors agrees within this share of the absolute tolerance. */
    private static final double NEGLIGIBLE_PEAK = 1e-3;

    final RunSummary summary;

    /** Whether the runs have parted by their end. */
    final boolean parted;

    final List<Snapshot> trajectory = new ArrayList<>();

    private final Problem problem;
    private final Measurements measurements;
    private final double[] parameters;
    private final double absoluteTolerance;

    /** For each variable, its greatest size. A signed one passes through 0, where only this gives its error a scale. */
    private final double[] amplitude;

    private boolean valuesAgree = true;
    private boolean timesAgree = true;

    RunComparison(Measurements measurements, Start start, Solution run, Solution other) {
        this.measurements = measurements;
        problem = measurements.problem;
        parameters = start.parameters();
        absoluteTolerance = parameters[parameters.length - 1];
        amplitude = Arrays.stream(start.initial()).map(Math::abs).toArray();
        for (Sample sample : run.samples()) {
            Arrays.setAll(amplitude, i -> Math.max(amplitude[i], Math.abs(sample.state()[i])));
        }
        List<Snapshot> own = measurements.trajectory(run);
        List<Snapshot> others = measurements.trajectory(other);
        for (int k = 0; k < own.size(); k++) {
            trajectory.add(
                    k < others.size()
                            ? confirmed(own.get(k), others.get(k))
                            : own.get(k).emptied());
        }
        parted = !statesAgree(run.state(), other.state(), PARTED);
        RunSummary found = measurements.summary(run);
        valuesAgree &= other.failure().isEmpty();
        summary = other.failure().isEmpty() ? confirmed(found, measurements.summary(other)) : found.emptied();
    }

    boolean agrees() {
        return valuesAgree && timesAgree;
    }

    /** Whether everything agrees but perhaps the times of peaks and conditions, which a level stretch alone can leave open. */
    boolean agreesButForTimes() {
        return valuesAgree;
    }

    private Snapshot confirmed(Snapshot own, Snapshot other) {
        double share = agreementAt(own.state(), other.state());
        double[] readings = own.readings().clone();
        if (!statesAgree(own.state(), other.state(), problem.relativeTolerance())) {
            Arrays.setAll(
                    readings,
                    k -> confirmed(
                            readings[k], other.readings()[k], share, measurements.isWindow(k) ? absoluteTolerance : 0));
        }
        return new Snapshot(own.time(), confirmed(own.state(), other.state(), share), readings);
    }

    private RunSummary confirmed(RunSummary own, RunSummary other) {
        double share = agreementAt(own.finalState(), other.finalState());
        // A formula of a state that is right to the job's tolerance is as right as was asked, even if it nearly
        // cancels.
        double finalSlack = statesAgree(own.finalState(), other.finalState(), problem.relativeTolerance())
                ? Double.POSITIVE_INFINITY
                : 0;
        double[] outputs = own.outputs().clone();
        Arrays.setAll(outputs, k -> switch (measurements.measureOf(k)) {
            case PEAK, LOWEST -> confirmed(outputs[k], other.outputs()[k], share, NEGLIGIBLE_PEAK * absoluteTolerance);
            case PEAK_TIME, FIRST_TIME -> confirmedTime(outputs[k], other.outputs()[k], share);
            case INTEGRAL -> confirmed(outputs[k], other.outputs()[k], share, absoluteTolerance);
            case VALUE -> confirmed(outputs[k], other.outputs()[k], share, NEGLIGIBLE_PEAK * absoluteTolerance);
            case FINAL -> confirmed(outputs[k], other.outputs()[k], share, finalSlack);
        });
        return new RunSummary(
                confirmed(own.finalState(), other.finalState(), share),
                confirmed(own.peakInfected(), other.peakInfected(), share, 0),
                confirmedTime(own.peakTime(), other.peakTime(), share),
                confirmed(own.totalInfections(), other.totalInfections(), share, absoluteTolerance),
                outputs);
    }

    private double agreementAt(double[] state, double[] other) {
        return statesAgree(state, other, PARTED) ? AGREEMENT : AGREEMENT_AFTER_PARTING;
    }

    private boolean statesAgree(double[] state, double[] other, double share) {
        double[] slack = slack(state);
        return IntStream.range(0, state.length).allMatch(i -> agree(state[i], other[i], share, slack[i]));
    }

    private double[] confirmed(double[] state, double[] other, double share) {
        double[] slack = slack(state);
        return IntStream.range(0, state.length)
                .mapToDouble(i -> confirmed(state[i], other[i], share, slack[i]))
                .toArray();
    }

    /** For each variable, the error that the job's tolerance allows it however small it is. */
    private double[] slack(double[] state) {
        double[] slack = measurements.errorScales.get().evaluate(0, state, parameters);
        for (int i = 0; i < slack.length; i++) {
            Problem.Variable variable = problem.variables().get(i);
            slack[i] = variable.errorScale().is(0)
                    ? absoluteTolerance + (variable.signed() ? problem.relativeTolerance() * amplitude[i] : 0)
                    : ErrorNorm.SHARE_OF_ERROR_SCALE * problem.relativeTolerance() * Math.abs(slack[i])
                            + Underflow.LAST_TRACE;
        }
        return slack;
    }

    /** A value that has none already needs no confirming. */
    private double confirmed(double value, double other, double share, double slack) {
        boolean confirmed = !Double.isFinite(value) || agree(value, other, share, slack);
        valuesAgree &= confirmed;
        return confirmed ? value : Double.NaN;
    }

    private double confirmedTime(double time, double other, double share) {
        boolean confirmed =
                Double.isNaN(time) || time == other || (Double.isFinite(time) && agree(time, other, share, 0));
        timesAgree &= confirmed;
        return confirmed ? time : Double.NaN;
    }

    private static boolean agree(double value, double other, double share, double slack) {
        return Math.abs(value - other) <= share * Math.abs(value) + slack;
    }
}
