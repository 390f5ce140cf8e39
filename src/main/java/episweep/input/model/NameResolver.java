package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.model.Model.Assignment;
import episweep.input.model.ModelText.Line;
import episweep.input.series.SeriesLine;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** The phase that resolves: parses a model's formulas, and finds the declaration that each name refers to. */
final class NameResolver {
    private record Resolved(LeftSide left, Phrase formula) {}

    private final ModelText text;
    private final Declarations declared;
    private final Scope scope;
    private final Origins origins;
    private final ValueReader values;

    /** The paths of data files are taken from the folder {@code base}. */
    NameResolver(ModelText text, Path base) {
        this.text = text;
        declared = new Declarations(text.dimensions(), base);
        scope = declared.declare(text);
        origins = new Origins(text.heading().where());
        values = new ValueReader(scope, origins, base);
    }

    /** The model, with its parameters and definitions still in the file's order. */
    WrittenModel resolve() {
        List<ModelText.EventText> events = text.events();
        Limit.EVENTS.check(
                events.size(),
                () -> events.get((int) Limit.EVENTS.most()).trigger().where());
        List<Model.Compartment> compartments = values.compartments(text.compartments());
        List<Model.Parameter> parameters = values.parameters(text.parameters());
        List<SeriesLine> series = values.series(text.series());
        List<Assignment> definitions = new ArrayList<>();
        series.forEach(line -> definitions.add(new Assignment(line.name(), line.formula())));
        definitions.addAll(values.declared(
                text.definitions(),
                Line::name,
                line -> false,
                (line, left) -> assignment(new Resolved(left, line.formula()))));
        Model model = new Model(
                text.heading(),
                compartments,
                parameters,
                List.copyOf(definitions),
                text.flows().stream().map(this::flow).toList(),
                equations(),
                events.stream().map(this::event).toList(),
                infection(text.infection()));
        return new WrittenModel(model.withSeries(series), scope.shapes(), origins);
    }

    private Model.Flow flow(ModelText.FlowText flow) {
        Indices indices = Indices.none();
        String from = end(flow.from(), indices);
        String to = end(flow.to(), indices);
        if (from.equals(to)) {
            throw flow.ends().fault("the flow " + flow.ends().quoted() + " moves nothing", "its two ends must differ");
        }
        return new Model.Flow(from, to, formula(flow.rate(), indices, ""));
    }

    private String end(Phrase written, Indices indices) {
        return written.text().isEmpty()
                ? ""
                : new LeftSide(written, scope.select(written, scope::state, indices), indices)
                        .subscripted()
                        .name();
    }

    /** Those of each compartment, in their order, or none if the model has flows. */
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
        List<Resolved> given = resolved(lines, scope::state, List.of());
        List<String> states = scope.states();
        List<Assignment> equations = given.stream()
                .map(this::subscriptedAssignment)
                .sorted(Comparator.comparingInt(equation -> states.indexOf(ArrayShape.bareName(equation.name()))))
                .toList();
        Optional<String> missing = LeftSide.firstUncovered(
                states.stream().map(scope.shapes()::of).toList(),
                given.stream().map(Resolved::left).toList());
        if (missing.isPresent()) {
            throw declared.place(ArrayShape.bareName(missing.get()))
                    .fault(
                            "the compartment \"" + missing.get() + "\" has no equation",
                            "if it never changes, add " + missing.get() + ": 0 under equations");
        }
        return equations;
    }

    /** An event whose time or condition names a dimension stands for one at each level. */
    private Model.Event event(ModelText.EventText event) {
        Indices indices = Indices.open();
        Model.Trigger trigger = switch (event.kind()) {
            case "at" -> new Model.At(formula(event.trigger(), indices, "\"at\""));
            case "every" ->
                new Model.Every(
                        formula(event.trigger(), indices, "\"every\""),
                        event.from()
                                .map(from -> formula(from, indices, "\"from\""))
                                .orElse(Expr.ZERO),
                        event.until()
                                .map(until -> formula(until, indices, "\"until\""))
                                .orElse(Model.Every.ENDLESS));
            default -> new Model.When(formula(event.trigger(), indices, ""));
        };
        return new Model.Event(
                trigger,
                resolved(event.set(), name -> scope.settable(name, "the model"), indices.all()).stream()
                        .map(this::assignment)
                        .toList());
    }

    private Model.Infection infection(ModelText.InfectionText given) {
        List<LeftSide> infected = compartments(given.infected(), scope);
        Set<String> elements = new HashSet<>();
        infected.forEach(line -> elements.addAll(line.selection().names()));
        List<String> names = infected.stream().map(LeftSide::name).toList();
        Consumer<LeftSide> requireInfected = line -> {
            if (!elements.containsAll(line.selection().names())) {
                throw line.written()
                        .fault(line.written().quoted() + " is not among the infected", Spelling.choices(names));
            }
        };
        List<LeftSide> counted = compartments(given.counted(), scope);
        counted.forEach(requireInfected);
        List<Resolved> newInfections = resolved(given.newInfections(), scope::state, List.of());
        newInfections.forEach(line -> requireInfected.accept(line.left));
        return new Model.Infection(
                names,
                counted.isEmpty() ? names : counted.stream().map(LeftSide::name).toList(),
                newInfections.stream().map(this::subscriptedAssignment).toList(),
                resolved(given.diseaseFree(), scope::state, List.of()).stream()
                        .map(line -> diseaseFreeValue(line, elements))
                        .toList(),
                given.where());
    }

    private Assignment diseaseFreeValue(Resolved line, Set<String> infected) {
        Phrase name = line.left.written();
        Expr value = origins.add(line.left.value(line.formula, scope, name.quoted()), line.formula::where);
        if (!value.is(0)
                && !Collections.disjoint(infected, line.left.selection().names())) {
            throw name.fault(name.quoted() + " is infected, so it is 0 in the disease-free state", "leave it out");
        }
        return new Assignment(line.left.name(), value);
    }

    /** The compartments in a list, such as that of the infected. Two spellings of one are refused. */
    static List<LeftSide> compartments(List<Phrase> written, Scope scope) {
        return LeftSide.ordered(
                written.stream()
                        .map(name -> LeftSide.of(name, scope, scope::state, List.of()))
                        .toList(),
                line -> line);
    }

    private List<Resolved> resolved(List<Line> lines, Function<Phrase, String> meaning, List<Index> outer) {
        return LeftSide.ordered(
                lines.stream()
                        .map(line -> new Resolved(LeftSide.of(line.name(), scope, meaning, outer), line.formula()))
                        .toList(),
                Resolved::left);
    }

    private Assignment subscriptedAssignment(Resolved line) {
        return assignment(new Resolved(line.left.subscripted(), line.formula));
    }

    private Assignment assignment(Resolved line) {
        return new Assignment(line.left.name(), formula(line.formula, line.left.indices(), ""));
    }

    private Expr formula(Phrase written, Indices indices, String constantRole) {
        return origins.add(Parser.indexed(written, scope, indices, constantRole), written::where);
    }
}
