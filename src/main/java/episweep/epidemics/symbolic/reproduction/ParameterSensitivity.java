package episweep.epidemics.symbolic.reproduction;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.input.model.Model;
import episweep.numerics.roots.ScalarSearch;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** R0 as a function of one parameter. The parameters that are derived from it follow it. */
public final class ParameterSensitivity {
    /** The relative step of a difference of third order, near the fourth root of a double's rounding error. */
    private static final double STEP = 0x1p-12;

    /** Near a kink the step shrinks, but not below this, where rounding would swamp the difference. */
    private static final double LEAST_STEP = 0x1p-24;

    /** Two estimates of a smooth slope agree to this. Those that do not have a kink or a jump between them. */
    private static final double SLOPE_TOLERANCE = 1e-7;

    /** An elasticity is rounded to this many parts of 1, so that the error of the differences leaves 1 as 1. */
    private static final double ELASTICITY_PARTS = 1e9;

    /** A relative change of R0 that rounding alone can make. */
    private static final double ROUNDING = 1e-12;

    /** If R0 is farther than this from 1 where it changes sides, it has a jump or a pole there and no threshold. */
    private static final double THRESHOLD_RESIDUAL = 1e-6;

    /** The digits of a threshold that the rounding of R0 leaves alone. */
    private static final MathContext THRESHOLD_DIGITS = new MathContext(13);

    private static final int DECADES = 9;
    private static final int FINE_DECADES = 2;
    private static final int POINTS_IN_DECADE = 8;
    private static final int POINTS_IN_RANGE = 32;

    private final Model.Parameter parameter;
    private final double value;
    private final double scale;
    private final Parameterization varying;
    private final DiseaseFreeState diseaseFree;
    private final double r0;

    /**
     * What is found for one parameter p.
     *
     * @param elasticity (∂R0/∂p)·p/R0, or NaN at a kink or a jump
     * @param thresholds the values at which R0 = 1, ascending; empty if time ran out before they were sought
     */
    public record Result(String parameter, double value, double elasticity, Optional<List<Double>> thresholds) {}

    private ParameterSensitivity(SymbolicModel model, int index, DiseaseFreeState diseaseFree) {
        parameter = model.source.parameters().get(index);
        value = model.point.parameters()[index];
        scale = value == 0 ? 1 : Math.abs(value);
        varying = new Parameterization(model.source, List.of(parameter.name()));
        this.diseaseFree = diseaseFree;
        r0 = r0At(value);
    }

    /** For each of these parameters that R0 depends on. The cheap elasticities come first, and what is found in time is kept. */
    public static List<Result> of(List<String> parameters, NumericalAnalysis numerical, WorkLimit limit) {
        List<Result> found = new CopyOnWriteArrayList<>();
        limit.attempt("the elasticities and thresholds", () -> {
            DiseaseFreeState diseaseFree = numerical.newDiseaseFreeState();
            List<ParameterSensitivity> relevant = new ArrayList<>();
            List<String> all = numerical.model.source.parameterNames();
            for (String name : parameters) {
                ParameterSensitivity each = new ParameterSensitivity(numerical.model, all.indexOf(name), diseaseFree);
                if (each.changesR0()) {
                    relevant.add(each);
                    found.add(new Result(each.parameter.name(), each.value, each.elasticity(), Optional.empty()));
                }
            }
            for (int k = 0; k < relevant.size(); k++) {
                Result known = found.get(k);
                List<Double> thresholds = relevant.get(k).thresholds();
                found.set(k, new Result(known.parameter, known.value, known.elasticity, Optional.of(thresholds)));
            }
            return found;
        });
        return List.copyOf(found);
    }

    /** Whether R0 changes with the parameter, near its value or far from it. */
    private boolean changesR0() {
        return DoubleStream.of(STEP, -STEP, 0.5, -0.5, 1e3)
                .anyMatch(shift -> Math.abs(r0At(value + shift * scale) - r0) > ROUNDING * r0);
    }

    /** From each side on which there is an R0. */
    private double elasticity() {
        if (value == 0 && r0 > 0) {
            return 0;
        }
        double up = oneSidedElasticity(STEP);
        double down = oneSidedElasticity(-STEP);
        double mean = Double.isNaN(up) ? down : Double.isNaN(down) ? up : (up + down) / 2;
        return differ(up - down, mean) ? Double.NaN : Math.rint(mean * ELASTICITY_PARTS) / ELASTICITY_PARTS + 0.0;
    }

    /** NaN unless two lengths of step agree on it. */
    private double oneSidedElasticity(double step) {
        double fine = thirdOrderDifference(step / 2);
        if (differ(thirdOrderDifference(step) - fine, fine)) {
            return Math.abs(step) > LEAST_STEP ? oneSidedElasticity(step / 16) : Double.NaN;
        }
        return fine;
    }

    private double thirdOrderDifference(double step) {
        double first = r0At(value * (1 + step)) - r0;
        double second = r0At(value * (1 + 2 * step)) - r0;
        double third = r0At(value * (1 + 3 * step)) - r0;
        return (18 * first - 9 * second + 2 * third) / (6 * step * r0);
    }

    private static boolean differ(double difference, double slope) {
        return Math.abs(difference) > SLOPE_TOLERANCE * Math.max(1, Math.abs(slope));
    }

    /** Where R0 crosses 1 between neighbours of the grid, or between one of them and where R0 ceases to exist. */
    private List<Double> thresholds() {
        double[] grid = grid();
        double[] r0s = Arrays.stream(grid).map(this::r0At).toArray();
        Set<Double> found = new LinkedHashSet<>();
        for (int k = 1; k < grid.length; k++) {
            int from = Double.isNaN(r0s[k - 1]) ? k : k - 1;
            int to = Double.isNaN(r0s[k - 1]) ? k - 1 : k;
            boolean above = r0s[from] > 1;
            boolean ceases = Double.isNaN(r0s[to]) && !Double.isNaN(r0s[from]);
            double end = ceases ? lastThatPasses(x -> !Double.isNaN(r0At(x)), grid[from], grid[to]) : grid[to];
            if (above != (ceases ? r0At(end) : r0s[to]) > 1) {
                double root = lastThatPasses(x -> r0At(x) > 1 == above, grid[from], end);
                if (Math.abs(r0At(root) - 1) < THRESHOLD_RESIDUAL) {
                    found.add(new BigDecimal(root).round(THRESHOLD_DIGITS).doubleValue());
                }
            }
        }
        return List.copyOf(found);
    }

    /** The last value that passes a test on the way from one that does to one that does not, in either direction. */
    private static double lastThatPasses(DoublePredicate test, double passing, double failing) {
        double sign = Math.signum(passing - failing);
        return sign * ScalarSearch.first(x -> test.test(sign * x), sign * failing, sign * passing);
    }

    /** Even ratios about the value and even steps between the bounds. With no bound beyond 0, the sign is kept. */
    private double[] grid() {
        double low = Double.isFinite(parameter.min()) || value < 0 ? parameter.min() : 0;
        double high = Double.isFinite(parameter.max()) || value >= 0 ? parameter.max() : 0;
        DoubleStream ratios = IntStream.rangeClosed(-DECADES * POINTS_IN_DECADE, DECADES * POINTS_IN_DECADE)
                .filter(k -> Math.abs(k) <= FINE_DECADES * POINTS_IN_DECADE || k % POINTS_IN_DECADE == 0)
                .mapToDouble(k -> scale * StrictMath.pow(10, (double) k / POINTS_IN_DECADE))
                .flatMap(x -> DoubleStream.of(x, -x));
        DoubleStream steps =
                IntStream.range(1, POINTS_IN_RANGE).mapToDouble(k -> low + (high - low) * k / POINTS_IN_RANGE);
        return DoubleStream.concat(DoubleStream.of(low, high, 0), DoubleStream.concat(ratios, steps))
                .filter(x -> Double.isFinite(x) && x >= low && x <= high)
                .sorted()
                .distinct()
                .toArray();
    }

    private double r0At(double x) {
        WorkLimit.checkTime();
        ParameterPoint at = varying.at(new double[] {x});
        return at.fault().isEmpty() ? diseaseFree.reproductionNumber(at.parameters(), at.initial()) : Double.NaN;
    }
}
