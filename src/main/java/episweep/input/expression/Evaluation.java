package episweep.input.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A constant formula laid out in arrays, to be evaluated at many points along with a bound on its rounding. */
public final class Evaluation {
    private static final double ROUNDING = 1e-14;

    private final Op[] ops;
    private final int[][] args;
    private final int[] inputs;
    private final double[] values;
    private double largest;

    /** The formula may use only these names, and neither time nor a delay. */
    public Evaluation(Expr formula, List<String> names) {
        List<Expr> nodes = Expr.postOrder(List.of(formula));
        Map<Expr, Integer> positions = new HashMap<>();
        nodes.forEach(node -> positions.put(node, positions.size()));
        ops = nodes.stream().map(Expr::op).toArray(Op[]::new);
        args = nodes.stream()
                .map(node -> node.args().stream()
                        .mapToInt(arg -> Objects.requireNonNull(positions.get(arg)))
                        .toArray())
                .toArray(int[][]::new);
        inputs = nodes.stream()
                .mapToInt(node -> node.op() == Op.SYMBOL ? names.indexOf(node.name()) : -1)
                .toArray();
        values = nodes.stream().mapToDouble(Expr::value).toArray();
    }

    /** How many operations one evaluation takes. */
    public int size() {
        return ops.length;
    }

    public double at(double... point) {
        largest = 0;
        for (int k = 0; k < ops.length; k++) {
            int[] from = args[k];
            if (from.length > 0) {
                values[k] = ops[k].apply(
                        values[from[0]], values[from[Math.min(1, from.length - 1)]], values[from[from.length - 1]]);
                boolean sum = ops[k] == Op.ADD || ops[k] == Op.SUBTRACT;
                largest = Math.max(
                        largest, sum ? Math.abs(values[from[0]]) : k == ops.length - 1 ? Math.abs(values[k]) : 0);
            } else if (inputs[k] >= 0) {
                values[k] = point[inputs[k]];
            }
        }
        return values[values.length - 1];
    }

    /** How far rounding may have moved the last value: 1 - 0.9 - 0.1 is a little below 0. */
    public double rounding() {
        return Double.isFinite(largest) ? ROUNDING * largest : 0;
    }
}
