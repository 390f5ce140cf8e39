package episweep.numerics.integrate.events;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Formulas and their rates of change, read from a step's polynomial. Threads may share it.
 *
 * @param inputs the variables, and then a symbol for the slope of each
 * @param formulas those that were given, and then the slopes
 * @param read the variables that some formula reads, so that the others need not be interpolated
 */
public record FormulasWithSlopes(List<Expr> inputs, List<Expr> formulas, Formulas compiled, List<Integer> read) {
    /** The formulas {@code values}, followed by the total derivative of each of {@code differentiated}. */
    public static FormulasWithSlopes of(
            List<Expr> values, List<Expr> differentiated, List<Expr> variables, List<Expr> parameters) {
        List<Expr> slopes =
                variables.stream().map(x -> Expr.symbol("$slope " + x.name())).toList();
        List<Expr> inputs = Problem.concat(variables, slopes);
        List<Expr> formulas = Problem.concat(values, totalDerivatives(differentiated, variables, slopes));
        Set<Expr> nodes = Set.copyOf(Expr.postOrder(formulas));
        List<Integer> read = IntStream.range(0, variables.size())
                .filter(i -> nodes.contains(variables.get(i)) || nodes.contains(slopes.get(i)))
                .boxed()
                .toList();
        return new FormulasWithSlopes(inputs, formulas, new Formulas(formulas, inputs, parameters), read);
    }

    /** Writes the inputs that the formulas read, at a time within a step, and returns the array. */
    public double[] inputsAt(DenseOutput step, double time, double[] into) {
        for (int k = 0; k < read.size(); k++) {
            int i = read.get(k);
            into[i] = step.value(i, time);
            into[into.length / 2 + i] = step.slope(i, time);
        }
        return into;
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
