package episweep.epidemics.measure;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.Numbers;
import episweep.numerics.integrate.Watcher;
import episweep.numerics.roots.ScalarSearch;
import java.util.List;
import java.util.function.DoubleFunction;

/** Finds when a condition first holds: infinity if it never does, and NaN if it is undefined before that. */
final class FirstTime implements Watcher {
    /** The places of the {@link #formulas}. */
    private static final int HOLDS = 0;

    private static final int MARGIN = 1;
    private static final int SIZE = 2;

    /** A step is looked at in this many parts. Its polynomials are of degree 4, and nearly parabolas. */
    private static final int PARTS = 4;

    /** Golden sections narrow a bracket by 0.618 each. These find the top of a parabola to 1e-8 of its rise. */
    private static final int GOLDEN_SECTIONS = 20;

    /** How closely the time is located, as a share of the step: far below the polynomial's own error. */
    private static final double TIME_WIDTH = 1e-10;

    /** The errors of a run add up to this many tolerances. A margin that stays within them may have either sign. */
    private static final double RUN_ERROR = 30;

    /** A time is delicate if such an error would move it by more than this share. */
    private static final double TIME_SHIFT = 1e-3;

    private final double error;
    private double time = Double.POSITIVE_INFINITY;
    private boolean decided;
    private boolean delicate;

    /** How far a condition is from failing, and the size of what it compares there. */
    private record Margin(Expr value, Expr size) {
        static Margin of(Expr condition) {
            return switch (condition.op()) {
                case GREATER, GREATER_EQUAL -> between(condition.arg(0), condition.arg(1));
                case LESS, LESS_EQUAL -> between(condition.arg(1), condition.arg(0));
                case NOT -> of(condition.arg(0)).negated();
                case AND -> of(condition.arg(0)).either(Op.LESS, of(condition.arg(1)));
                case OR -> of(condition.arg(0)).either(Op.GREATER, of(condition.arg(1)));
                default -> new Margin(Expr.choose(condition, Expr.ONE, Expr.ONE.negated()), Expr.ZERO);
            };
        }

        private static Margin between(Expr greater, Expr less) {
            return new Margin(greater.minus(less), greater.apply(Op.ABS).apply(Op.MAX, less.apply(Op.ABS)));
        }

        private Margin negated() {
            return new Margin(value.negated(), size);
        }

        private Margin either(Op order, Margin other) {
            Expr first = value.apply(order, other.value);
            return new Margin(Expr.choose(first, value, other.value), Expr.choose(first, size, other.size));
        }
    }

    FirstTime(double relativeTolerance) {
        error = RUN_ERROR * relativeTolerance;
    }

    /** What it reads: the condition, a margin that is positive where it holds, and the size of what is compared. */
    static List<Expr> formulas(Expr condition) {
        Margin margin = Margin.of(condition);
        return List.of(condition, margin.value, margin.size);
    }

    /** The formulas of which one must pass through zero for a condition to change. */
    static List<Expr> triggers(Expr condition) {
        return Expr.postOrder(List.of(condition), FirstTime::isLogical).stream()
                .filter(part -> !isLogical(part))
                .map(part -> part.op().isComparison() ? part.arg(0).minus(part.arg(1)) : part)
                .toList();
    }

    private static boolean isLogical(Expr node) {
        return node.op() == Op.AND || node.op() == Op.OR || node.op() == Op.NOT;
    }

    @Override
    public double watchesFrom() {
        return decided ? Double.POSITIVE_INFINITY : 0;
    }

    @Override
    public void visit(double at, double[] values) {
        if (values[HOLDS] != 0 || Double.isNaN(values[MARGIN])) {
            decide(isUndefined(values) ? Double.NaN : at);
        }
    }

    @Override
    public void follow(double start, double end, DoubleFunction<double[]> values) {
        double part = (end - start) / PARTS;
        double[] before = values.apply(start);
        double[] best = before;
        double top = start;
        double lowest = before[MARGIN];
        visit(start, before);
        for (int i = 1; i <= PARTS && !decided; i++) {
            double at = i == PARTS ? end : start + i * part;
            double[] now = values.apply(at);
            if (isUndefined(now)) {
                decide(Double.NaN);
            } else if (now[HOLDS] != 0) {
                locate(start + (i - 1) * part, before, at, now, values);
            } else if (now[MARGIN] > best[MARGIN]) {
                best = now;
                top = at;
            }
            lowest = Math.min(lowest, now[MARGIN]);
            before = now;
        }
        // Between two of those times the margin may rise further, though by far less than it varies over the step.
        if (!decided && best[MARGIN] + (best[MARGIN] - lowest) > 0) {
            double from = Math.max(start, top - part);
            double summit = ScalarSearch.summit(
                    at -> values.apply(at)[MARGIN], from, top, Math.min(end, top + part), GOLDEN_SECTIONS);
            best = values.apply(summit);
            if (best[HOLDS] != 0) {
                locate(from, values.apply(from), summit, best, values);
            }
        }
        delicate |= !decided && -best[MARGIN] < error * best[SIZE];
    }

    /** The condition fails at the earlier time, and holds at the later. */
    private void locate(double early, double[] before, double late, double[] after, DoubleFunction<double[]> values) {
        double width = TIME_WIDTH * (late - early);
        double found = before[MARGIN] < 0 && after[MARGIN] > 0
                ? ScalarSearch.crossing(
                        at -> values.apply(at)[MARGIN], early, before[MARGIN], late, after[MARGIN], width)
                : ScalarSearch.first(at -> values.apply(at)[HOLDS] != 0, early, late, width);
        double slope = (after[MARGIN] - before[MARGIN]) / (late - early);
        delicate |= error * after[SIZE] > TIME_SHIFT * found * slope;
        decide(found - early <= 2 * width ? early : late - found <= 2 * width ? late : found);
    }

    private static boolean isUndefined(double[] values) {
        return Double.isNaN(values[HOLDS]) || (values[HOLDS] == 0 && Double.isNaN(values[MARGIN]));
    }

    /** t > 30 first holds at the double after 30, and is reported at 30. */
    private void decide(double at) {
        double before = Math.nextDown(at);
        time = Numbers.exact(before).length() + 2 < Numbers.exact(at).length() ? before : at;
        decided = true;
    }

    @Override
    public Finding finding() {
        return new Finding(time, delicate);
    }
}
