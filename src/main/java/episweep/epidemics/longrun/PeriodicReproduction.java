package episweep.epidemics.longrun;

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
import java.util.Objects;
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

    /** Until the zero is bracketed, the variable of the search changes by at most this factor. */
    private static final double BOLDEST = 10;

    /** An R0 below the inverse of this is 0, and one above it has no bound. */
    private static final double EXTREME = 1e13;

    /** A secant's error is about the product of its last two steps. That is trusted once the last is this small. */
    private static final double CLOSING = 3e-3;

    /** The tolerance factor of a rough search. */
    private static final double ROUGH_FACTOR = 4000;

    /** A chord's slope is off by about the first times its relative length, plus the second times the tolerance over that. */
    private static final double CURVATURE = 0.25;

    private static final double NOISE = 0.25;

    private static final int MOST_CORRECTIONS = 3;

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
     * The same, but the growth is only rough. The search is made at a loose tolerance, and exact trials then correct its
     * result along the search's best chord. One is usually enough.
     */
    void solveQuickly(List<PeriodicPoint> points, double toleranceFactor) {
        solve(points, ROUGH_FACTOR);
        List<PeriodicPoint> open = points.stream()
                .filter(point -> point.fault.isEmpty() && point.r0 > 0)
                .toList();
        for (int round = 0; round < MOST_CORRECTIONS; round++) {
            Map<BitSet, List<PeriodicPoint>> groups = new LinkedHashMap<>();
            open.forEach(point -> groups.computeIfAbsent(point.spreading, unused -> new ArrayList<>())
                    .add(point));
            open = groups.values().stream()
                    .flatMap(group -> corrected(group, toleranceFactor).stream())
                    .toList();
        }
        solve(open, toleranceFactor);
    }

    /** Corrects points that have the same spreading, and returns those whose R0 may still be off. */
    private List<PeriodicPoint> corrected(List<PeriodicPoint> group, double toleranceFactor) {
        double[] growth = Objects.requireNonNull(growths.get(group.get(0).spreading))
                .of(group.stream().map(point -> new Trial(point, 1 / point.r0)).toList(), toleranceFactor);
        List<PeriodicPoint> open = new ArrayList<>();
        for (int k = 0; k < growth.length; k++) {
            PeriodicPoint point = group.get(k);
            double correction = -growth[k] / point.slope;
            point.r0 /= Math.abs(correction) < CLOSING ? 1 + correction : 1;
            if (!(Math.abs(correction) < CLOSING
                    && Math.abs(correction) * point.slopeError < TraceEquations.TOLERANCE * toleranceFactor)) {
                open.add(point);
            }
        }
        return open;
    }

    private static void solve(TraceGrowth growth, List<PeriodicPoint> points, double toleranceFactor) {
        double[] own =
                growth.of(points.stream().map(point -> new Trial(point, 1)).toList(), toleranceFactor);
        List<Search> open = new ArrayList<>(points.size());
        for (int k = 0; k < own.length; k++) {
            points.get(k).growth = own[k];
            open.add(new Search(points.get(k), growth.isLinear(), TraceEquations.TOLERANCE * toleranceFactor));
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

    /**
     * The search for one point's μ = 1/R0, with which the growth rises. With one infected compartment it is linear in μ.
     * With a latent stage it is closer to linear in √μ, which is then the variable.
     */
    private static final class Search {
        private final PeriodicPoint point;
        private final boolean linear;
        private final double tolerance;
        private @Nullable RegulaFalsi chords;
        private double variable;
        private double lastGrowth;
        private double slope;
        private int trials;

        Search(PeriodicPoint point, boolean linear, double tolerance) {
            this.point = point;
            this.linear = linear;
            this.tolerance = tolerance;
            lastGrowth = point.growth;
            point.slopeError = Double.POSITIVE_INFINITY;
            boolean grows = point.growth > 0;
            double guess = point.r0 > 0 && point.r0 > 1 == grows ? 1 / point.r0 : 1;
            double multiplier = Math.abs(guess - 1) > APART ? guess : grows ? 1 - APART : 1 + APART;
            variable = linear ? multiplier : Math.sqrt(multiplier);
        }

        Trial trial() {
            return new Trial(point, multiplier());
        }

        boolean goesOnAfter(double growth) {
            if (Double.isNaN(growth + point.growth) || ++trials > MOST_TRIALS) {
                return fails("the growth of a trace of infection could not be followed, as when a rate is negative");
            }
            double before = chords == null ? 1 : chords.latest();
            double length = Math.abs(before / variable - 1);
            double slopeError = (linear ? 0 : CURVATURE * length) + NOISE * tolerance / length;
            if (slopeError < point.slopeError) {
                point.slopeError = slopeError;
                slope = (growth - lastGrowth) / (variable - before);
            }
            lastGrowth = growth;
            if (chords == null) {
                chords = new RegulaFalsi(1, point.growth, variable, growth);
            } else {
                chords.accept(variable, growth);
            }
            double next = chords.estimate();
            double step = Math.abs(next / variable - 1);
            if (step < CLOSING && step * Math.min(1, length) < tolerance) {
                variable = next;
                point.r0 = 1 / multiplier();
                point.slope = slope * variable / (linear ? 1 : 2);
                return false;
            } else if (!chords.isBracketed()) {
                double farthest = growth > 0 ? variable / BOLDEST : variable * BOLDEST;
                next = (next - variable) * (farthest - next) > 0 ? next : farthest;
            }
            variable = next;
            point.r0 = multiplier() > EXTREME ? 0 : point.r0;
            return multiplier() * EXTREME < 1 ? fails(NextGeneration.Fault.NO_END.reason) : multiplier() <= EXTREME;
        }

        private double multiplier() {
            return linear ? variable : variable * variable;
        }

        private boolean fails(String reason) {
            point.fault = reason;
            return false;
        }
    }
}
