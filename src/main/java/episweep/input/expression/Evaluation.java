package episweep.input.expression;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * The interpreter of formulas. It lays them out in arrays once, and then evaluates them at any number of points. What
 * runs for every point of a sweep is compiled instead. For one thread.
 */
public final class Evaluation {
    /** The error allowed for in a sum, relative to its terms: that of about a hundred roundings. */
    private static final double RELATIVE_ROUNDING = 1e-14;

    /** What an operation gives. The ordinary arithmetic is {@link Op#apply}. */
    public interface Arithmetic {
        double apply(Op op, double a, double b, double c);
    }

    private final Arithmetic arithmetic;

    /** For each node, in post-order: its operation, the nodes of its arguments, and its latest value. */
    private final Op[] ops;

    private final int[][] args;
    private final double[] values;

    /** For each node, the coordinate of a point that gives its value, or -1. */
    private final int[] coordinates;

    private final int[] results;

    /** A formula that uses only these names, which are the coordinates of a point. */
    public Evaluation(Expr formula, List<String> names) {
        this(List.of(formula), names, other -> Double.NaN, Op::apply);
    }

    /** The {@code names} are the coordinates of a point; time and the other symbols keep their {@code fixed} values. */
    public Evaluation(List<Expr> formulas, List<String> names, ToDoubleFunction<Expr> fixed, Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        List<Expr> nodes = Expr.postOrder(formulas);
        Map<Expr, Integer> positions = new HashMap<>();
        ops = new Op[nodes.size()];
        args = new int[nodes.size()][];
        values = new double[nodes.size()];
        coordinates = new int[nodes.size()];
        for (int k = 0; k < ops.length; k++) {
            Expr node = nodes.get(k);
            positions.put(node, k);
            ops[k] = node.op();
            args[k] = node.args().stream().mapToInt(positions::get).toArray();
            coordinates[k] = ops[k] == Op.SYMBOL ? names.indexOf(node.name()) : -1;
            boolean isFixed = ops[k] == Op.TIME || (ops[k] == Op.SYMBOL && coordinates[k] < 0);
            values[k] = isFixed ? fixed.applyAsDouble(node) : node.value();
        }
        results = formulas.stream().mapToInt(positions::get).toArray();
    }

    /** A formula with a value for time and for every name, so that a point has no coordinates. */
    public static Evaluation of(Expr formula, double time, ToDoubleFunction<String> values) {
        ToDoubleFunction<Expr> fixed = input -> input.op() == Op.TIME ? time : values.applyAsDouble(input.name());
        return new Evaluation(List.of(formula), List.of(), fixed, Op::apply);
    }

    /** How many operations one evaluation takes. */
    public int size() {
        return ops.length;
    }

    /** The value of the first formula. */
    public double at(double... point) {
        return allAt(point)[0];
    }

    /** The value of every formula. */
    public double[] allAt(double... point) {
        for (int k = 0; k < ops.length; k++) {
            int[] from = args[k];
            if (from.length > 0) {
                int last = from.length - 1;
                values[k] =
                        arithmetic.apply(ops[k], values[from[0]], values[from[Math.min(1, last)]], values[from[last]]);
            } else if (coordinates[k] >= 0) {
                values[k] = point[coordinates[k]];
            }
        }
        return Arrays.stream(results).mapToDouble(node -> values[node]).toArray();
    }

    /** How far rounding may have moved the latest value of {@link #at}: 1 - 0.9 - 0.1 is a little below 0. */
    public double rounding() {
        double largest = 0;
        for (int k = 0; k < ops.length; k++) {
            if (ops[k] == Op.ADD || ops[k] == Op.SUBTRACT) {
                largest = Math.max(largest, Math.abs(values[args[k][0]]));
            } else if (k == results[0] && args[k].length > 0) {
                largest = Math.max(largest, Math.abs(values[k]));
            }
        }
        return Double.isFinite(largest) ? RELATIVE_ROUNDING * largest : 0;
    }
}
