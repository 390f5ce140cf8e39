package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.model.Model.Assignment;
import episweep.input.model.ModelText.Line;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The phase that resolves: parses a model's formulas, and finds the declaration that each name refers to. */
final class NameResolver {
    private final ModelText text;
    private final Declarations declared;
    private final Scope scope;

    /** Where each term was first written, for a fault that shows only once the model is whole. */
    private final Map<Expr, Phrase> origins = new HashMap<>();

    NameResolver(ModelText text, Declarations declared) {
        this.text = text;
        this.declared = declared;
        scope = declared.scope;
    }

    /** The model, with its parameters and definitions still in the file's order. */
    Model resolve() {
        List<ModelText.EventText> events = text.events();
        Limit.EVENTS.check(
                events.size(),
                () -> events.get((int) Limit.EVENTS.most()).trigger().where());
        return new Model(
                text.heading(),
                text.compartments().stream().map(this::compartment).toList(),
                text.parameters().stream().map(this::parameter).toList(),
                assignments(text.definitions(), Phrase::text, line -> formula(line.formula())),
                text.flows().stream().map(this::flow).toList(),
                equations(),
                events.stream().map(this::event).toList(),
                infection(text.infection()));
    }

    Location origin(Expr term) {
        Phrase written = origins.get(term);
        return written == null ? text.heading().where() : written.where();
    }

    private Model.Compartment compartment(ModelText.CompartmentText given) {
        Expr initial =
                constant(given.initial(), "the initial value of " + given.name().quoted());
        return new Model.Compartment(given.name().text(), initial, given.signed(), given.about());
    }

    private Model.Parameter parameter(ModelText.ParameterText given) {
        Model.Parameter parameter = parameter(given, scope);
        recorded(parameter.value(), given.name());
        return parameter;
    }

    static Model.Parameter parameter(ModelText.ParameterText given, Scope scope) {
        Expr value = Parser.constant(
                given.value(), scope, "the parameter " + given.name().quoted());
        return new Model.Parameter(given.name().text(), value, given.min(), given.max(), given.about());
    }

    private Model.Flow flow(ModelText.FlowText flow) {
        String from = flow.from().text().isEmpty() ? "" : scope.state(flow.from());
        String to = flow.to().text().isEmpty() ? "" : scope.state(flow.to());
        if (from.equals(to)) {
            throw flow.ends().fault("the flow " + flow.ends().quoted() + " moves nothing", "its two ends must differ");
        }
        return new Model.Flow(from, to, formula(flow.rate()));
    }

    /** One for each compartment, in their order, or none if the model has flows. */
    private List<Assignment> equations() {
        List<Line> lines = text.equations();
        if (lines.isEmpty() && text.flows().isEmpty()) {
            throw new InputException(
                    text.heading().where(),
                    "the model needs \"flows\" or \"equations\"",
                    "add flows: [S -> I: beta*S*I]");
        }
        if (lines.isEmpty()) {
            return List.of();
        }
        if (!text.flows().isEmpty()) {
            throw lines.get(0).name().fault("the model has both \"flows\" and \"equations\"", "keep one of the two");
        }
        Map<String, Assignment> given = new HashMap<>();
        assignments(lines, scope::state, line -> formula(line.formula()))
                .forEach(equation -> given.put(equation.name(), equation));
        for (String name : scope.states()) {
            if (!given.containsKey(name)) {
                throw declared.place(name)
                        .fault(
                                "the compartment \"" + name + "\" has no equation",
                                "if it never changes, add " + name + ": 0 under equations");
            }
        }
        return scope.states().stream().map(given::get).toList();
    }

    private Model.Event event(ModelText.EventText event) {
        Model.Trigger trigger = switch (event.kind()) {
            case "at" -> new Model.At(constant(event.trigger(), "\"at\""));
            case "every" ->
                new Model.Every(
                        constant(event.trigger(), "\"every\""),
                        event.from().map(from -> constant(from, "\"from\"")).orElse(Expr.ZERO));
            default -> new Model.When(formula(event.trigger()));
        };
        return new Model.Event(
                trigger,
                assignments(event.set(), name -> scope.settable(name, "the model"), line -> formula(line.formula())));
    }

    private Model.Infection infection(ModelText.InfectionText given) {
        List<String> infected = distinct(given.infected(), scope::state);
        Function<Phrase, String> infectedName = written -> {
            String name = scope.state(written);
            if (!infected.contains(name)) {
                throw written.fault(written.quoted() + " is not among the infected", Spelling.choices(infected));
            }
            return name;
        };
        Function<Line, Expr> diseaseFreeValue = line -> {
            Phrase name = line.name();
            Expr value = constant(line.formula(), name.quoted());
            if (infected.contains(scope.state(name)) && !value.is(0)) {
                throw name.fault(name.quoted() + " is infected, so it is 0 in the disease-free state", "leave it out");
            }
            return value;
        };
        return new Model.Infection(
                infected,
                given.counted().isEmpty() ? infected : distinct(given.counted(), infectedName),
                assignments(given.newInfections(), infectedName, line -> formula(line.formula())),
                assignments(given.diseaseFree(), scope::state, diseaseFreeValue),
                given.where());
    }

    private static List<Assignment> assignments(
            List<Line> lines, Function<Phrase, String> target, Function<Line, Expr> value) {
        List<String> names = distinct(lines.stream().map(Line::name).toList(), target);
        return IntStream.range(0, names.size())
                .mapToObj(i -> new Assignment(names.get(i), value.apply(lines.get(i))))
                .toList();
    }

    /** What the written names refer to. Two spellings of one name, such as S' and dS/dt, are refused. */
    static List<String> distinct(List<Phrase> written, Function<Phrase, String> meaning) {
        Set<String> names = new LinkedHashSet<>();
        for (Phrase phrase : written) {
            if (!names.add(meaning.apply(phrase))) {
                throw phrase.fault(phrase.quoted() + " is given twice", "keep one");
            }
        }
        return List.copyOf(names);
    }

    private Expr formula(Phrase written) {
        return recorded(Parser.parse(written, scope), written);
    }

    private Expr constant(Phrase written, String what) {
        return recorded(Parser.constant(written, scope, what), written);
    }

    private Expr recorded(Expr formula, Phrase written) {
        Expr.postOrder(List.of(formula)).forEach(term -> origins.putIfAbsent(term, written));
        Limit.MODEL_TERMS.check(origins.size(), written::where);
        return formula;
    }
}
