package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.equilibrium.EquationForm;
import episweep.numerics.continuation.Continuation;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.ImplicitCurve;
import episweep.numerics.continuation.TestValue;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The endemic equilibria on one face of the non-negative states, where some infected are present and the others are 0. */
final class EndemicCurve extends ImplicitCurve {
    /** A heading this small means that the parameter has stopped changing, to well within the promised accuracy. */
    static final double STALLED = 1e-9;

    /** A step at least this long, in weights, shows a stalled parameter to be more than a flat fold. */
    private static final double LONG_STEP = 0.03;

    /** The step of the difference quotient by the parameter, in weights. It gives only the tangent and a Newton step. */
    private static final double DIFFERENCE = 1e-6;

    /** An uninfected compartment below this share of the population is measured as if it had that size. */
    private static final double SMALL = 1e-3;

    private static final int MOST_STEPS = 40_000;

    /** The infected that are not empty. */
    final BitSet present;

    /** The compartments that may be non-empty. */
    final int[] members;

    private final GridLine line;
    private final EquationForm form;
    private final boolean simple;
    private final int[] infected;
    private final List<int[]> residents;

    /** For each strain that is absent, those who invade with it. */
    private @Nullable Map<BitSet, int[]> invaders;

    private final double[] beside;

    /** {@code simple} says that the model is known to have one smooth branch, so that steps may be long. */
    EndemicCurve(GridLine line, EquationForm form, BitSet present, boolean simple) {
        super(
                IntStream.rangeClosed(0, line.family.size)
                        .filter(i -> i == line.family.size
                                || present.get(i)
                                || (form.live().get(i) && !line.family.infected.get(i)))
                        .toArray(),
                line.model.newton);
        this.line = line;
        this.form = form;
        this.present = present;
        this.simple = simple;
        members = Arrays.copyOf(unknowns, unknowns.length - 1);
        infected = Vectors.indices(present);
        residents = form.strains().stream()
                .filter(present::intersects)
                .map(Vectors::indices)
                .toList();
        beside = new double[members.length];
    }

    /** What follows this curve between two values of the parameter. */
    Continuation continuation(double low, double high) {
        return new Continuation(this, low, high, straightness(), MOST_STEPS);
    }

    /** The infected count relative to their strain, for a trace of them is a branch's whole beginning. */
    @Override
    protected void weigh(double[] position, double[] weights) {
        double scale = line.model.scale(position);
        double infection = Vectors.norm(position, infected);
        for (int i : members) {
            weights[i] = Math.abs(position[i]) + (present.get(i) ? 0.01 * infection : SMALL * scale);
        }
        for (int[] strain : residents) {
            double own = Vectors.norm(position, strain);
            for (int i : strain) {
                weights[i] = Math.abs(position[i]) + 0.01 * own;
            }
        }
        weights[parameter] = line.family.weight(position[parameter]);
    }

    @Override
    protected boolean linearize(double[] position, double[] residual, double[] jacobian, boolean withParameter) {
        double value = position[parameter];
        // Towards the middle, since the model may end where the range does.
        double middle = line.family.axis.lowest() + line.family.range() / 2;
        double other = value + Math.copySign(DIFFERENCE * line.family.weight(value), middle - value);
        ModelAtPoint model = line.model;
        if (withParameter) {
            if (!moveTo(other)) {
                return false;
            }
            model.evaluateRates(position);
            model.copyEquations(unknowns, members.length, model.totals, position, model.initial, beside, jacobian);
        }
        if (!moveTo(value)) {
            return false;
        }
        model.linearize(position);
        model.copyEquations(unknowns, members.length, model.totals, position, model.initial, residual, jacobian);
        for (int r = 0; withParameter && r < members.length; r++) {
            jacobian[r * unknowns.length + members.length] = (beside[r] - residual[r]) / (other - value);
        }
        return true;
    }

    /** The roots are those of the members alone: the others' could start no cycle that is not negative. */
    @Override
    protected @Nullable List<TestValue> tests(double[] position) {
        line.moveTo(position[parameter]);
        double[] jacobian = line.model.evaluateJacobian(position);
        if (invaders == null) {
            invaders = findInvaders(jacobian);
        }
        List<TestValue> tests = new ArrayList<>();
        invaders.forEach((strain, group) -> tests.add(line.roots.invasion(jacobian, strain, group)));
        List<ConservedTotal> totals = line.model.totals.stream()
                .filter(total -> Arrays.binarySearch(members, total.keeper()) >= 0)
                .toList();
        List<RelativeRoot> roots = line.roots.of(position, line.model.parameters, jacobian, members, totals);
        if (roots == null) {
            return null;
        }
        tests.addAll(roots);
        return tests;
    }

    /** No strain may vanish in one step. A trace of one may grow by much, for the branch is straight there. */
    @Override
    protected double longestStep(CurvePoint point) {
        double heading = Math.abs(point.heading());
        double growth = heading < 1e-5 ? 1000 : heading < 1e-2 ? 30 : 8;
        double length = line.family.axis.isLog()
                ? Double.POSITIVE_INFINITY
                : line.family.range() / (simple ? 2 : 16) / Math.abs(point.tangent()[parameter]);
        for (int i : unknowns) {
            boolean growing = point.tangent()[i] * point.coordinate(i) >= 0;
            double allowed = !growing ? 0.8 : i == parameter ? 6 * straightness() : growth;
            length = Math.min(length, allowed / Math.abs(point.speed(i)));
        }
        return length;
    }

    @Override
    protected boolean endsAt(CurvePoint before, CurvePoint point, double length) {
        return Math.abs(before.heading()) < STALLED && Math.abs(point.heading()) < STALLED && length > LONG_STEP;
    }

    /** Holding the parameter is cheapest, and an infected compartment keeps its digits however small it is. */
    @Override
    protected double preference(int coordinate) {
        return coordinate == parameter ? 3 : present.get(coordinate) ? 1.5 : 1;
    }

    @Override
    protected boolean isNonNegative(int coordinate) {
        return coordinate != parameter && !line.family.isSigned(coordinate);
    }

    @Override
    protected boolean isSingularAtZero(int coordinate) {
        return present.get(coordinate);
    }

    /** The sign of the bordered determinant, up to a constant: the heading times the signs of the real roots. */
    @Override
    protected int orientation(CurvePoint point) {
        int sign = (int) Math.signum(point.heading());
        for (TestValue test : point.tests()) {
            if (test instanceof RelativeRoot root && root.frequency() == 0) {
                sign *= !root.isCertain() ? 0 : root.growth() > 0 ? -1 : 1;
            }
        }
        return sign;
    }

    private double straightness() {
        return simple ? 0.5 : 0.15;
    }

    private boolean moveTo(double value) {
        return line.moveTo(value)
                && line.model.totals.size() == form.keepers().cardinality()
                && line.model.isInShares() == form.inShares();
    }

    /** Who invades with a strain depends on the residents: those infected with both spread it too. */
    private Map<BitSet, int[]> findInvaders(double[] jacobian) {
        Map<BitSet, int[]> found = new LinkedHashMap<>();
        List<BitSet> absent = form.strains().stream()
                .filter(strain -> !strain.intersects(present))
                .toList();
        if (absent.isEmpty()) {
            return found;
        }
        List<BitSet> edges = line.model.epidemic.noEdges();
        for (int i = 0; i < parameter; i++) {
            for (int j : line.model.infected) {
                edges.get(i).set(j, !present.get(i) && !present.get(j) && jacobian[i * parameter + j] != 0);
            }
        }
        List<int[]> blocks = StrongComponents.of(edges);
        for (BitSet strain : absent) {
            int[] group = blocks.stream()
                    .filter(block -> Arrays.stream(block).anyMatch(strain::get))
                    .flatMapToInt(Arrays::stream)
                    .sorted()
                    .toArray();
            if (found.values().stream().noneMatch(known -> Arrays.equals(known, group))) {
                found.put(strain, group);
            }
        }
        return found;
    }
}
