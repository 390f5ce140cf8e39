package episweep.numerics.jump.simulation;

import java.util.function.DoubleFunction;

/** Integrates some smooth functions of time together, by the Gauss–Lobatto rule of four points. For one use. */
final class LobattoRule {
    private static final double INNER_NODE = (1 - 1 / Math.sqrt(5)) / 2;

    /** The error allowed, as a share of the largest value met times the length. It is far below any job's tolerance. */
    private static final double TOLERANCE = 1e-10;

    /** Halving a piece this often reaches the spacing of doubles. */
    private static final int DEEPEST = 50;

    private final DoubleFunction<double[]> functions;
    private final double[] largest;

    /** The functions give {@code size} values at each time. */
    LobattoRule(DoubleFunction<double[]> functions, int size) {
        this.functions = functions;
        largest = new double[size];
    }

    /** One application of the rule, which is exact up to the fifth degree. */
    double[] once(double from, double to) {
        double[] areas = new double[largest.length];
        double length = to - from;
        add(from, length / 12, areas);
        add(from + INNER_NODE * length, length * 5 / 12, areas);
        add(to - INNER_NODE * length, length * 5 / 12, areas);
        // A function may jump at the very end.
        add(Math.max(from, Math.nextDown(to)), length / 12, areas);
        return areas;
    }

    /** Halves the interval wherever that changes the result. */
    double[] adaptive(double from, double to) {
        return refined(from, to, once(from, to), 0);
    }

    private double[] refined(double from, double to, double[] whole, int depth) {
        double middle = from + (to - from) / 2;
        double[] left = once(from, middle);
        double[] right = once(middle, to);
        boolean rough = false;
        for (int k = 0; k < whole.length; k++) {
            rough |= Math.abs(left[k] + right[k] - whole[k]) > TOLERANCE * largest[k] * (to - from);
        }
        if (rough && depth < DEEPEST) {
            left = refined(from, middle, left, depth + 1);
            right = refined(middle, to, right, depth + 1);
        }
        for (int k = 0; k < whole.length; k++) {
            left[k] += right[k];
        }
        return left;
    }

    private void add(double time, double weight, double[] areas) {
        double[] values = functions.apply(time);
        for (int k = 0; k < areas.length; k++) {
            areas[k] += weight * values[k];
            largest[k] = Math.max(largest[k], Math.abs(values[k]));
        }
    }
}
