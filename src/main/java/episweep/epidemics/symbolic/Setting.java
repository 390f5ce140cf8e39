package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A model at its present values, and formulas evaluated there. */
final class Setting {
    final Model model;
    final ParameterPoint start;
    final List<Expr> state;
    final List<Expr> parameters;

    private final Map<String, Integer> places = new HashMap<>();

    Setting(Model model) {
        this(model, new Parameterization(model, List.of()).at());
    }

    Setting(Model model, ParameterPoint start) {
        this.model = model;
        this.start = start;
        state = model.state();
        parameters = model.parameterNames().stream().map(Expr::symbol).toList();
        Stream.concat(state.stream(), parameters.stream()).forEach(symbol -> places.put(symbol.name(), places.size()));
    }

    String name(int compartment) {
        return state.get(compartment).name();
    }

    double value(Expr formula, double[] at) {
        return formula.evaluate(0, name -> {
            int place = Objects.requireNonNull(places.get(name));
            return place < state.size() ? at[place] : start.parameters()[place - state.size()];
        });
    }

    /** For formulas of this model, with parameters written before compartments. */
    Algebra algebra(List<Expr> formulas) {
        return Algebra.symbolic(
                formulas, Stream.concat(parameters.stream(), state.stream()).toList());
    }

    Factored writer(Algebra algebra, double[] at) {
        return new Factored(algebra, variable -> value(variable, at));
    }

    /** The formula in lowest terms and factored, if it is not too large for that. */
    Optional<Expr> factored(Expr formula, double[] at) {
        return Budget.within(() -> {
            Algebra algebra = algebra(List.of(formula));
            return Optional.of(writer(algebra, at).write(algebra.read(formula)));
        });
    }

    /** Whether some rate looks into the past. A lag of 0 does not. */
    boolean isDelayed(List<Expr> rates) {
        return Expr.postOrder(rates).stream()
                .filter(node -> node.op() == Op.DELAY)
                .map(node -> node.arg(1))
                .anyMatch(lag -> lag.contains(part -> part.op() == Op.TIME || state.contains(part))
                        || value(lag, start.initial()) != 0);
    }

    /** Whether two numbers differ by no more than a careful computation's rounding. */
    static boolean agree(double one, double other, double scale) {
        return Math.abs(one - other) <= 1e-8 * Math.abs(other) + 1e-12 * scale;
    }
}
