package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the next change of a piecewise constant formula of time, to the last bit. It bisects with interval arithmetic,
 * so unlike any sampling it cannot pass over a change, however brief. For one thread.
 */
final class TimeSwitch {
    private static final int EVALUATION_BUDGET = 100_000;
    private static final int MOST_REMEMBERED = 10_000;

    private final Expr[] nodes;
    private final int[][] args;
    private final int[] parameterIndex;
    private final double[] low;
    private final double[] high;
    private final double end;

    /** Most runs of a sweep share their timetable, and a search costs as much as a hundred steps. */
    private final Map<Double, Double> remembered = new HashMap<>();

    private int evaluations;

    TimeSwitch(Expr formula, List<Expr> parameters, double end) {
        List<Expr> order = Expr.postOrder(List.of(formula));
        this.end = end;
        nodes = order.toArray(Expr[]::new);
        args = order.stream()
                .map(node -> node.args().stream().mapToInt(order::indexOf).toArray())
                .toArray(int[][]::new);
        parameterIndex = order.stream().mapToInt(parameters::indexOf).toArray();
        low = order.stream().mapToDouble(Expr::value).toArray();
        high = low.clone();
    }

    /** The first time after {@code time} with another value: infinite if none by the end, NaN if it cannot be told. */
    double next(double time, double[] parameters) {
        for (int k = 0; k < nodes.length; k++) {
            if (parameterIndex[k] >= 0 && low[k] != parameters[parameterIndex[k]]) {
                low[k] = parameters[parameterIndex[k]];
                high[k] = low[k];
                remembered.clear();
            }
        }
        if (remembered.size() > MOST_REMEMBERED) {
            remembered.clear();
        }
        return remembered.computeIfAbsent(time, from -> {
            evaluations = 0;
            enclose(from, from);
            return search(Double.doubleToLongBits(from) + 1, Double.doubleToLongBits(end), low[nodes.length - 1]);
        });
    }

    /** Non-negative doubles are ordered as their bits are, so halving the bits ends within 63 levels. */
    private double search(long first, long last, double present) {
        if (first > last) {
            return Double.POSITIVE_INFINITY;
        }
        if (++evaluations > EVALUATION_BUDGET) {
            return Double.NaN;
        }
        enclose(Double.longBitsToDouble(first), Double.longBitsToDouble(last));
        if (low[nodes.length - 1] == present && high[nodes.length - 1] == present) {
            return Double.POSITIVE_INFINITY;
        }
        if (first == last) {
            return Double.longBitsToDouble(first);
        }
        long middle = first + (last - first) / 2;
        double early = search(first, middle, present);
        return early == Double.POSITIVE_INFINITY ? search(middle + 1, last, present) : early;
    }

    private void enclose(double from, double to) {
        for (int k = 0; k < nodes.length; k++) {
            if (nodes[k].op() == Op.TIME) {
                low[k] = from;
                high[k] = to;
            } else if (args[k].length > 0) {
                enclose(k, nodes[k].op(), args[k][0], args[k][Math.min(1, args[k].length - 1)]);
            }
        }
    }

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
            boolean undefinedThroughout = (op == Op.SQRT || op == Op.LOG) && high[a] < 0;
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
