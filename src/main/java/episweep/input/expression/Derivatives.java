package episweep.input.expression;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Symbolic differentiation. At a kink or a jump, the derivative is that of the side the value comes from. */
public final class Derivatives {
    private Derivatives() {}

    /** The partial derivative of each formula. A delayed value is a variable apart from the present one. */
    public static List<Expr> of(List<Expr> formulas, Expr variable) {
        return Expr.rewrite(formulas, (Expr node, List<Expr> slopes) -> {
            if (node.equals(variable)) {
                return Expr.ONE;
            }
            return slopes.stream().allMatch(slope -> slope.is(0)) ? Expr.ZERO : chain(node, slopes);
        });
    }

    /** The Jacobian, row after row: entry {@code i * variables.size() + j} is formula i by variable j. */
    public static List<Expr> jacobian(List<Expr> formulas, List<Expr> variables) {
        Map<Expr, Integer> columns = new HashMap<>();
        variables.forEach(variable -> columns.putIfAbsent(variable, columns.size()));
        List<Gradient> rows = Expr.rewrite(
                formulas, (Expr node, List<Gradient> parts) -> gradient(node, parts, columns.getOrDefault(node, -1)));
        int[] columnOf = variables.stream().mapToInt(columns::get).toArray();
        Expr[] entries = new Expr[formulas.size() * columnOf.length];
        Expr[] dense = new Expr[columns.size()];
        for (int i = 0; i < rows.size(); i++) {
            Gradient row = rows.get(i);
            Arrays.fill(dense, Expr.ZERO);
            for (int k = 0; k < row.count; k++) {
                dense[row.columns[k]] = row.slopes[k];
            }
            for (int j = 0; j < columnOf.length; j++) {
                entries[i * columnOf.length + j] = dense[columnOf[j]];
            }
        }
        return List.of(entries);
    }

    /** The derivatives of one node that are not 0, by ascending column. So one walk of the formulas serves all columns. */
    private static final class Gradient {
        final int[] columns;
        final Expr[] slopes;
        int count;

        Gradient(int capacity) {
            columns = new int[capacity];
            slopes = new Expr[capacity];
        }

        void add(int column, Expr slope) {
            if (!slope.is(0)) {
                columns[count] = column;
                slopes[count++] = slope;
            }
        }

        int columnAt(int position) {
            return position < count ? columns[position] : Integer.MAX_VALUE;
        }
    }

    /** Merges the gradients of a node's arguments. {@code own} is its column if it is itself a variable, and else −1. */
    private static Gradient gradient(Expr node, List<Gradient> parts, int own) {
        if (own >= 0) {
            // A variable is a symbol or a delayed value, and neither has a slope by any other.
            Gradient unit = new Gradient(1);
            unit.add(own, Expr.ONE);
            return unit;
        }
        int capacity = 0;
        for (Gradient part : parts) {
            capacity += part.count;
        }
        Gradient merged = new Gradient(capacity);
        int[] next = new int[parts.size()];
        Expr[] slopes = new Expr[parts.size()];
        List<Expr> view = Arrays.asList(slopes);
        while (true) {
            int column = Integer.MAX_VALUE;
            for (int a = 0; a < next.length; a++) {
                column = Math.min(column, parts.get(a).columnAt(next[a]));
            }
            if (column == Integer.MAX_VALUE) {
                return merged;
            }
            for (int a = 0; a < next.length; a++) {
                Gradient part = parts.get(a);
                slopes[a] = part.columnAt(next[a]) == column ? part.slopes[next[a]++] : Expr.ZERO;
            }
            merged.add(column, node.op() == Op.ADD && slopes[1].is(0) ? slopes[0] : chain(node, view));
        }
    }

    private static Expr chain(Expr node, List<Expr> slopes) {
        int last = slopes.size() - 1;
        Expr a = node.arg(0);
        Expr b = node.arg(Math.min(1, last));
        Expr da = slopes.get(0);
        Expr db = slopes.get(Math.min(1, last));
        return switch (node.op()) {
            case ADD -> da.plus(db);
            case SUBTRACT -> da.minus(db);
            case MULTIPLY -> da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(node.times(db)).over(b);
            case POWER ->
                b.times(a.apply(Op.POWER, b.minus(Expr.ONE)))
                        .times(da)
                        .plus(timesLog(node, a).times(db));
            case NEGATE -> da.negated();
            case EXP -> node.times(da);
            case LOG -> da.over(a);
            case LOG10 -> da.over(a.times(Expr.constant(10).apply(Op.LOG)));
            case LOGBASE -> da.over(a).minus(node.times(db).over(b)).over(b.apply(Op.LOG));
            case SQRT -> da.over(node.times(2));
            case NTHROOT ->
                da.over(b.times(node.apply(Op.POWER, b.minus(Expr.ONE))))
                        .minus(timesLog(node, node.apply(Op.ABS)).times(db).over(b));
            case ABS -> Expr.choose(a.apply(Op.LESS, Expr.ZERO), da.negated(), da);
            case SIN -> a.apply(Op.COS).times(da);
            case COS -> a.apply(Op.SIN).times(da).negated();
            case TANH -> Expr.ONE.minus(node.times(node)).times(da);
            case ATAN -> da.over(Expr.ONE.plus(a.times(a)));
            // On a tie, the side that holds once the variable grows: max(0, I) has slope 1 at I = 0.
            case MIN -> tied(a, b, da.apply(Op.MIN, db), Expr.choose(a.apply(Op.LESS, b), da, db));
            case MAX -> tied(a, b, da.apply(Op.MAX, db), Expr.choose(a.apply(Op.GREATER, b), da, db));
            case MOD -> da.minus(db.times(a.over(b).apply(Op.FLOOR)));
            case IF -> Expr.choose(a, db, slopes.get(last));
            case FMA -> da.times(b).plus(a.times(db)).plus(slopes.get(last));
            default -> Expr.ZERO;
        };
    }

    /** power·log(x), with its limit of 0 where the power of x is 0. */
    private static Expr timesLog(Expr power, Expr x) {
        return Expr.choose(power.apply(Op.EQUAL, Expr.ZERO), Expr.ZERO, power.times(x.apply(Op.LOG)));
    }

    private static Expr tied(Expr a, Expr b, Expr then, Expr otherwise) {
        return Expr.choose(a.apply(Op.EQUAL, b), then, otherwise);
    }
}
