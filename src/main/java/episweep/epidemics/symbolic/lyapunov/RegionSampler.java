package episweep.epidemics.symbolic.lyapunov;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Polytope;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Draws states of a region, near an equilibrium and far from it, and looks for one at which a function grows. */
final class RegionSampler {
    /** A function's rate, beside the flows that make it up, may be this much above 0 by rounding alone. */
    private static final double ROUNDING = 1e-11;

    /** The same rate must somewhere be this far below 0, or the function may be a constant of the motion. */
    private static final double CLEAR_FALL = 1e-6;

    /** Scaling a state onto a constraint meets it only to a few roundings, relatively. */
    private static final double CONSTRAINT_TOLERANCE = 1e-14;

    /** A compartment with no bound is drawn up to this many times the equilibrium's whole population. */
    private static final double UNBOUNDED_RANGE = 1e3;

    /** A logarithmic draw reaches this many decades below a compartment's bound. */
    private static final double DECADES = 8;

    private static final int MOST_RESCALINGS = 50;

    private enum Draw {
        NEAR_CENTRE,
        LOGARITHMIC,
        PARTLY_LOGARITHMIC,
        UNIFORM
    }

    /** Draws near the equilibrium, where a wrong weight shows first, are twice as common as each other kind. */
    private static final List<Draw> DRAWS =
            List.of(Draw.NEAR_CENTRE, Draw.LOGARITHMIC, Draw.PARTLY_LOGARITHMIC, Draw.UNIFORM, Draw.NEAR_CENTRE);

    private final List<Integer> live;
    private final double[] centre;
    private final List<RoundedConstraint> constraints = new ArrayList<>();
    private final UnaryOperator<double[]> rates;
    private final UnaryOperator<double[]> jacobianDiagonal;
    private final double[] highest;
    private final SplittableRandom random = new SplittableRandom(1);

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record RoundedConstraint(int[] members, double[] weights, boolean equal, double limit) {
        double sum(double[] state) {
            double sum = 0;
            for (int i : members) {
                sum += weights[i] * state[i];
            }
            return sum;
        }

        boolean admits(double[] state) {
            double excess = sum(state) - limit;
            return (equal ? Math.abs(excess) : excess) <= CONSTRAINT_TOLERANCE * Math.abs(limit);
        }
    }

    /** The partial derivatives of a function of the state. */
    interface Gradient {
        double at(int compartment, double[] state);
    }

    RegionSampler(NumericalAnalysis numerical, Polytope region, double[] equilibrium) {
        SymbolicModel model = numerical.model;
        live = numerical.live;
        centre = SymbolicModel.withEmptyAccumulators(equilibrium);
        List<Expr> formulas = Epidemic.withoutDelays(model.source.rates());
        rates = model.compile(formulas);
        jacobianDiagonal =
                model.compile(Lists.tabulate(model.size(), i -> formulas.get(i).derivative(model.state.get(i))));
        for (LinearConstraint each : region.constraints()) {
            int[] members = each.members().stream().mapToInt(Integer::intValue).toArray();
            double[] weights =
                    each.weights().stream().mapToDouble(Rational::toDouble).toArray();
            constraints.add(
                    0,
                    new RoundedConstraint(
                            members, weights, each.equal(), each.limit().toDouble()));
        }
        double population = live.stream().mapToDouble(i -> Math.abs(centre[i])).sum();
        double unbounded = UNBOUNDED_RANGE * (population > 0 ? population : 1);
        highest = new double[centre.length];
        Arrays.setAll(highest, i -> region.upperBound(i).map(Rational::toDouble).orElse(unbounded));
    }

    /**
     * Whether a function fell somewhere and rose nowhere, among the states that pass a test. After the drawn points, a
     * fifth as many climb from the worst. At least one draw in twenty must have been of use.
     */
    boolean decreases(int points, Gradient gradient, Predicate<double[]> relevant) {
        double[] worst = centre;
        DoubleSummaryStatistics growths = new DoubleSummaryStatistics();
        for (int k = 0; k < points + points / 5; k++) {
            WorkLimit.checkTime();
            Optional<double[]> state = (k < points ? draw(i -> true) : scaleIntoRegion(near(worst))).filter(relevant);
            if (state.isPresent()) {
                double growth = relativeGrowth(gradient, state.get());
                if (!(growth <= ROUNDING)) {
                    return false;
                }
                worst = growth > growths.getMax() ? state.get() : worst;
                growths.accept(growth);
            }
        }
        return growths.getMin() < -CLEAR_FALL && growths.getCount() >= points / 20;
    }

    /** A state of the region in which these compartments are positive and the others empty, unless the draw misses. */
    Optional<double[]> draw(IntPredicate filled) {
        Draw kind = DRAWS.get(random.nextInt(DRAWS.size()));
        double[] state = kind == Draw.NEAR_CENTRE ? near(centre) : centre.clone();
        double share = random.nextDouble();
        for (int i : live) {
            if (!filled.test(i)) {
                state[i] = 0;
            } else if (kind == Draw.LOGARITHMIC || (kind == Draw.PARTLY_LOGARITHMIC && random.nextDouble() < share)) {
                state[i] = highest[i] * StrictMath.pow(10, -DECADES * random.nextDouble() * random.nextDouble());
            } else if (kind == Draw.UNIFORM) {
                state[i] = highest[i] * share * (1 - random.nextDouble());
            } else if (state[i] <= 0) {
                state[i] = highest[i] * StrictMath.pow(10, -DECADES * random.nextDouble());
            }
        }
        return scaleIntoRegion(state);
    }

    /**
     * Moves all compartments, or up to four scattered ones, or up to four neighbours. In a large model most must stay
     * put, or the function's fall in them would hide its rise in a few.
     */
    private double[] near(double[] origin) {
        double radius = StrictMath.pow(10, 0.5 - 3 * random.nextDouble());
        double[] state = origin.clone();
        int first = random.nextInt(live.size());
        int pattern = random.nextInt(3);
        int moved = pattern == 0 ? live.size() : 1 + random.nextInt(4);
        for (int k = 0; k < moved; k++) {
            int i = live.get(pattern == 1 ? random.nextInt(live.size()) : (first + k) % live.size());
            state[i] *= StrictMath.exp(radius * random.nextDouble(-1, 1));
        }
        return state;
    }

    /** Scales the members of each broken constraint back onto it. */
    private Optional<double[]> scaleIntoRegion(double[] state) {
        for (int round = 0; round < MOST_RESCALINGS; round++) {
            Optional<RoundedConstraint> broken =
                    constraints.stream().filter(each -> !each.admits(state)).findFirst();
            if (broken.isEmpty()) {
                return Optional.of(state);
            }
            double factor = broken.get().limit / broken.get().sum(state);
            if (!(factor > 0 && Double.isFinite(factor))) {
                break;
            }
            Arrays.stream(broken.get().members).forEach(i -> state[i] *= factor);
        }
        return Optional.empty();
    }

    /** The function's rate of change, over the size of the flows that make it up. */
    private double relativeGrowth(Gradient gradient, double[] state) {
        double[] change = rates.apply(state);
        double[] turnover = jacobianDiagonal.apply(state);
        double sum = 0;
        double magnitude = 0;
        for (int i : live) {
            double slope = gradient.at(i, state);
            if (slope != 0) {
                sum += slope * change[i];
                magnitude += Math.abs(slope) * (Math.abs(change[i]) + Math.abs(turnover[i] * state[i]));
            }
        }
        return magnitude == 0 ? 0 : sum / magnitude;
    }
}
