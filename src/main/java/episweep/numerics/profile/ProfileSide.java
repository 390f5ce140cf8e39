package episweep.numerics.profile;

import episweep.numerics.linear.Cholesky;
import episweep.numerics.optimize.GaussNewton;
import episweep.numerics.optimize.Minimum;
import episweep.numerics.optimize.Objective;
import episweep.numerics.optimize.SearchBox;
import episweep.numerics.profile.Profile.End;
import episweep.numerics.profile.Profile.Ending;
import episweep.numerics.profile.Profile.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Follows a profile outwards on one side of the optimum. It works with the root √(2·(value − minimum)), which is nearly
 * linear in the quantity, and ends where that is {@link Profile#CRITICAL_ROOT}.
 */
final class ProfileSide {
    /** What a step should add to the root. Three make an interval, and are enough to draw it. */
    private static final double ROOT_STEP = 0.67;

    /** The crossing is interpolated from a point whose root is this near the critical one. */
    private static final double ROOT_PRECISION = 0.01;

    private static final double LONGEST_STEP = 0.75;
    private static final double GROWTH = 2.5;
    private static final int MOST_POINTS = 150;

    /** A bracket of the crossing that is this share of the standard error holds a jump. */
    private static final double NARROWEST_BRACKET = 1e-4;

    /** The slack of a derived quantity is this share of its standard error, and no more than the next. */
    private static final double SLACK_SHARE = 0.3;

    private static final double MOST_SLACK = 0.03;

    /** A derived quantity that lags behind its target by so many slacks can go no further. */
    private static final double STUCK = 30;

    /** Gives a flat direction the standard error 10, about the side of a wide box. */
    private static final double FLAT_CURVATURE = 0.01;

    /** An axis presses on its bound if the objective falls at least this steeply beyond it. */
    private static final double PRESSURE = 0.01;

    /** An end rests on bounds if the quantity's standard error would be this many times larger without them. */
    private static final double RESTING = 3;

    /** A point of the profile, with the target that led to it. */
    private record Probe(double target, double position, double root, Minimum minimum) {}

    private final Objective objective;
    private final SearchBox box;
    private final ProfiledQuantity quantity;
    private final Minimum optimum;
    private final int direction;
    private final double error;
    private final double slack;
    private final List<Probe> probes = new ArrayList<>();
    private Probe inner;
    private Probe last;
    private End end;

    /** The quantity's standard error at the end, if the axes that bounds hold back there were known. */
    private double heldError;

    /** Follows the profile at once, upwards if the direction is 1 and downwards if it is −1. */
    ProfileSide(Objective objective, SearchBox box, ProfiledQuantity quantity, Minimum optimum, int direction) {
        this.objective = objective;
        this.box = box;
        this.quantity = quantity;
        this.optimum = optimum;
        this.direction = direction;
        double own = standardError(optimum, IntStream.range(0, box.size()).toArray());
        // At a stationary point of a derived quantity, its linear model gives no error.
        error = own > 0 ? own : MOST_SLACK;
        slack = Math.min(MOST_SLACK, SLACK_SHARE * error);
        double estimate = quantity.at(optimum.point());
        inner = new Probe(estimate, estimate, 0, optimum);
        last = inner;
        end = follow();
    }

    End end() {
        return end;
    }

    /** The end of an interval of this width. If the data alone would make it nearly as wide, no bound is to blame. */
    End end(double width) {
        boolean slight =
                end.ending() == Ending.PARTNERS_BOUND && width < RESTING * 2 * Profile.CRITICAL_ROOT * heldError;
        return slight ? new End(Ending.CROSSING, end.position()) : end;
    }

    /** The minima that were found on the way. */
    List<Minimum> minima() {
        return probes.stream().map(Probe::minimum).filter(Minimum::exists).toList();
    }

    /** The outermost point within the interval. */
    Minimum outermost() {
        return inner.minimum;
    }

    List<Point> points() {
        return probes.stream()
                .filter(probe -> probe.minimum.exists())
                .map(probe -> new Point(probe.position, probe.minimum.value(), probe.minimum.point()))
                .toList();
    }

    /** Goes on from the outermost of these points, if one that is below the threshold lies beyond the end. */
    boolean extendTo(List<Minimum> witnesses) {
        Optional<Probe> beyond = witnesses.stream()
                .map(witness -> probe(quantity.at(witness.point()), witness))
                .filter(probe -> probe.root < Profile.CRITICAL_ROOT - ROOT_PRECISION
                        && direction * (probe.position - end.position()) > ROOT_PRECISION * Math.min(1, error))
                .max(Comparator.comparingDouble(probe -> direction * probe.position));
        beyond.ifPresent(witness -> resume(solve(witness.target, List.of(witness.minimum.point()))));
        return beyond.isPresent();
    }

    /** Solves for a closed end again from other starts, and goes on if the profile has been following a side valley. */
    void crossExamine(List<double[]> starts) {
        if (end.ending() != Ending.OWN_BOUND) {
            Probe again = solve(last.target, starts);
            if (again.root < Profile.CRITICAL_ROOT - 2 * ROOT_PRECISION) {
                resume(again);
            } else {
                probes.remove(probes.size() - 1);
            }
        }
    }

    private void resume(Probe from) {
        if (from.root < Profile.CRITICAL_ROOT) {
            probes.removeIf(probe -> probe.root > Profile.CRITICAL_ROOT - ROOT_PRECISION
                    && direction * (probe.position - from.position) > -ROOT_PRECISION * error);
            inner = from;
            end = follow();
        }
    }

    private End follow() {
        double step = Math.min(LONGEST_STEP, ROOT_STEP * error);
        Probe before = inner;
        while (probes.size() < MOST_POINTS) {
            double limit = quantity.limit(direction);
            if (inner.target == limit || direction * (inner.target - inner.position) > STUCK * slack) {
                return new End(Ending.OWN_BOUND, inner.position);
            }
            double target = direction * Math.min(direction * inner.target + step, direction * limit);
            Probe next = solve(target, List.of(along(before, inner, target)));
            if (next.root > Profile.CRITICAL_ROOT + 2 * ROOT_STEP) {
                // A curved valley may have been left by going straight on.
                probes.remove(probes.size() - 1);
                next = solve(target, List.of(inner.minimum.point()));
            }
            if (next.root >= Profile.CRITICAL_ROOT) {
                Optional<End> crossing = cross(next);
                if (crossing.isPresent()) {
                    return crossing.get();
                }
                before = inner;
                step /= GROWTH;
                continue;
            }
            double rise = next.root - inner.root;
            double wanted = Math.min(ROOT_STEP, Profile.CRITICAL_ROOT + ROOT_PRECISION / 2 - next.root);
            step = Math.min(LONGEST_STEP, step * (rise > 0 ? Math.min(GROWTH, wanted / rise) : GROWTH));
            before = inner;
            inner = next;
        }
        return new End(Ending.FAILURE, inner.position);
    }

    /** Narrows the bracket from {@link #inner} to a point beyond the threshold. Empty if that point was a false alarm. */
    private Optional<End> cross(Probe beyond) {
        Probe outer = beyond;
        for (int round = 0; probes.size() < MOST_POINTS; round++) {
            double share = (Profile.CRITICAL_ROOT - inner.root) / (outer.root - inner.root);
            double miss = Math.min(Profile.CRITICAL_ROOT - inner.root, outer.root - Profile.CRITICAL_ROOT);
            if (miss < ROOT_PRECISION && outer.minimum.exists()) {
                last = share < 0.5 ? inner : outer;
                return Optional.of(closed(inner.position + share * (outer.position - inner.position)));
            } else if (Math.abs(outer.target - inner.target) < NARROWEST_BRACKET * Math.min(1, error)) {
                break;
            }
            // False position, with every third step a bisection in case it creeps.
            double part = share > 0 && round % 3 != 2 ? share : 0.5;
            double target = inner.target + part * (outer.target - inner.target);
            Probe next = solve(
                    target,
                    List.of(outer.minimum.exists() && round < 2 ? along(inner, outer, target) : inner.minimum.point()));
            if (next.root < Profile.CRITICAL_ROOT) {
                inner = next;
            } else {
                outer = next;
            }
        }
        Probe again = solve(outer.target, List.of(inner.minimum.point()));
        if (again.root < Profile.CRITICAL_ROOT) {
            probes.remove(outer);
            inner = again;
            return Optional.empty();
        }
        last = outer;
        return Optional.of(outer.minimum.exists() ? closed(inner.position) : new End(Ending.FAILURE, inner.position));
    }

    private End closed(double position) {
        Minimum there = last.minimum;
        int[] all = IntStream.range(0, box.size()).toArray();
        int[] unhindered =
                Arrays.stream(all).filter(axis -> !isHeldBack(there, axis)).toArray();
        // The held coordinate was not differenced at the end itself.
        Minimum whole =
                unhindered.length == all.length ? there : new GaussNewton(objective, box).linearize(there.point());
        heldError = unhindered.length < all.length ? standardError(whole, unhindered) : Double.POSITIVE_INFINITY;
        boolean rests = standardError(whole, all) > RESTING * heldError;
        return new End(rests ? Ending.PARTNERS_BOUND : Ending.CROSSING, position);
    }

    /** A bound of 0 is a fact of the model and not a guess of the user's, so an end may rest on it. */
    private boolean isHeldBack(Minimum at, int axis) {
        double coordinate = at.point()[axis];
        double slope = at.gradient()[axis];
        boolean pressed = slope > 0 ? coordinate <= box.low(axis) : coordinate >= box.high(axis);
        return pressed && Math.abs(slope) > PRESSURE && box.value(axis, coordinate) != 0;
    }

    /** That of the quantity by the delta method, if only these axes may move. */
    private double standardError(Minimum at, int[] axes) {
        double[] gradient = quantity.gradient(at.point());
        double[][] curvature = Arrays.stream(axes)
                .mapToObj(i -> Arrays.stream(axes)
                        .mapToDouble(j -> at.curvature()[i][j])
                        .toArray())
                .toArray(double[][]::new);
        return Math.sqrt(new Cholesky(curvature, FLAT_CURVATURE)
                .inverseForm(Arrays.stream(axes).mapToDouble(j -> gradient[j]).toArray()));
    }

    /** Where the line through two points of the profile has a target. */
    private double[] along(Probe first, Probe second, double target) {
        double share = first.target == second.target ? 1 : (target - first.target) / (second.target - first.target);
        double[] from = first.minimum.point();
        double[] point = new double[from.length];
        Arrays.setAll(point, j -> from[j] + share * (second.minimum.point()[j] - from[j]));
        return box.clamp(point);
    }

    private Probe solve(double target, List<double[]> starts) {
        Minimum best = quantity.minima(objective, starts, target, slack).stream()
                .min(Comparator.comparingDouble(Minimum::value))
                .orElseThrow();
        probes.add(probe(target, best));
        return probes.get(probes.size() - 1);
    }

    private Probe probe(double target, Minimum minimum) {
        double root = Math.sqrt(2 * Math.max(0, minimum.value() - optimum.value()));
        return new Probe(target, minimum.exists() ? quantity.at(minimum.point()) : target, root, minimum);
    }
}
