package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Models;
import java.util.List;
import java.util.stream.IntStream;

/** A model without events, as a problem and the start at its own values. */
public record WrittenProblem(Problem problem, Start start) {
    public static WrittenProblem of(String text, double end, double relative, double absolute) {
        Model model = Models.parse(text, "test.yaml");
        List<Problem.Variable> variables = IntStream.range(0, model.state().size())
                .mapToObj(i -> new Problem.Variable(
                        model.state().get(i),
                        model.rates().get(i),
                        model.compartments().get(i).signed(),
                        Expr.ZERO))
                .toList();
        List<Expr> parameters =
                model.parameterNames().stream().map(Expr::symbol).toList();
        Observables state = new Observables(model.state(), List.of());
        return new WrittenProblem(
                new Problem(variables, parameters, List.of(), state, end, relative, Expr.constant(absolute)),
                new Start(
                        model.parameters().stream()
                                .map(Model.Parameter::value)
                                .mapToDouble(WrittenProblem::number)
                                .toArray(),
                        model.compartments().stream()
                                .map(Model.Compartment::initial)
                                .mapToDouble(WrittenProblem::number)
                                .toArray()));
    }

    private static double number(Expr constant) {
        return constant.evaluate(0, name -> Double.NaN);
    }
}
