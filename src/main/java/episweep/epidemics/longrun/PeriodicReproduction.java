package episweep.epidemics.longrun;

import java.util.Objects;

import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.longrun.TraceEquations.Trial;
import episweep.epidemics.longrun.late.LateModel;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.epidemics.longrun.late.NoInfection;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem;
import episweep.numerics.roots.RegulaFalsi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The R0 of a periodic model: the divisor of the new infections at which a trace of infection neither grows nor shrinks
 * over a period (Wang and Zhao, 2008; with delays, Zhao, 2017). The points of a block are solved side by side, in the
 * lanes. Threads may share it.
 */
final class PeriodicReproduction {
    /** The second trial keeps this far from the first, which is at μ = 1. */
    private static final double APART = 0.02;

    /** Until the zero is bracketed, μ changes by at most this factor. */
    private static final double BOLDEST = 30;

    /** An R0 below the inverse of this is 0, and one above it has no bound. */
    private static final double EXTREME = 1e13;

    /** A secant's error is about the product of its last two steps. That is trusted once the last is this small. */
    private static final double CLOSING = 3e-3;

    /** The tolerance factor of a rough search, and the share by which its last chord may miss the slope at the zero. */
    private static final double ROUGH_FACTOR = 2000;

    private static final double SLOPE_ERROR = 0.01;

    private static final int MOST_TRIALS = 60;

    final DiseaseFreeOrbit orbit;

    private final LateModel model;
    private final long expectedPoints;
    private final Map<BitSet, TraceGrowth> growths = new ConcurrentHashMap<>();

    /** The cases that the repeating events bring in. */
    private final Formulas imports;

    /** The infected that an event moves into other infected compartments. */
    private final BitSet moved = new BitSet();

    PeriodicReproduction(LateModel model, long expectedPoints) {
        this.model = model;
        this.expectedPoints = expectedPoints;
        orbit = new DiseaseFreeOrbit(model, expectedPoints);
        Problem problem = model.problem();
        Map<Expr, Expr> infected = NoInfection.emptied(model.epidemic());
        List<Expr> cases = new ArrayList<>();
        for (Problem.Event event : problem.events()) {
            cases.addAll(NoInfection.imports(event, infected));
            for (int k = 0; k < event.targets().size(); k++) {
                Expr target = event.targets().get(k);
                if (infected.containsKey(target)
                        && event.values().get(k).contains(read -> infected.containsKey(read) && !read.equals(target))) {
                    moved.or(model.epidemic().infected);
                }
            }
        }
        imports = new Formulas(cases, problem.symbols(), problem.parameters());
    }

    /** Whether a repeating event brings in cases where nobody is infected. */
    boolean importsCases(LatePoint late) {
        double[] occupied = new double[late.state().length];
        Arrays.fill(occupied, 1);
        return Arrays.stream(imports.evaluate(late.phase(), occupied, late.parameters()))
                .anyMatch(cases -> cases != 0);
    }

    /** Gives each point its disease-free state. With delays in it, that state is approached along with the trace. */
    void findStates(List<PeriodicPoint> points) {
        if (orbit.isForced && orbit.problem.delayedValues().isEmpty()) {
            orbit.settle(
                    points.stream().filter(point -> !point.uninfected.isEmpty()).toList());
        }
    }

    /** Gives each point, which has its state, its growth and its R0, or a fault. */
    void solve(List<PeriodicPoint> points, double toleranceFactor) {
        Map<BitSet, List<PeriodicPoint>> groups = new LinkedHashMap<>();
        for (PeriodicPoint point : points) {
            point.spreading.or(moved);
            if (point.spreading.isEmpty()) {
                point.r0 = 0;
                point.growth = Double.NEGATIVE_INFINITY;
            } else if (point.fault.isEmpty()) {
                groups.computeIfAbsent(point.spreading, unused -> new ArrayList<>())
                        .add(point);
            }
        }
        groups.forEach((spreading, group) -> solve(
                growths.computeIfAbsent(spreading, key -> new TraceGrowth(model, orbit, key, expectedPoints)),
                group,
                toleranceFactor));
    }

    /**
     * The same, but the growth is rough, and so is an R0 that is not finite and positive. The search is made at a loose
     * tolerance, and one exact trial then corrects its result along the search's last chord.
     */
    void solveQuickly(List<PeriodicPoint> points, double toleranceFactor) {
        solve(points, ROUGH_FACTOR);
        Map<BitSet, List<PeriodicPoint>> groups = new LinkedHashMap<>();
        List<PeriodicPoint> again = new ArrayList<>();
        for (PeriodicPoint point : points) {
            if (point.fault.isEmpty() && point.r0 > 0) {
                groups.computeIfAbsent(point.spreading, unused -> new ArrayList<>()).add(point);
            }
        }
        groups.forEach((spreading, group) -> {
            double[] growth = Objects.requireNonNull(growths.get(spreading))
                    .of(group.stream().map(point -> new Trial(point, 1 / point.r0)).toList(), toleranceFactor);
            for (int k = 0; k < growth.length; k++) {
                PeriodicPoint point = group.get(k);
                double correction = -growth[k] / point.slope * point.r0;
                if (Math.abs(correction) * SLOPE_ERROR < TraceEquations.TOLERANCE * toleranceFactor) {
                    point.r0 /= 1 + correction;
                } else {
                    again.add(point);
                }
            }
        });
        solve(again, toleranceFactor);
    }

    private static void solve(TraceGrowth growth, List<PeriodicPoint> points, double toleranceFactor) {
        double[] own =
                growth.of(points.stream().map(point -> new Trial(point, 1)).toList(), toleranceFactor);
        List<Search> open = new ArrayList<>(points.size());
        for (int k = 0; k < own.length; k++) {
            points.get(k).growth = own[k];
            open.add(new Search(points.get(k), TraceEquations.TOLERANCE * toleranceFactor));
        }
        while (!open.isEmpty()) {
            double[] values = growth.of(open.stream().map(Search::trial).toList(), toleranceFactor);
            List<Search> stillOpen = new ArrayList<>(open.size());
            for (int k = 0; k < values.length; k++) {
                if (open.get(k).goesOnAfter(values[k])) {
                    stillOpen.add(open.get(k));
                }
            }
            open = stillOpen;
        }
    }

    /** The search for one point's μ = 1/R0. The growth rises with μ, and is linear in it for one infected compartment. */
    private static final class Search {
        private final PeriodicPoint point;
        private final double tolerance;
        private @Nullable RegulaFalsi chords;
        private double multiplier;
        private double lastGrowth;
        private int trials;

        Search(PeriodicPoint point, double tolerance) {
            this.point = point;
            this.tolerance = tolerance;
            lastGrowth = point.growth;
            boolean grows = point.growth > 0;
            double guess = point.r0 > 0 && point.r0 > 1 == grows ? 1 / point.r0 : 1;
            multiplier = Math.abs(guess - 1) > APART ? guess : grows ? 1 - APART : 1 + APART;
        }

        Trial trial() {
            return new Trial(point, multiplier);
        }

        boolean goesOnAfter(double growth) {
            if (Double.isNaN(growth + point.growth) || ++trials > MOST_TRIALS) {
                return fails("the growth of a trace of infection could not be followed, as when a rate is negative");
            }
            double before = chords == null ? 1 : chords.latest();
            point.slope = (growth - lastGrowth) / (multiplier - before);
            lastGrowth = growth;
            if (chords == null) {
                chords = new RegulaFalsi(1, point.growth, multiplier, growth);
            } else {
                chords.accept(multiplier, growth);
            }
            double next = chords.estimate();
            double step = Math.abs(next / multiplier - 1);
            if (step < CLOSING && step * Math.min(1, Math.abs(before / multiplier - 1)) < tolerance) {
                point.r0 = 1 / next;
                return false;
            } else if (!chords.isBracketed()) {
                double farthest = growth > 0 ? multiplier / BOLDEST : multiplier * BOLDEST;
                next = (next - multiplier) * (farthest - next) > 0 ? next : farthest;
            }
            multiplier = next;
            point.r0 = multiplier > EXTREME ? 0 : point.r0;
            return multiplier * EXTREME < 1 ? fails(NextGeneration.Fault.NO_END.reason) : multiplier <= EXTREME;
        }

        private boolean fails(String reason) {
            point.fault = reason;
            return false;
        }
    }
}
