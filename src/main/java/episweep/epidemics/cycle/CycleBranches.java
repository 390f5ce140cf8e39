package episweep.epidemics.cycle;

import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.SearchGrid;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.longrun.late.Undecided;
import episweep.epidemics.stability.Stability;
import episweep.input.text.Numbers;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.CurveTrace;
import episweep.numerics.continuation.Subrange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds the branches of cycles over a part of the range in which the equations keep their form: those that start at a
 * Hopf point or a period doubling, and those through any other cycle that a run approaches.
 */
public final class CycleBranches {
    /** A cascade has no end, so a cycle that has doubled this often is followed, and the next is not. */
    private static final int MOST_DOUBLINGS = 3;

    private static final int MOST_BRANCHES = 40;

    /** Runs are made at up to this many gaps of the grid, and at as many even ones where no stable cycle is known. */
    private static final int GAPS = 24;

    /** Two cycles at one value are the same if they agree this closely. */
    private static final double SAME_CYCLE = 1e-4;

    /** Two special points are one if their values and periods agree this closely, and a multiplier this close to 1 is 1. */
    private static final double SAME_POINT = 1e-6;

    /** A multiplier that passes 1 where the heading is smaller than this belongs to a fold, or to the end of a branch. */
    private static final double TURNING = 1e-3;

    /** A closing cycle whose extremes differ by less than this share ends at a Hopf point, and not on a shorter cycle. */
    private static final double SMALL_CYCLE = 0.1;

    private final CycleLine line;
    private final Subrange<CycleLine.Kind> part;
    private final List<Traced> branches = new ArrayList<>();
    private final List<CycleOrigin> origins = new ArrayList<>();
    private final List<SpecialPoint> points = new ArrayList<>();
    private int originsLeft;

    /** @param closings its ends at which the cycle has all but closed */
    private record Traced(CycleCurve curve, List<CurvePoint> points, List<CurvePoint> closings) {}

    CycleBranches(CycleLine line, Subrange<CycleLine.Kind> part, List<SpecialPoint> equilibria) {
        this.line = line;
        this.part = part;
        if (part.kind().equations().isEmpty()) {
            gap(
                    part.low(),
                    "from here to " + Numbers.brief(part.high()) + ", no cycles: "
                            + part.kind().obstacle());
            points.removeIf(own ->
                    equilibria.stream().anyMatch(told -> told.kind() == own.kind() && told.value() == own.value()));
            return;
        }
        equilibria.stream()
                .filter(point -> point.kind() == BifurcationKind.HOPF && part.holds(point.value()))
                .forEach(this::addHopfPoint);
        leaveOrigins();
        long gaps = Math.min(line.axis.size() - 1, GAPS);
        LongStream.rangeClosed(0, gaps)
                .mapToDouble(k -> line.axis.value(Math.round((double) k / gaps * (line.axis.size() - 1))))
                .filter(part::holds)
                .forEach(this::followRun);
        for (double value : gaps < GAPS ? part.sampled(SearchGrid.evenly(line.axis, GAPS)) : new double[0]) {
            if (branches.stream()
                    .noneMatch(branch -> stableSteps(branch, value).findAny().isPresent())) {
                followRun(value);
            }
        }
    }

    /** The special points, in no order and without an R0. */
    public List<SpecialPoint> points() {
        return points;
    }

    /** The branches, with the extents of some sums of compartments. One that closes ends at its origin. */
    public List<CycleBranch> drawn(List<List<String>> sums) {
        List<CycleBranch> drawn = new ArrayList<>();
        for (Traced branch : branches) {
            List<CycleBranch.Vertex> vertices = new ArrayList<>();
            branch.points.forEach(point -> vertices.add(vertex(point.parameter(), branch.curve.orbit(point), sums)));
            for (CurvePoint end : branch.closings) {
                boolean first =
                        Arrays.equals(end.position(), branch.points.get(0).position());
                origins.stream()
                        .filter(origin -> meets(branch, end, origin))
                        .min(Comparator.comparingDouble(origin -> Math.abs(origin.value() - end.parameter())))
                        .ifPresent(origin -> vertices.add(
                                first ? 0 : vertices.size(), vertex(origin.value(), origin.newborn(), sums)));
            }
            drawn.add(new CycleBranch(vertices));
        }
        return drawn;
    }

    private static CycleBranch.Vertex vertex(double value, Orbit orbit, List<List<String>> sums) {
        double excess = orbit.multiplier() - 1;
        Stability stability =
                Math.abs(excess) < SAME_POINT ? Stability.MARGINAL : excess < 0 ? Stability.STABLE : Stability.UNSTABLE;
        return new CycleBranch.Vertex(value, orbit.period(), stability, orbit.multiplier(), orbit.extents(sums));
    }

    private void addHopfPoint(SpecialPoint hopf) {
        line.flow(hopf.value(), part.kind()).ifPresent(flow -> {
            double[] compartments = hopf.state().stream()
                    .mapToDouble(x -> Double.isNaN(x) ? 0 : x)
                    .toArray();
            double[] state = flow.equations().withSteadyHistory(compartments);
            if (flow.infection(state) > 0) {
                origins.add(
                        new CycleOrigin(hopf.value(), new Orbit(flow, state, 2 * Math.PI / hopf.frequency(), 1), 0));
            }
        });
    }

    /** Follows the branch of each origin not yet looked at, unless a known one ends there. */
    private void leaveOrigins() {
        while (originsLeft < origins.size()) {
            CycleOrigin origin = origins.get(originsLeft++);
            try {
                if (origin.doublings() <= MOST_DOUBLINGS && !isReached(origin) && hasRoom(origin.value())) {
                    leave(origin);
                }
            } catch (Undecided cause) {
                gap(origin.value(), "the cycle that is born here could not be followed: " + cause.reason());
            }
        }
    }

    private boolean isReached(CycleOrigin origin) {
        return branches.stream()
                .anyMatch(branch -> branch.closings.stream()
                        .anyMatch(end -> meets(branch, end, origin)
                                && origins.stream()
                                        .noneMatch(other -> Math.abs(other.value() - end.parameter())
                                                        < Math.abs(origin.value() - end.parameter())
                                                && meets(branch, end, other))));
    }

    private boolean meets(Traced branch, CurvePoint end, CycleOrigin origin) {
        return origin.isMetBy(end.parameter(), branch.curve.orbit(end).cycle(), line.span(origin.value()));
    }

    private void leave(CycleOrigin origin) {
        CycleCurve curve = CycleCurve.near(origin.newborn(), line, part, origin.doublings() > 0);
        CurvePoint first = origin.leave(curve);
        if (first == null) {
            throw new Undecided("Newton's method did not converge");
        } else if (part.holds(first.parameter())) {
            Traced branch = new Traced(curve, new ArrayList<>(List.of(first)), new ArrayList<>(List.of(first)));
            branches.add(branch);
            add(branch, curve.continuation().from(first), false, origin.doublings());
        }
    }

    private void followRun(double value) {
        try {
            line.approached(value, part.kind()).ifPresent(orbit -> followThrough(orbit, value));
        } catch (Undecided cause) {
            gap(value, "a branch of cycles could not be followed from here: " + cause.reason());
        }
        leaveOrigins();
    }

    /** Follows the branch through a cycle near this orbit both ways, unless it is a known one. */
    private void followThrough(Orbit orbit, double value) {
        CycleCurve curve = CycleCurve.near(orbit, line, part, false);
        CurvePoint seed =
                curve.correct(curve.coordinates.position(orbit.state(), orbit.period(), value), curve.parameter, 1);
        if (seed == null) {
            throw new Undecided("Newton's method did not converge");
        } else if (!isKnown(curve.orbit(seed).cycle(), value) && hasRoom(value)) {
            Traced branch = new Traced(curve, new ArrayList<>(List.of(seed)), new ArrayList<>());
            branches.add(branch);
            int doublings = Integer.numberOfTrailingZeros(Math.max(1, curve.multiple));
            CurveTrace ahead = curve.continuation().around(seed);
            add(branch, ahead, false, doublings);
            if (ahead.end() != CurveTrace.End.CLOSED) {
                add(branch, curve.continuation().from(seed.reversed()), true, doublings);
            }
            List.copyOf(branch.closings).forEach(end -> followParent(branch, end));
        }
    }

    /** A branch that closes at no known origin has doubled from a cycle that is not yet known. */
    private void followParent(Traced branch, CurvePoint end) {
        Orbit orbit = branch.curve.orbit(end);
        Cycle cycle = orbit.cycle();
        if (cycle.high() - cycle.low() > SMALL_CYCLE * cycle.high()
                && origins.stream().noneMatch(origin -> meets(branch, end, origin))) {
            followThrough(new Orbit(orbit.flow(), orbit.state(), orbit.period() / 2, 1), end.parameter());
        }
    }

    private boolean isKnown(Cycle cycle, double value) {
        return branches.stream()
                .anyMatch(branch -> steps(branch, value).anyMatch(k -> {
                    CurvePoint a = branch.points.get(k - 1);
                    CurvePoint b = branch.points.get(k);
                    branch.curve.renewBudget();
                    CurvePoint there = a.parameter() == value
                            ? a
                            : b.parameter() == value
                                    ? b
                                    : branch.curve
                                            .crossing(a, b, point -> point.parameter() - value)
                                            .point();
                    return branch.curve.orbit(there).cycle().isLike(cycle, SAME_CYCLE);
                }));
    }

    /** The points of a branch at which it has just passed a value. */
    private static IntStream steps(Traced branch, double value) {
        return IntStream.range(1, branch.points.size())
                .filter(k -> (branch.points.get(k - 1).parameter() - value)
                                * (branch.points.get(k).parameter() - value)
                        <= 0);
    }

    private static IntStream stableSteps(Traced branch, double value) {
        return steps(branch, value)
                .filter(k -> IntStream.of(k - 1, k)
                        .anyMatch(end -> CycleCurve.reading(branch.points.get(end))
                                        .multipliers()
                                        .largest()
                                < 1 - SAME_POINT));
    }

    private void add(Traced branch, CurveTrace trace, boolean backwards, int doublings) {
        CycleCurve curve = branch.curve;
        trace.points().stream()
                .skip(1)
                .forEach(point -> branch.points.add(backwards ? 0 : branch.points.size(), point));
        trace.events().forEach(event -> read(curve, event, doublings));
        CurvePoint end = trace.last();
        if (trace.end() == CurveTrace.End.LOST) {
            gap(end.parameter(), "a branch of cycles could not be followed beyond this point");
        } else if (trace.end() != CurveTrace.End.NATURAL || curve.isFarFromStable(end)) {
            return;
        } else if (curve.isClosing(end)) {
            branch.closings.add(end);
        } else if (curve.isHomoclinic(end)) {
            mark(
                    BifurcationKind.THRESHOLD,
                    curve,
                    end,
                    "lengthens at a standstill of the parameter, as near a homoclinic orbit");
        }
    }

    private void read(CycleCurve curve, CurveTrace.Event event, int doublings) {
        if (event instanceof CurveTrace.Fold fold) {
            mark(BifurcationKind.FOLD_OF_CYCLES, curve, fold.point(), "meets another");
        } else if (event instanceof CurveTrace.SignChange zero && zero.test() instanceof CycleCurve.Reading reading) {
            CurvePoint point = zero.point();
            if (reading.crossing() == CycleCurve.Crossing.MINUS_ONE) {
                String more = doublings < MOST_DOUBLINGS ? "" : "; the cascade is followed no further";
                if (mark(BifurcationKind.PERIOD_DOUBLING, curve, point, "doubles" + more)) {
                    origins.add(new CycleOrigin(point.parameter(), curve.orbit(point), doublings + 1));
                }
            } else if (reading.crossing() == CycleCurve.Crossing.PLUS_ONE && Math.abs(point.heading()) > TURNING) {
                mark(BifurcationKind.THRESHOLD, curve, point, "crosses another branch");
            } else if (reading.crossing() == CycleCurve.Crossing.PAIR
                    && reading.multipliers().leadsWithComplexPair()) {
                mark(BifurcationKind.THRESHOLD, curve, point, "changes its stability at a torus bifurcation");
            }
        }
    }

    /** Adds a special point. False if it is known already. */
    private boolean mark(BifurcationKind kind, CycleCurve curve, CurvePoint point, String what) {
        double period = curve.orbit(point).period();
        double frequency = 2 * Math.PI / period;
        double value = point.parameter();
        // Next to a fold the period is known only to the square root of the parameter's accuracy.
        boolean known = points.stream()
                .anyMatch(other -> other.kind() == kind
                        && Math.abs(other.value() - value) < SAME_POINT * line.weight(value)
                        && Math.abs(other.frequency() - frequency) < Math.sqrt(SAME_POINT) * frequency);
        String note = "a cycle of period " + Numbers.brief(period) + " " + what;
        return !known && points.add(new SpecialPoint(kind, value, Double.NaN, frequency, List.of(), note));
    }

    private boolean hasRoom(double value) {
        if (branches.size() >= MOST_BRANCHES) {
            gap(value, "there are more than " + MOST_BRANCHES + " branches of cycles");
        }
        return branches.size() < MOST_BRANCHES;
    }

    private void gap(double value, String reason) {
        points.add(SpecialPoint.gap(value, reason));
    }
}
