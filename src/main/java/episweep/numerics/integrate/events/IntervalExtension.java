package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.List;

/**
 * Bounds on a formula over an interval of time, by interval arithmetic. It rounds as the formula does and not outwards,
 * so on a single time the bounds are the formula's own value. For one thread.
 */
public final class IntervalExtension {
    /** The formula's nodes, each after its arguments, with the bounds of each. */
    private final Expr[] nodes;

    private final int[][] args;
    private final int[] parameterIndex;
    private final double[] low;
    private final double[] high;

    public IntervalExtension(Expr formula, List<Expr> parameters) {
        List<Expr> order = Expr.postOrder(List.of(formula));
        nodes = order.toArray(Expr[]::new);
        args = order.stream()
                .map(node -> node.args().stream().mapToInt(order::indexOf).toArray())
                .toArray(int[][]::new);
        parameterIndex = order.stream().mapToInt(parameters::indexOf).toArray();
        low = order.stream().mapToDouble(Expr::value).toArray();
        high = low.clone();
    }

    /** Sets the parameters, and says whether any that the formula reads has changed. */
    public boolean setParameters(double[] parameters) {
        boolean changed = false;
        for (int k = 0; k < nodes.length; k++) {
            if (parameterIndex[k] >= 0 && low[k] != parameters[parameterIndex[k]]) {
                low[k] = parameters[parameterIndex[k]];
                high[k] = low[k];
                changed = true;
            }
        }
        return changed;
    }

    /** The formula, which is the last of its nodes. */
    Expr formula() {
        return nodes[nodes.length - 1];
    }

    /** The one value that the formula certainly has at all these times, or NaN. */
    double constantValue(double from, double to) {
        enclose(from, to);
        return isPoint(nodes.length - 1) ? low() : Double.NaN;
    }

    /** The lower bound that {@link #enclose} found. */
    public double low() {
        return low[nodes.length - 1];
    }

    public double high() {
        return high[nodes.length - 1];
    }

    /** Bounds the formula over these times. */
    public void enclose(double from, double to) {
        for (int k = 0; k < nodes.length; k++) {
            if (nodes[k].op() == Op.TIME) {
                low[k] = from;
                high[k] = to;
            } else if (args[k].length > 0) {
                enclose(k, nodes[k].op(), args[k][0], args[k][Math.min(1, args[k].length - 1)]);
            }
        }
    }

    /** Bounds node k from the bounds of its first two arguments, nodes a and b. */
    private void enclose(int k, Op op, int a, int b) {
        int c = args[k][args[k].length - 1];
        if (isPoint(a) && isPoint(b) && isPoint(c)) {
            low[k] = op.apply(low[a], low[b], low[c]);
            high[k] = low[k];
            return;
        }
        switch (op) {
            case IF -> {
                low[k] = isPoint(a) ? low[low[a] != 0 ? b : c] : Math.min(low[b], low[c]);
                high[k] = isPoint(a) ? high[low[a] != 0 ? b : c] : Math.max(high[b], high[c]);
                return;
            }
            case ENTRY -> {
                corners(k, op, a, b);
                for (double position = low[b] + 1; position < high[b]; position++) {
                    include(k, op.apply(low[a], position, 0));
                }
            }
            case SIN, COS -> {
                corners(k, op, a, a);
                double top = op == Op.SIN ? Math.PI / 2 : 0;
                high[k] = meets(a, top) ? 1 : high[k];
                low[k] = meets(a, top + Math.PI) ? -1 : low[k];
            }
            case EQUAL, NOT_EQUAL -> {
                corners(k, op, a, b);
                include(k, high[a] < low[b] || high[b] < low[a] ? low[k] : 1 - low[k]);
            }
            default -> {
                // Every other operation is monotone in each argument on either side of zero.
                corners(k, op, a, b);
                if (straddlesZero(a)) {
                    include(k, op.apply(0, low[b], 0));
                    include(k, op.apply(0, high[b], 0));
                }
                if ((op == Op.DIVIDE && low[b] <= 0 && high[b] >= 0)
                        || (op == Op.POWER && straddlesZero(a) && low[b] < 0)) {
                    include(k, Double.NaN);
                }
            }
        }
        if (Double.isNaN(low[k]) || Double.isNaN(high[k])) {
            boolean undefinedThroughout =
                    (op == Op.SQRT || op == Op.LOG || op == Op.LOG10 || op == Op.LOGBASE) && high[a] < 0;
            if (!undefinedThroughout && !Double.isNaN(low[a]) && !Double.isNaN(low[b])) {
                low[k] = Double.NEGATIVE_INFINITY;
                high[k] = Double.POSITIVE_INFINITY;
            }
        }
    }

    private void corners(int k, Op op, int a, int b) {
        low[k] = op.apply(low[a], low[b], 0);
        high[k] = low[k];
        include(k, op.apply(high[a], high[b], 0));
        if (op.arity() == 2) {
            include(k, op.apply(low[a], high[b], 0));
            include(k, op.apply(high[a], low[b], 0));
        }
    }

    private void include(int k, double value) {
        low[k] = Math.min(low[k], value);
        high[k] = Math.max(high[k], value);
    }

    private boolean isPoint(int k) {
        return low[k] == high[k];
    }

    private boolean straddlesZero(int k) {
        return low[k] < 0 && high[k] > 0;
    }

    /** Whether an interval holds the angle, give or take whole turns. */
    private boolean meets(int k, double angle) {
        return Math.ceil((low[k] - angle) / (2 * Math.PI)) <= Math.floor((high[k] - angle) / (2 * Math.PI));
    }
}
