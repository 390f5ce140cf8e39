package episweep.input.model;

import episweep.input.array.FormulaExpansion;
import episweep.input.array.TermBudget;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.expression.Expr;
import episweep.input.model.Model.Assignment;
import episweep.input.series.Series;
import episweep.input.series.SeriesLine;
import episweep.input.text.Limit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The phase that expands: writes a model out for every level, so that all that follows sees plain compartments. */
final class ModelExpansion {
    private final WrittenModel written;
    private final Strata.Variation variation;
    private final TermBudget budget = new TermBudget();
    private final Map<String, List<Expr>> elements = new HashMap<>();
    private final Map<Expr, List<Expr>> results = new LinkedHashMap<>();
    private final LineExpansion rates;

    /** It does no arithmetic, so that {@link Bounds} can tell a negative start from the rounding of 1 - 0.9 - 0.1. */
    private final LineExpansion constants;

    private ModelExpansion(WrittenModel written, Strata.Variation variation) {
        this.written = written;
        this.variation = variation;
        FormulaExpansion.Elements lookup = name -> elements.getOrDefault(name.name(), List.of());
        rates = new LineExpansion(written, lookup, !variation.symbolic(), budget, results);
        constants = new LineExpansion(written, lookup, false, budget, results);
    }

    /** The ordered and checked model, in which the names of a variation may take other values. */
    static Model of(WrittenModel written, Strata.Variation variation) {
        return new ModelExpansion(written, variation).expand();
    }

    private Model expand() {
        Model lines = written.lines();
        Stream.concat(written.compartments().stream(), written.definitions().stream())
                .forEach(name -> elements.put(
                        name.name(), name.elements().stream().map(Expr::symbol).toList()));
        ParameterExpansion arrays = new ParameterExpansion(written, variation.and(eventTargets()), budget);
        elements.putAll(arrays.elements);
        List<Model.Parameter> parameters = arrays.parameters(constants);
        Model plain = new Model(
                lines.heading(),
                compartments(parameters),
                parameters,
                rates.expand(lines.definitions()),
                flows(),
                rates.expand(lines.equations()),
                events(),
                infection(lines.infection()));
        Strata strata = new Strata(written, variation, arrays.sourcesOfArrays(), elements, results);
        Model ordered = TopologicalOrder.of(plain.withSeries(series()), cycle -> written.lineOf(cycle.get(0)));
        FormulaDependencies.check(ordered, strata::origin);
        return ordered.with(lines.heading().with(TransposedMatrices.warnings(ordered, strata)), strata);
    }

    /** The parameters that events set. A whole array is given by its elements, since each is set on its own. */
    private List<String> eventTargets() {
        return Model.Event.targets(written.lines().events()).stream()
                .map(written::selection)
                .map(target -> target.isBareArray() ? target.array().text() : target.text())
                .toList();
    }

    /** Where a job varies all of an array's initial values as one, they are a parameter of the array's name. */
    private List<Model.Compartment> compartments(List<Model.Parameter> parameters) {
        List<Model.Compartment> lines = written.lines().compartments();
        Map<String, Model.Compartment> descriptions = new HashMap<>();
        lines.forEach(line -> descriptions.putIfAbsent(ArrayShape.bareName(line.name()), line));
        List<Model.Compartment> compartments = new ArrayList<>();
        Set<String> shared = new HashSet<>();
        for (Assignment start : constants.expand(lines.stream()
                .map(line -> new Assignment(line.name(), line.initial()))
                .toList())) {
            String array = ArrayShape.bareName(start.name());
            Model.Compartment described = Objects.requireNonNull(descriptions.get(array));
            boolean asOne = !array.equals(start.name()) && variation.names().contains(array);
            if (asOne && shared.add(array)) {
                double least = described.signed() ? Double.NEGATIVE_INFINITY : 0;
                parameters.add(
                        new Model.Parameter(array, start.value(), least, Double.POSITIVE_INFINITY, described.about()));
            }
            compartments.add(new Model.Compartment(
                    start.name(), asOne ? Expr.symbol(array) : start.value(), described.signed(), described.about()));
        }
        return compartments;
    }

    /** A series for each element, with its times written out so that {@link Bounds} can keep them in order. */
    private List<SeriesLine> series() {
        Map<String, SeriesLine> each = new LinkedHashMap<>();
        for (SeriesLine line : written.lines().series()) {
            Indices indices = Indices.none();
            Selection selection = written.shapes().onLeft(line.name(), indices);
            indices.allowBareArrays(selection.indices());
            List<Index> over = indices.all();
            int[] targets = selection.elements(over);
            for (int k = 0; k < targets.length; k++) {
                int level = k;
                UnaryOperator<Expr> atLevel = formula -> constants
                        .each(formula, indices, over, other -> other == level)
                        .get(level);
                Series series = line.series().get(line.series().size() == 1 ? 0 : k);
                if (targets[k] != Selection.OUTSIDE) {
                    String element = selection.array().element(targets[k]);
                    each.put(element, new SeriesLine(element, List.of(series.withTimes(atLevel))));
                }
            }
        }
        return List.copyOf(each.values());
    }

    private List<Model.Flow> flows() {
        List<Model.Flow> flows = new ArrayList<>();
        written.lines().flows().forEach(line -> addFlows(line, flows));
        if (flows.isEmpty() && !written.lines().flows().isEmpty()) {
            flows.add(new Model.Flow(written.compartments().get(0).element(0), "", Expr.ZERO));
        }
        return flows;
    }

    /** A flow past the last level, or from a level to itself, is left out. So is one between levels that is always 0. */
    private void addFlows(Model.Flow line, List<Model.Flow> flows) {
        Indices indices = Indices.none();
        Optional<Selection> from = end(line.from(), indices);
        Optional<Selection> to = end(line.to(), indices);
        List<Index> over = indices.all();
        Limit.EXPANDED_TERMS.check(
                Index.combinations(over), () -> written.origins().of(line.rate()));
        List<Optional<String>> sources = names(from, over);
        List<Optional<String>> targets = names(to, over);
        IntPredicate moves = k -> sources.get(k).isPresent()
                && targets.get(k).isPresent()
                && !sources.get(k).equals(targets.get(k));
        List<Expr> each = rates.each(line.rate(), indices, over, moves);
        boolean betweenLevels = from.map(Selection::array).equals(to.map(Selection::array));
        for (int k = 0; k < each.size(); k++) {
            if (moves.test(k) && !(betweenLevels && each.get(k).is(0))) {
                flows.add(new Model.Flow(
                        sources.get(k).orElseThrow(), targets.get(k).orElseThrow(), each.get(k)));
            }
        }
    }

    private Optional<Selection> end(String name, Indices indices) {
        return name.isEmpty() ? Optional.empty() : Optional.of(written.shapes().onLeft(name, indices));
    }

    /** An end of a flow at each combination: "" for a birth or a death, and nothing past the last level. */
    private List<Optional<String>> names(Optional<Selection> end, List<Index> over) {
        if (end.isEmpty()) {
            return Collections.nCopies((int) Index.combinations(over), Optional.of(""));
        }
        List<Expr> symbols =
                Objects.requireNonNull(elements.get(end.get().array().name()));
        List<Optional<String>> names = new ArrayList<>();
        for (int element : end.get().elements(over)) {
            names.add(
                    element == Selection.OUTSIDE
                            ? Optional.empty()
                            : Optional.of(symbols.get(element).name()));
        }
        return names;
    }

    private List<Model.Event> events() {
        List<Model.Event> events = new ArrayList<>();
        for (Model.Event event : written.lines().events()) {
            List<Expr> formulas = event.trigger().formulas();
            List<Index> outer = constants.indicesOf(formulas);
            Limit.EVENTS.check(
                    events.size() + Index.combinations(outer),
                    () -> written.origins().of(formulas.get(0)));
            List<List<Expr>> triggers = formulas.stream()
                    .map(formula -> rates.each(formula, Indices.of(outer), outer, k -> true))
                    .toList();
            List<List<Assignment>> sets = rates.expand(event.set(), outer);
            for (int k = 0; k < sets.size(); k++) {
                int level = k;
                List<Expr> own = triggers.stream().map(each -> each.get(level)).toList();
                if (!sets.get(k).isEmpty()) {
                    events.add(new Model.Event(event.trigger().with(own), sets.get(k)));
                }
            }
        }
        return events;
    }

    private Model.Infection infection(Model.Infection lines) {
        return new Model.Infection(
                elementsOf(lines.infected()),
                elementsOf(lines.counted()),
                rates.expand(lines.newInfections()),
                constants.expand(lines.diseaseFree()),
                lines.where());
    }

    private List<String> elementsOf(List<String> names) {
        return names.stream()
                .flatMap(name -> written.selection(name).names().stream())
                .distinct()
                .toList();
    }
}
