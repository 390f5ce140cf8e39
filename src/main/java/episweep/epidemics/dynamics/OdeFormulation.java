package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Cancellation;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Regrowth;
import episweep.input.expression.Expr;
import episweep.input.model.BuiltInName;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a model as differential equations for a solver. */
public final class OdeFormulation {
    private static final Expr TOLERANCE = Expr.symbol("$tolerance");

    public final Model model;

    /** The symbols of a {@link ParameterPoint}'s parameters. */
    public final List<Expr> parameters;

    /** The derived parameters that must follow an event or a control, written out. */
    private final Map<Expr, Expr> changingParameters = new HashMap<>();

    private final Optional<Epidemic> known;
    private final Lazy<Epidemic> epidemic;

    /** Without the epidemic, it is read from the model if a formula needs it. */
    public OdeFormulation(Experiment experiment, Optional<Epidemic> known) {
        this.known = known;
        epidemic = new Lazy<>(() -> known.orElseGet(() -> Epidemic.of(experiment.model(), experiment.changing())));
        model = experiment.model();
        parameters = Stream.concat(model.parameterNames().stream().map(Expr::symbol), Stream.of(TOLERANCE))
                .toList();
        Set<String> changing = new HashSet<>(experiment.controlled());
        model.events().forEach(event -> event.set().forEach(target -> changing.add(target.name())));
        for (Model.Parameter parameter : model.parameters()) {
            if (!experiment.varied().contains(parameter.name())
                    && parameter.value().symbols().stream().anyMatch(changing::contains)
                    && changing.add(parameter.name())) {
                changingParameters.put(
                        Expr.symbol(parameter.name()), parameter.value().substitute(changingParameters));
            }
        }
    }

    /** These formulas with the definitions, the new infections and the derived parameters that change written out. */
    public List<Expr> inlined(List<Expr> formulas) {
        List<Expr> written = BuiltInName.NEW_INFECTIONS.isIn(formulas, model)
                ? Expr.substitute(
                        formulas,
                        Map.of(
                                BuiltInName.NEW_INFECTIONS.symbol(),
                                epidemic.get().incidence()))
                : formulas;
        return Expr.substitute(model.inline(written), changingParameters);
    }

    public Expr inlined(Expr formula) {
        return inlined(List.of(formula)).get(0);
    }

    /** The problem; {@code errorScales} holds each infected compartment's {@link Problem.Variable#errorScale}. */
    public Problem problem(List<Expr> errorScales, Observables asked, double end, double tolerance) {
        List<Expr> state = model.state();
        List<Expr> rates = Cancellation.avoided(inlined(model.rates()), state);
        List<Expr> scales = Regrowth.completed(model, known, errorScales);
        List<Problem.Variable> variables = IntStream.range(0, state.size())
                .mapToObj(i -> new Problem.Variable(
                        state.get(i), rates.get(i), model.compartments().get(i).signed(), scales.get(i)))
                .toList();
        Observables observables = asked.rewritten(this::inlined);
        List<Expr> integrals = Cancellation.avoided(observables.integrals(), state);
        return new Problem(
                variables, parameters, events(), observables.withIntegrals(integrals), end, tolerance, TOLERANCE);
    }

    public List<Problem.Event> events() {
        return model.events().stream().map(this::event).toList();
    }

    private Problem.Event event(Model.Event event) {
        List<Expr> targets =
                event.set().stream().map(target -> Expr.symbol(target.name())).toList();
        List<Expr> values =
                inlined(event.set().stream().map(Model.Assignment::value).toList());
        Expr never = Problem.Event.NEVER;
        if (event.trigger() instanceof Model.At at) {
            return new Problem.Event(Expr.ZERO, inlined(at.time()), never, targets, values);
        } else if (event.trigger() instanceof Model.Every every) {
            return new Problem.Event(
                    Expr.ZERO, inlined(every.from()), inlined(every.period()), inlined(every.until()), targets, values);
        }
        return new Problem.Event(inlined(((Model.When) event.trigger()).condition()), never, never, targets, values);
    }
}
