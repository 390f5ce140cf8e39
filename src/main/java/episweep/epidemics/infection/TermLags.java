package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * When a term reads the compartments. Terms with one monomial cancel at rest, but at all times only with one termLags.
 *
 * @param lags 0 among them if it reads the present
 * @param delayed its delayed values, if it has several lags
 */
public record TermLags(Set<Expr> lags, Set<Expr> delayed) {
    public static TermLags of(Term term, List<Expr> state) {
        List<Expr> written = List.of(term.written());
        Set<Expr> lags = Expr.<Set<Expr>>rewrite(written, (node, parts) -> {
                    Set<Expr> all = new LinkedHashSet<>();
                    if (node.op() == Op.DELAY) {
                        all.add(node.arg(1));
                    } else if (state.contains(node)) {
                        all.add(Expr.ZERO);
                    } else {
                        parts.forEach(all::addAll);
                    }
                    return all;
                })
                .get(0);
        Set<Expr> delayed = new LinkedHashSet<>(lags.size() > 1 ? Expr.postOrder(written) : List.of());
        delayed.removeIf(node -> node.op() != Op.DELAY);
        return new TermLags(lags, delayed);
    }

    /** Whether the term is a flow as it was one lag ago, such as γ·I(t − τ), and unlike β·S·I(t − τ). */
    public boolean isDelayedCopy() {
        return lags.size() == 1 && !lags.contains(Expr.ZERO);
    }

    public Expr longest() {
        return lags.stream().reduce((a, b) -> a.apply(Op.MAX, b)).orElse(Expr.ZERO);
    }
}
