package episweep.epidemics.stability.delay;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.List;

/** A model near an equilibrium, as x′(t) = Σ Aₖ·x(t − τₖ) with τ₀ = 0. Threads may share it. */
public final class DelayLinearization {
    final int size;

    /** Each τₖ. */
    final Formulas lags;

    /** Each Aₖ, row after row. */
    final Formulas matrices;

    /** Compiles for the model's parameters, in their order. */
    public DelayLinearization(Model model) {
        List<Expr> state = model.state();
        List<Expr> rates = model.rates();
        List<Expr> parameters =
                model.parameterNames().stream().map(Expr::symbol).toList();
        size = state.size();
        List<Expr> distinct = Expr.postOrder(rates).stream()
                .filter(node -> node.op() == Op.DELAY)
                .map(node -> node.arg(1))
                .distinct()
                .toList();
        List<Expr> times = new ArrayList<>(List.of(Expr.ZERO));
        List<Expr> entries = new ArrayList<>(Derivatives.jacobian(rates, state));
        for (Expr lag : distinct) {
            // A lag such as a − b may be below zero by rounding.
            times.add(lag.apply(Op.MAX, Expr.ZERO));
            entries.addAll(Derivatives.jacobian(
                    rates, state.stream().map(x -> Expr.of(Op.DELAY, x, lag)).toList()));
        }
        lags = new Formulas(times, state, parameters);
        matrices = new Formulas(entries, state, parameters);
    }
}
