package episweep.numerics.integrate.lanes;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Rewrites each rate as one chain of multiply-adds, with like terms merged: −a·S − b·S + c·R takes two operations for
 * five. Only the outermost sum is touched, and long weighted ones such as a force of infection. Elsewhere a fused product
 * could turn an exact 0 under a root negative.
 */
final class FusedRates {
    /** Nobody counts on so many weighted terms to cancel exactly. */
    private static final int LONG_SUM = 6;

    private FusedRates() {}

    /** The rates, which change from step to step through the nodes that pass the test. */
    static List<Expr> of(List<Expr> rates, Predicate<Expr> input) {
        List<Expr> inner = withLongSumsFused(rates, Expr.containing(rates, input));
        Set<Expr> changing = Expr.containing(inner, input);
        return inner.stream().map(rate -> fused(rate, changing)).toList();
    }

    private static List<Expr> withLongSumsFused(List<Expr> rates, Set<Expr> changing) {
        // The length of each sum that ends in weighted terms, and then the partial sums of the long ones.
        Map<Expr, Integer> lengths = new HashMap<>();
        List<Expr> nodes = Expr.postOrder(rates);
        for (Expr node : nodes) {
            if (node.op() == Op.ADD && isWeighted(node.arg(1), changing)) {
                lengths.put(node, lengths.getOrDefault(node.arg(0), 1) + 1);
            }
        }
        Set<Expr> links = new HashSet<>();
        for (int k = nodes.size() - 1; k >= 0; k--) {
            Expr node = nodes.get(k);
            if (lengths.containsKey(node) && (lengths.get(node) >= LONG_SUM || links.contains(node))) {
                links.add(node);
                links.add(node.arg(0));
            }
        }
        Map<Expr, Expr> done = new HashMap<>();
        UnaryOperator<Expr> rewritten = node -> done.getOrDefault(node, node);
        for (Expr node : links.isEmpty() ? List.<Expr>of() : nodes) {
            if (links.contains(node) && lengths.containsKey(node)) {
                Weighted term = Weighted.of(node.arg(1), changing);
                done.put(
                        node, Expr.of(Op.FMA, term.weight, rewritten.apply(term.factor), rewritten.apply(node.arg(0))));
            } else if (links.contains(node) && isWeighted(node, changing)) {
                Weighted first = Weighted.of(node, changing);
                done.put(node, first.weight.times(rewritten.apply(first.factor)));
            } else {
                done.put(node, node.with(node.args().stream().map(rewritten).toList()));
            }
        }
        return rates.stream().map(rewritten).toList();
    }

    private static boolean isWeighted(Expr term, Set<Expr> changing) {
        return term.op() == Op.MULTIPLY && changing.contains(term.arg(0)) != changing.contains(term.arg(1));
    }

    /** An invariant times something that changes. The N of C·(I/N) joins the weight, which spares the division. */
    private record Weighted(Expr weight, Expr factor) {
        static Weighted of(Expr product, Set<Expr> changing) {
            int invariant = changing.contains(product.arg(0)) ? 1 : 0;
            Expr weight = product.arg(invariant);
            Expr factor = product.arg(1 - invariant);
            if (factor.op() != Op.DIVIDE || changing.contains(factor.arg(1))) {
                return new Weighted(weight, factor);
            }
            Expr divisor = factor.arg(1);
            boolean known = weight.op() == Op.CONSTANT && divisor.op() == Op.CONSTANT && !divisor.is(0);
            return new Weighted(
                    known ? Expr.constant(weight.value() / divisor.value()) : weight.over(divisor), factor.arg(0));
        }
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
