package episweep.numerics.integrate.lanes;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites each rate as one chain of multiply-adds, with like terms merged: −a·S − b·S + c·R takes two operations for
 * five. Only the outermost sum is touched. Further in, a fused product could turn an exact 0 under a root negative.
 */
final class FusedRates {
    private FusedRates() {}

    /** The rates, of which the nodes in {@code changing} change from step to step. */
    static List<Expr> of(List<Expr> rates, Set<Expr> changing) {
        return rates.stream().map(rate -> fused(rate, changing)).toList();
    }

    private static Expr fused(Expr rate, Set<Expr> changing) {
        Deque<Expr> terms = new ArrayDeque<>();
        Expr rest = rate;
        for (; changing.contains(rest) && (rest.op() == Op.ADD || rest.op() == Op.SUBTRACT); rest = rest.arg(0)) {
            terms.push(rest.op() == Op.ADD ? rest.arg(1) : rest.arg(1).negated());
        }
        terms.push(rest);
        Expr sum = Expr.ZERO;
        Map<Expr, Expr> coefficients = new LinkedHashMap<>();
        for (Expr term : terms) {
            boolean negative = term.op() == Op.NEGATE;
            Expr factor = negative ? term.arg(0) : term;
            Expr coefficient = Expr.constant(negative ? -1 : 1);
            if (!changing.contains(factor)) {
                sum = sum.plus(term);
                continue;
            }
            if (factor.op() == Op.MULTIPLY && !changing.containsAll(factor.args())) {
                int invariant = changing.contains(factor.arg(0)) ? 1 : 0;
                coefficient = coefficient.times(factor.arg(invariant));
                factor = factor.arg(1 - invariant);
            }
            coefficients.merge(factor, coefficient, Expr::plus);
        }
        // Plain terms go first, so that one of them can start the chain for nothing.
        for (Map.Entry<Expr, Expr> term : coefficients.entrySet()) {
            sum = isUnit(term.getValue()) ? sum.plus(term.getValue().times(term.getKey())) : sum;
        }
        for (Map.Entry<Expr, Expr> term : coefficients.entrySet()) {
            if (!isUnit(term.getValue())) {
                sum = sum.is(0)
                        ? Expr.of(Op.MULTIPLY, term.getValue(), term.getKey())
                        : Expr.of(Op.FMA, term.getValue(), term.getKey(), sum);
            }
        }
        return sum;
    }

    private static boolean isUnit(Expr coefficient) {
        return coefficient.is(1) || coefficient.is(-1);
    }
}
