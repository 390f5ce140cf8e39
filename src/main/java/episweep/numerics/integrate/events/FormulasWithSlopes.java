package episweep.numerics.integrate.events;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem;
import java.util.ArrayList;
import java.util.List;

/**
 * Formulas and their rates of change, read from a step's polynomial. Threads may share it.
 *
 * @param inputs the variables, and then a symbol for the slope of each
 * @param formulas those that were given, and then the slopes
 */
public record FormulasWithSlopes(List<Expr> inputs, List<Expr> formulas, Formulas compiled) {
    /** The formulas {@code values}, followed by the total derivative of each of {@code differentiated}. */
    public static FormulasWithSlopes of(
            List<Expr> values, List<Expr> differentiated, List<Expr> variables, List<Expr> parameters) {
        List<Expr> slopes =
                variables.stream().map(x -> Expr.symbol("$slope " + x.name())).toList();
        List<Expr> inputs = Problem.concat(variables, slopes);
        List<Expr> formulas = Problem.concat(values, totalDerivatives(differentiated, variables, slopes));
        return new FormulasWithSlopes(inputs, formulas, new Formulas(formulas, inputs, parameters));
    }

    /** ∂g/∂t + Σ ∂g/∂xᵢ·slopeᵢ for each formula g. */
    static List<Expr> totalDerivatives(List<Expr> formulas, List<Expr> variables, List<Expr> slopes) {
        List<Expr> total = new ArrayList<>(Derivatives.of(formulas, Expr.TIME));
        List<Expr> partial = Derivatives.jacobian(formulas, variables);
        for (int i = 0; i < variables.size(); i++) {
            for (int k = 0; k < total.size(); k++) {
                total.set(
                        k,
                        total.get(k).plus(partial.get(k * variables.size() + i).times(slopes.get(i))));
            }
        }
        return total;
    }

    /** How many formulas there are, without the slopes. */
    public int count() {
        return formulas.size() / 2;
    }
}
