package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Models;
import java.util.List;
import java.util.stream.IntStream;

/** A model without parameters or events, as a problem and its start. */
record Problems(Problem problem, List<Double> start) {
    static Problems of(String text, double end, double relative, double absolute) {
        Model model = Models.parse(text, "test.yaml");
        List<Problem.Variable> variables = IntStream.range(0, model.state().size())
                .mapToObj(i -> new Problem.Variable(
                        model.state().get(i),
                        model.rates().get(i),
                        model.compartments().get(i).signed(),
                        Expr.ZERO))
                .toList();
        return new Problems(
                new Problem(
                        variables,
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of(),
                        end,
                        relative,
                        Expr.constant(absolute),
                        List.of()),
                model.compartments().stream()
                        .map(compartment -> compartment.initial().evaluate(0, name -> Double.NaN))
                        .toList());
    }

    double[] initial() {
        return start.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
