package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.ControlledDynamics;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.epidemics.control.mesh.MeshStepper;
import episweep.epidemics.control.mesh.MeshTrajectory;
import episweep.epidemics.control.mesh.RungeKuttaMethod;
import episweep.numerics.integrate.events.SmoothIntervals.Interval;
import episweep.numerics.integrate.run.Underflow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Integrates forward under a control. It splits any interval that the control makes inaccurate, since the search
 * would otherwise find and exploit the steps on which the method is unstable. For one thread.
 */
final class ForwardPass {
    static final int MOST_INTERVALS = 50_000;

    private static final int FIRST_INTERVALS = 24;

    /** The local errors allowed. A trial is allowed more, so that it mostly keeps the mesh of the trajectory it must beat. */
    private static final double MESH_TOLERANCE = 2e-3;

    private static final double TRIAL_TOLERANCE = 2e-2;

    /** A state below this share of its largest value, or of its error scale, needs no more digits. */
    private static final double NEGLIGIBLE_SHARE = 1e-3;

    /** The decay times that an explicit step may span. */
    private static final double STABLE = 2.7;

    /** From this many decay times in a step, one implicit step is cheaper than the explicit ones. */
    private static final double STIFF = 8;

    /** An implicit step that is cut into pieces of at most this many decay times becomes explicit again. */
    private static final double MILD = 2;

    /** An interval of this share of the whole time is as short as rounding allows, and is not split. */
    private static final double SHORTEST_SHARE = 1e-13;

    /** A trial is abandoned once it has this many times the intervals that it began with, and the next number more. */
    private static final int TRIAL_GROWTH = 4;

    private static final int TRIAL_SPARE_INTERVALS = 1000;

    /** A cost is known to no better than this share of the terms that cancel in it. */
    private static final double CANCELLATION = 1e-7;

    private final ControlProblemAtPoint problem;
    private final ControlledDynamics dynamics;
    private final MeshStepper stepper;
    private final int n;
    private final double[] floors;
    private final double[] largest;
    private final double[] errorScale;

    private List<MeshInterval> intervals = List.of();
    private double[] point = {};
    private double tolerance;
    private double worstError;
    private int mostIntervals;
    private long steps;

    ForwardPass(ControlProblemAtPoint problem) {
        this.problem = problem;
        dynamics = problem.dynamics;
        n = dynamics.states;
        floors = new double[n];
        largest = new double[n];
        errorScale = new double[n];
        stepper = new MeshStepper(problem, floors);
    }

    /** How many steps it has taken in all. */
    long steps() {
        return steps;
    }

    /** The trajectory of constant controls, unless it breaks down. */
    Optional<MeshTrajectory> constant(double[] controls, List<Interval> smoothIntervals) {
        double[] target = problem.point(problem.initial, controls);
        begin(target, MESH_TOLERANCE, MOST_INTERVALS);
        for (Interval smooth : smoothIntervals) {
            double longest = Math.min(smooth.maxStep(), dynamics.end / FIRST_INTERVALS);
            int pieces = (int) Math.ceil((smooth.end() - smooth.start()) / longest);
            if (!addInterval(RungeKuttaMethod.EXPLICIT, smooth.start(), smooth.start(), target)
                    || !addIntervals(RungeKuttaMethod.EXPLICIT, smooth.start(), smooth.end(), target, pieces)) {
                return Optional.empty();
            }
        }
        return finish();
    }

    /** The trajectory after this share of the policy's step. */
    Optional<MeshTrajectory> trial(FeedbackPolicy policy, double share) {
        int[] whole = new int[policy.trajectory.size()];
        Arrays.fill(whole, 1);
        begin(policy.trajectory.interval(0).from, TRIAL_TOLERANCE, TRIAL_GROWTH * whole.length + TRIAL_SPARE_INTERVALS);
        return follow(policy, share, whole);
    }

    /** The policy's own trajectory, with each interval cut into so many pieces. */
    Optional<MeshTrajectory> refined(FeedbackPolicy policy, int[] pieces) {
        begin(policy.trajectory.interval(0).from, MESH_TOLERANCE, MOST_INTERVALS);
        return follow(policy, 0, pieces);
    }

    private Optional<MeshTrajectory> follow(FeedbackPolicy policy, double share, int[] pieces) {
        double[] target = new double[dynamics.width()];
        for (int k = 0; k < pieces.length; k++) {
            MeshInterval old = policy.trajectory.interval(k);
            for (int j = 0; j < dynamics.controls; j++) {
                target[n + j] = problem.clamp(j, policy.control(k, j, share, point));
            }
            if (!addIntervals(old.method, old.start, old.end, target, pieces[k])) {
                return Optional.empty();
            }
        }
        return finish();
    }

    private void begin(double[] first, double localTolerance, int most) {
        intervals = new ArrayList<>();
        point = first;
        tolerance = localTolerance;
        worstError = 0;
        mostIntervals = Math.min(most, MOST_INTERVALS);
        Arrays.fill(largest, 0);
    }

    private Optional<MeshTrajectory> finish() {
        double cost = dynamics.terminal.evaluate(dynamics.end, point, problem.parameters)[0];
        double magnitude = Math.abs(cost);
        for (MeshInterval interval : intervals) {
            cost += interval.cost;
            magnitude += Math.abs(interval.cost);
        }
        MeshTrajectory trajectory = new MeshTrajectory(
                intervals, cost, Math.max(magnitude, leastMagnitude()), worstError > TRIAL_TOLERANCE / 2);
        return Double.isFinite(magnitude) ? Optional.of(trajectory) : Optional.empty();
    }

    /** A cost that can be brought to zero has no relative error, so it is judged beside the terms that cancel in it. */
    private double leastMagnitude() {
        double[] cancellingTerms = dynamics.cancellingTerms.evaluate(dynamics.end, point, problem.parameters);
        double sum = cancellingTerms[1];
        for (MeshInterval interval : intervals) {
            dynamics.cancellingTerms.evaluate(interval.start, interval.from, problem.parameters, cancellingTerms);
            sum += interval.length() * cancellingTerms[0];
        }
        return (Double.isFinite(sum) ? CANCELLATION * sum : 0) + Underflow.LEAST;
    }

    private boolean addIntervals(RungeKuttaMethod method, double start, double end, double[] target, int pieces) {
        if (pieces <= 1) {
            return addInterval(method, start, end, target);
        }
        double[] origin = point;
        double[] between = new double[target.length];
        double length = (end - start) / pieces;
        RungeKuttaMethod suited =
                length * stepper.fastestDecay(start, point) > MILD ? method : RungeKuttaMethod.EXPLICIT;
        for (int p = 1; p < pieces; p++) {
            for (int j = n; j < between.length; j++) {
                between[j] = problem.clamp(j - n, origin[j] + (target[j] - origin[j]) * p / pieces);
            }
            if (!addInterval(suited, start + (p - 1) * length, start + p * length, between)) {
                return false;
            }
        }
        return addInterval(suited, start + (pieces - 1) * length, end, target);
    }

    private boolean addInterval(RungeKuttaMethod method, double start, double end, double[] target) {
        steps++;
        setFloors(start);
        MeshInterval interval = stepper.step(method, start, end, point, target);
        double decays = method == RungeKuttaMethod.EXPLICIT ? (end - start) * stepper.fastestDecay(start, point) : 0;
        double error = Math.max(relativeError(interval), instability(decays));
        boolean shortest = end - start <= SHORTEST_SHARE * dynamics.end;
        if (error <= tolerance || (shortest && Double.isFinite(error))) {
            intervals.add(interval);
            point = interval.to;
            worstError = shortest ? worstError : Math.max(worstError, error);
            return intervals.size() <= mostIntervals && !drivenNegative(interval);
        }
        if (shortest) {
            return false;
        }
        if (decays > STIFF) {
            return addInterval(RungeKuttaMethod.IMPLICIT, start, end, target);
        }
        return addIntervals(method, start, end, target, 2);
    }

    /** A state at rest has no error even in an unstable step, but the step's derivatives are nonsense. */
    private static double instability(double decays) {
        double square = decays * decays / (STABLE * STABLE);
        return TRIAL_TOLERANCE * (square * square) * (square * square);
    }

    private void setFloors(double time) {
        dynamics.errorScale.evaluate(time, point, problem.parameters, errorScale);
        for (int i = 0; i < n; i++) {
            double size = Math.abs(point[i]);
            largest[i] = size > largest[i] ? size : largest[i];
            floors[i] = NEGLIGIBLE_SHARE * (errorScale[i] < 0 ? largest[i] + problem.absoluteTolerance : errorScale[i])
                    + Underflow.LEAST;
        }
    }

    private double relativeError(MeshInterval interval) {
        double worst = Double.isFinite(interval.error[n]) ? 0 : Double.NaN;
        for (int i = 0; i < n; i++) {
            double size = (Math.abs(interval.from[i]) + Math.abs(interval.to[i])) / 2 + floors[i];
            worst = Math.max(worst, Math.abs(interval.error[i]) / size);
        }
        return worst;
    }

    /** Whether the equations, and not the error of the step, have taken a state below zero. */
    private boolean drivenNegative(MeshInterval interval) {
        for (int i = 0; i < n; i++) {
            if (point[i] < 0 && !dynamics.signed[i]) {
                double[] emptied = point.clone();
                for (int r = 0; r < n; r++) {
                    emptied[r] = dynamics.signed[r] ? point[r] : Math.max(0, point[r]);
                }
                if (dynamics.rates.evaluate(interval.start, emptied, problem.parameters)[i] < 0) {
                    return true;
                }
            }
        }
        return false;
    }
}
