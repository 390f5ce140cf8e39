package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.input.model.Model;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.DoublePredicate;

/** R0 as a function of one parameter, with all that is derived from it following. */
final class Response {
    private static final double STEP = 0x1p-12;
    private static final int DECADES = 9;
    private static final int STEPS_IN_DECADE = 8;
    private static final int STEPS_IN_RANGE = 32;

    final Model.Parameter parameter;
    final double value;

    private final Parameterization setup;
    private final DiseaseFreeState calm;
    private final double r0;

    Response(Setting setting, int index, DiseaseFreeState calm) {
        parameter = setting.model.parameters().get(index);
        value = setting.start.parameters()[index];
        setup = new Parameterization(setting.model, List.of(parameter.name()));
        this.calm = calm;
        r0 = at(value);
    }

    /** Whether R0 changes with the parameter, near its value or far from it. */
    boolean matters() {
        double size = value == 0 ? 1 : Math.abs(value);
        return List.of(STEP, -STEP, 0.5, -0.5, 1e3).stream()
                .map(shift -> at(value + shift * size))
                .anyMatch(other -> Math.abs(other - r0) > 1e-12 * r0);
    }

    /** By differences of third order, from each side that has an R0. NaN at a kink or a jump. */
    double elasticity() {
        if (value == 0 && r0 > 0) {
            return 0;
        }
        double up = slope(STEP);
        double down = slope(-STEP);
        double slope = Double.isNaN(up) ? down : Double.isNaN(down) ? up : (up + down) / 2;
        return Math.abs(up - down) > tolerance(slope) ? Double.NaN : Math.rint(slope * 1e9) / 1e9 + 0.0;
    }

    /** Where R0 crosses 1 within the parameter's bounds. One with no lower bound keeps its sign. */
    List<Double> thresholds() {
        List<Double> found = new ArrayList<>();
        double last = Double.NaN;
        double lastExcess = Double.NaN;
        for (double next : grid()) {
            double excess = at(next) - 1;
            if (!Double.isNaN(last) && Double.isNaN(lastExcess) != Double.isNaN(excess)) {
                double inside = Double.isNaN(excess) ? last : next;
                cross(inside, edge(inside, Double.isNaN(excess) ? next : last, x -> !Double.isNaN(at(x))), found);
            } else if (lastExcess > 0 != excess > 0) {
                cross(last, next, found);
            }
            last = next;
            lastExcess = excess;
        }
        return found.stream().distinct().toList();
    }

    private void cross(double from, double to, List<Double> found) {
        boolean above = at(from) > 1;
        if (above != at(to) > 1) {
            double root = edge(from, to, x -> at(x) > 1 == above);
            // A jump or a pole changes sides too.
            if (Math.abs(at(root) - 1) < 1e-6) {
                found.add(new BigDecimal(root).round(new MathContext(13)).doubleValue());
            }
        }
    }

    /** The last point from {@code inside} towards {@code outside} that passes a test, by bisection. */
    private static double edge(double inside, double outside, DoublePredicate test) {
        double good = inside;
        double bad = outside;
        for (int halving = 0; halving < 52; halving++) {
            double middle = (good + bad) / 2;
            if (test.test(middle)) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return good;
    }

    private SortedSet<Double> grid() {
        double low = Double.isFinite(parameter.min()) || value < 0 ? parameter.min() : 0;
        double high = Double.isFinite(parameter.max()) || value >= 0 ? parameter.max() : 0;
        double size = value == 0 ? 1 : Math.abs(value);
        TreeSet<Double> grid = new TreeSet<>(List.of(low, high, 0.0));
        for (int k = -DECADES * STEPS_IN_DECADE; k <= DECADES * STEPS_IN_DECADE; k++) {
            if (Math.abs(k) <= 2 * STEPS_IN_DECADE || k % STEPS_IN_DECADE == 0) {
                double distance = size * StrictMath.pow(10, (double) k / STEPS_IN_DECADE);
                grid.addAll(List.of(distance, -distance));
            }
        }
        for (int k = 1; k < STEPS_IN_RANGE; k++) {
            grid.add(low + (high - low) * k / STEPS_IN_RANGE);
        }
        grid.removeIf(x -> !Double.isFinite(x) || x < low || x > high);
        return grid;
    }

    /** The slope of R0/r0 in p/value from one side; NaN unless two steps agree on it. */
    private double slope(double step) {
        double coarse = difference(step);
        double fine = difference(step / 2);
        if (Math.abs(coarse - fine) > tolerance(fine)) {
            return Math.abs(step) > 0x1p-24 ? slope(step / 16) : Double.NaN;
        }
        return fine;
    }

    private double difference(double step) {
        double first = at(value * (1 + step)) - r0;
        double second = at(value * (1 + 2 * step)) - r0;
        double third = at(value * (1 + 3 * step)) - r0;
        return (18 * first - 9 * second + 2 * third) / (6 * step * r0);
    }

    private static double tolerance(double slope) {
        return 1e-7 * Math.max(1, Math.abs(slope));
    }

    private double at(double x) {
        Budget.check();
        ParameterPoint start = setup.at(new double[] {x});
        return start.fault().isEmpty() ? calm.reproductionNumber(start.parameters(), start.initial()) : Double.NaN;
    }
}
