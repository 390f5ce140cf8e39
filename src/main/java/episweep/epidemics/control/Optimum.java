package episweep.epidemics.control;

import episweep.epidemics.control.Replay.Trial;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The run under the best control found. Wherever it gives parameters, each control has its value of that moment. In a
 * failure the running cost counts as the integral after the system's last.
 */
public final class Optimum implements Solution {
    /** Whether the control is optimal, or else why that cannot be said. */
    public enum Verdict {
        CONVERGED,
        /** The projected gradient, or the error of the mesh, stayed above the tolerance. */
        UNFINISHED,
        /** The run crosses a jump in a rate or in the cost, of which the gradient knows nothing. */
        NOT_SMOOTH,
        /** The ordinary solver gets another cost from the control than the search did. */
        UNCONFIRMED,
        /** No constant control within the bounds takes the search to the end with a finite cost. */
        NO_START,
        /** A lower bound is above its upper bound, or one is not finite. The run counts as failed. */
        BAD_BOUNDS
    }

    private final Replay replay;
    private final Verdict verdict;
    private final Trial controlled;
    private final Trial uncontrolled;

    Optimum(Replay replay, Verdict verdict, Trial controlled, Trial uncontrolled) {
        this.replay = replay;
        this.verdict = verdict;
        this.controlled = controlled;
        this.uncontrolled = uncontrolled;
    }

    public Verdict verdict() {
        return verdict;
    }

    /** Not finite if the run failed or the final cost has no value. */
    public double cost() {
        return controlled.cost();
    }

    /** The run with each control held at its ordinary value. */
    public Solution uncontrolled() {
        return new Optimum(replay, Verdict.UNFINISHED, uncontrolled, uncontrolled);
    }

    public double uncontrolledCost() {
        return uncontrolled.cost();
    }

    @Override
    public Optional<Failure> failure() {
        if (verdict == Verdict.BAD_BOUNDS) {
            return Optional.of(new Failure(Failure.Kind.BAD_BOUNDS, 0, -1, List.of(), List.of()));
        }
        return controlled.course().failure().map(failure -> {
            double[] state = unboxed(failure.state());
            int culprit = failure.culprit();
            if (failure.kind() != Failure.Kind.PEAK_NOT_FINITE && culprit >= replay.variables) {
                culprit = culprit < replay.variables + replay.controls ? -1 : culprit - replay.controls;
            }
            List<Double> parameters = boxed(replay.systemParameters(state, unboxed(failure.parameters()), 0));
            return new Failure(failure.kind(), failure.time(), culprit, boxed(systemState(state)), parameters);
        });
    }

    @Override
    public double[] state() {
        return systemState(controlled.course().state());
    }

    @Override
    public double[] parameters() {
        return replay.systemParameters(
                controlled.course().state(), controlled.course().parameters(), 0);
    }

    @Override
    public double peak(int signal) {
        return controlled.course().peak(signal);
    }

    @Override
    public double peakTime(int signal) {
        return controlled.course().peakTime(signal);
    }

    @Override
    public List<double[]> samples() {
        return controlled.course().samples().stream()
                .map(sample ->
                        joined(sample, replay.systemParameters(sample, sample, replay.variables + replay.controls)))
                .toList();
    }

    @Override
    public double vanishedAt() {
        return controlled.course().vanishedAt();
    }

    private double[] systemState(double[] state) {
        return joined(state, Arrays.copyOfRange(state, replay.variables + replay.controls, state.length - 1));
    }

    /** The system's variables, which open {@code state}, followed by the rest. */
    private double[] joined(double[] state, double[] rest) {
        double[] joined = Arrays.copyOf(state, replay.variables + rest.length);
        System.arraycopy(rest, 0, joined, replay.variables, rest.length);
        return joined;
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static List<Double> boxed(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
