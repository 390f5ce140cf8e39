package episweep.epidemics.point;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.infection.Cancellation;
import episweep.epidemics.infection.Regrowth;
import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Delays;
import episweep.numerics.integrate.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a model as differential equations for a solver. */
final class OdeFormulation {
    private static final Expr TOLERANCE = Expr.symbol("$tolerance");

    final Model model;

    /** The symbols of a {@link ParameterPoint}'s parameters. */
    final List<Expr> parameters;

    /** The derived parameters that must follow an event or a control, written out. */
    private final Map<Expr, Expr> followers = new HashMap<>();

    OdeFormulation(Experiment experiment) {
        model = experiment.model();
        parameters = Stream.concat(model.parameterNames().stream().map(Expr::symbol), Stream.of(TOLERANCE))
                .toList();
        Set<String> changing = new HashSet<>(experiment.controlled());
        model.events().forEach(event -> event.set().forEach(target -> changing.add(target.name())));
        for (Model.Parameter parameter : model.parameters()) {
            if (!experiment.varied().contains(parameter.name())
                    && parameter.value().symbols().stream().anyMatch(changing::contains)
                    && changing.add(parameter.name())) {
                followers.put(Expr.symbol(parameter.name()), parameter.value().substitute(followers));
            }
        }
    }

    /** These formulas with the definitions, and the derived parameters that change during a run, written out. */
    List<Expr> live(List<Expr> formulas) {
        List<Expr> inlined = model.inline(formulas);
        return followers.isEmpty() ? inlined : Expr.substitute(inlined, followers);
    }

    Expr live(Expr formula) {
        return live(List.of(formula)).get(0);
    }

    /** The problem; {@code companies} holds each infected compartment's {@link Problem.Variable#company}. */
    Problem problem(
            List<Expr> companies,
            List<Expr> peaks,
            List<Expr> integrals,
            double end,
            double tolerance,
            List<Double> sampleTimes) {
        List<Expr> state = model.state();
        List<Expr> rates = Cancellation.avoided(live(model.rates()), state);
        List<Expr> company = Regrowth.completed(model, companies);
        List<Problem.Variable> variables = IntStream.range(0, state.size())
                .mapToObj(i -> new Problem.Variable(
                        state.get(i), rates.get(i), model.compartments().get(i).signed(), company.get(i)))
                .toList();
        List<Problem.Event> events = model.events().stream().map(this::event).toList();
        return new Problem(
                variables,
                parameters,
                events,
                live(peaks),
                Cancellation.avoided(live(integrals), state),
                end,
                tolerance,
                TOLERANCE,
                sampleTimes);
    }

    /** The delayed values of the model, of its problem, and of what else is read from the solutions. */
    Delays delays(Problem problem, List<Expr> readings) {
        return Delays.in(
                problem,
                live(Stream.concat(FormulaDependencies.delays(model).stream(), readings.stream())
                        .toList()));
    }

    /** Compiles formulas that are read from a solution. */
    Formulas readings(List<Expr> formulas, Delays delays) {
        return delays.compile(live(formulas), model.state(), parameters);
    }

    private Problem.Event event(Model.Event event) {
        Problem.Trigger trigger;
        if (event.trigger() instanceof Model.At at) {
            trigger = new Problem.Timed(live(at.time()), Expr.constant(Double.POSITIVE_INFINITY));
        } else if (event.trigger() instanceof Model.Every every) {
            trigger = new Problem.Timed(live(every.from()), live(every.period()));
        } else {
            trigger = new Problem.Conditional(live(((Model.When) event.trigger()).condition()));
        }
        return new Problem.Event(
                trigger,
                event.set().stream().map(target -> Expr.symbol(target.name())).toList(),
                live(event.set().stream().map(Model.Assignment::value).toList()));
    }
}
