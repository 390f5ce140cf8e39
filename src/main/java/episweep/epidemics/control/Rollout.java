package episweep.epidemics.control;

import episweep.numerics.integrate.SmoothIntervals.Leg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Integrates forward under a control. It splits any interval that the control makes inaccurate, since the search
 * would otherwise find and exploit the steps on which the method is unstable. For one thread.
 */
final class Rollout {
    static final int MOST_INTERVALS = 50_000;

    private static final int FIRST_INTERVALS = 24;

    /** The local errors allowed. A trial is allowed more, so that it is mostly judged on the mesh of its rival. */
    private static final double LAYING_TOLERANCE = 2e-3;

    private static final double TRIAL_TOLERANCE = 2e-2;

    /** A state below this share of its largest value, or of its company, needs no more digits. */
    private static final double SMALL = 1e-3;

    /** The decay times that an explicit step may span. */
    private static final double STABLE = 2.7;

    /** From this many decay times in a step, one implicit step is cheaper than the explicit ones. */
    private static final double STIFF = 8;

    private static final double SHORTEST_SHARE = 1e-13;

    private final Instance instance;
    private final ControlledDynamics dynamics;
    private final Stepper stepper;
    private final int n;
    private final double[] floors;
    private final double[] largest;
    private final double[] company;

    private List<Interval> intervals = List.of();
    private double[] point = {};
    private double tolerance;
    private double worstError;
    private int room;
    private long steps;

    Rollout(Instance instance) {
        this.instance = instance;
        dynamics = instance.dynamics;
        n = dynamics.states;
        floors = new double[n];
        largest = new double[n];
        company = new double[n];
        stepper = new Stepper(instance, floors);
    }

    /** How many steps it has taken in all. */
    long steps() {
        return steps;
    }

    /** The path of constant controls, unless it breaks down. */
    Optional<Path> constant(double[] controls, List<Leg> legs) {
        double[] target = instance.point(instance.initial, controls);
        begin(target, LAYING_TOLERANCE, MOST_INTERVALS);
        for (Leg leg : legs) {
            double longest = Math.min(leg.longestStep(), dynamics.end / FIRST_INTERVALS);
            int pieces = (int) Math.ceil((leg.end() - leg.start()) / longest);
            if (!cross(Method.EXPLICIT, leg.start(), leg.start(), target)
                    || !divide(Method.EXPLICIT, leg.start(), leg.end(), target, pieces)) {
                return Optional.empty();
            }
        }
        return finish();
    }

    /** The path after this share of the policy's step. */
    Optional<Path> trial(Policy policy, double share) {
        int[] whole = new int[policy.path.size()];
        Arrays.fill(whole, 1);
        begin(policy.path.interval(0).from, TRIAL_TOLERANCE, 4 * whole.length + 1000);
        return follow(policy, share, whole);
    }

    /** The policy's own path, with each interval cut into so many pieces. */
    Optional<Path> refined(Policy policy, int[] pieces) {
        begin(policy.path.interval(0).from, LAYING_TOLERANCE, MOST_INTERVALS);
        return follow(policy, 0, pieces);
    }

    private Optional<Path> follow(Policy policy, double share, int[] pieces) {
        double[] target = new double[dynamics.width()];
        for (int k = 0; k < pieces.length; k++) {
            Interval old = policy.path.interval(k);
            for (int j = 0; j < dynamics.controls; j++) {
                target[n + j] = instance.clamp(j, policy.control(k, j, share, point));
            }
            if (!divide(old.method, old.start, old.end, target, pieces[k])) {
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
        room = Math.min(most, MOST_INTERVALS);
        Arrays.fill(largest, 0);
    }

    private Optional<Path> finish() {
        double cost = dynamics.terminal.evaluate(dynamics.end, point, instance.parameters)[0];
        double magnitude = Math.abs(cost);
        for (Interval interval : intervals) {
            cost += interval.cost;
            magnitude += Math.abs(interval.cost);
        }
        Path path = new Path(intervals, cost, Math.max(magnitude, leastMagnitude()), worstError > TRIAL_TOLERANCE / 2);
        return Double.isFinite(magnitude) ? Optional.of(path) : Optional.empty();
    }

    /** A cost that can be brought to zero has no relative error, so it is judged beside the terms that cancel in it. */
    private double leastMagnitude() {
        double[] spans = dynamics.spans.evaluate(dynamics.end, point, instance.parameters);
        double sum = spans[1];
        for (Interval interval : intervals) {
            dynamics.spans.evaluate(interval.start, interval.from, instance.parameters, spans);
            sum += interval.length() * spans[0];
        }
        return Double.isFinite(sum) ? 1e-7 * sum + 1e-290 : 1e-290;
    }

    private boolean divide(Method method, double start, double end, double[] target, int pieces) {
        if (pieces <= 1) {
            return cross(method, start, end, target);
        }
        double[] origin = point;
        double[] between = new double[target.length];
        double length = (end - start) / pieces;
        Method suited = length * stepper.fastestDecay(start, point) > 2 ? method : Method.EXPLICIT;
        for (int p = 1; p < pieces; p++) {
            for (int j = n; j < between.length; j++) {
                between[j] = instance.clamp(j - n, origin[j] + (target[j] - origin[j]) * p / pieces);
            }
            if (!cross(suited, start + (p - 1) * length, start + p * length, between)) {
                return false;
            }
        }
        return cross(suited, start + (pieces - 1) * length, end, target);
    }

    private boolean cross(Method method, double start, double end, double[] target) {
        steps++;
        setFloors(start);
        Interval interval = stepper.step(method, start, end, point, target);
        double decays = method == Method.EXPLICIT ? (end - start) * stepper.fastestDecay(start, point) : 0;
        double error = Math.max(relativeError(interval), instability(decays));
        boolean shortest = end - start <= SHORTEST_SHARE * dynamics.end;
        if (error <= tolerance || (shortest && Double.isFinite(error))) {
            intervals.add(interval);
            point = interval.to;
            worstError = shortest ? worstError : Math.max(worstError, error);
            return intervals.size() <= room && !overdrawn(interval);
        }
        if (shortest) {
            return false;
        }
        if (decays > STIFF) {
            return cross(Method.IMPLICIT, start, end, target);
        }
        return divide(method, start, end, target, 2);
    }

    /** A state at rest has no error even in an unstable step, but the step's derivatives are nonsense. */
    private static double instability(double decays) {
        double square = decays * decays / (STABLE * STABLE);
        return TRIAL_TOLERANCE * (square * square) * (square * square);
    }

    private void setFloors(double time) {
        dynamics.company.evaluate(time, point, instance.parameters, company);
        for (int i = 0; i < n; i++) {
            double size = Math.abs(point[i]);
            largest[i] = size > largest[i] ? size : largest[i];
            floors[i] = SMALL * (company[i] < 0 ? largest[i] + instance.absoluteTolerance : company[i]) + 1e-280;
        }
    }

    private double relativeError(Interval interval) {
        double worst = 0 * interval.error[n];
        for (int i = 0; i < n; i++) {
            double size = (Math.abs(interval.from[i]) + Math.abs(interval.to[i])) / 2 + floors[i];
            worst = Math.max(worst, Math.abs(interval.error[i]) / size);
        }
        return worst;
    }

    /** Whether the equations, and not the error of the step, have taken a state below zero. */
    private boolean overdrawn(Interval interval) {
        for (int i = 0; i < n; i++) {
            if (point[i] < 0 && !dynamics.signed[i]) {
                double[] emptied = point.clone();
                for (int r = 0; r < n; r++) {
                    emptied[r] = dynamics.signed[r] ? point[r] : Math.max(0, point[r]);
                }
                if (dynamics.rates.evaluate(interval.start, emptied, instance.parameters)[i] < 0) {
                    return true;
                }
            }
        }
        return false;
    }
}
