package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Selection;
import episweep.input.expression.Expr;
import episweep.input.expression.Scope;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Parameter;
import episweep.input.text.Brackets;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Changes a model's parameters and initial values, as a job's {@code set} and the option {@code --set} do. */
public final class Settings {
    /** A new value for a name, or for some elements of an array. */
    private record Change(LeftSide left, String name, Expr value) {}

    private final Model base;
    private final WrittenModel written;
    private final Scope scope;
    private final Path folder;
    private final Map<String, Phrase> added = new HashMap<>();

    /** For each parameter and compartment that was changed, its changes in their order. */
    private final Map<String, List<Change>> changes = new HashMap<>();

    private Optional<Model> result = Optional.empty();

    /** Starts from a model and a job's extra parameters, whose files are taken from the working directory. */
    public Settings(Model base, List<YamlNode.Entry> extra) {
        this(base, extra, Path.of(""));
    }

    /** Starts from a model and a job's extra parameters. The paths of data files are taken from {@code folder}. */
    public Settings(Model base, List<YamlNode.Entry> extra, Path folder) {
        this.base = base;
        this.folder = folder;
        WrittenModel own = WrittenModel.of(base);
        Scope known = base.scope();
        Declarations declared = new Declarations(own.shapes());
        List<String> names =
                new ArrayList<>(own.parameters().stream().map(ArrayShape::name).toList());
        for (String name : declared.declare(extra.stream().map(YamlNode.Entry::key), Limit.PARAMETERS, one -> 1)) {
            Phrase place = declared.place(name);
            if (known.find(name).isPresent()) {
                throw place.fault(owner() + " already has " + place.quoted(), "to change its value, put it under set");
            }
            if (own.shapes().dimensions().containsKey(name) || own.origins().uses(name)) {
                throw place.fault(owner() + " has an index " + place.quoted(), "give the parameter another name");
            }
            names.add(name);
            added.put(name, place);
            Limit.PARAMETERS.check(names.size(), place::where);
        }
        scope = new Scope(
                        names,
                        known.states(),
                        own.definitions().stream().map(ArrayShape::name).toList(),
                        declared.shapes(),
                        (formula, text) -> formula)
                .startingOn(base.start());
        Origins origins = own.origins().copy();
        Model lines = own.lines();
        List<Parameter> parameters = new ArrayList<>(lines.parameters());
        parameters.addAll(new ValueReader(scope, origins, folder)
                .parameters(extra.stream().map(StructureReader::parameter).toList()));
        written = new WrittenModel(
                lines.with(lines.compartments(), parameters, lines.definitions()), declared.shapes(), origins);
    }

    /** The model with each NAME=VALUE applied, and checked against its bounds. */
    public static Model apply(Model model, List<String> nameEqualsValue) {
        Settings settings = new Settings(model, List.of());
        nameEqualsValue.forEach(settings::setOption);
        settings.checkBounds(Set.of(), (name, formula) -> model.heading().where());
        return settings.model();
    }

    /** Applies NAME=VALUE. A later setting of a name replaces an earlier one. An array may take a list or a file. */
    public void setOption(String nameEqualsValue) {
        Phrase option = Phrase.of(nameEqualsValue, Location.of("--set"));
        int equals = Brackets.blanked(nameEqualsValue).indexOf('=');
        if (equals < 0) {
            throw option.fault(option.quoted() + " gives no value", "write --set NAME=VALUE");
        }
        Phrase value = option.part(equals + 1, nameEqualsValue.length());
        LeftSide left = left(option.part(0, equals));
        if (left.array().isArray() && value.text().matches("(?s)[\\[{].*")) {
            set(left, YamlReader.read("--set", value.text()), Path.of(""));
        } else {
            set(left, value);
        }
    }

    public void set(Phrase name, Phrase value) {
        set(left(name), value);
    }

    /** Gives a name a value from a job, which for an array may be a list, a mapping or a file. */
    public void set(Phrase name, YamlNode value) {
        LeftSide left = left(name);
        if (value.isList() && left.selection().indices().isEmpty()) {
            throw value.fault(name.quoted() + " must have one value", "to try several, move it under sweep");
        }
        set(left, value, folder);
    }

    private void set(LeftSide left, Phrase value) {
        change(left, left.value(value, scope, "the value of " + left.written().quoted()), value::where);
    }

    private void set(LeftSide left, YamlNode value, Path files) {
        change(left, left.value(value, scope, "the value of " + left.written().quoted(), files), value::where);
    }

    private void change(LeftSide left, Expr value, Supplier<Location> where) {
        Selection named = left.selection().isBareArray()
                ? Selection.at(left.array(), left.selection().indices())
                : left.selection();
        written.origins().add(new LeftSide(left.written(), named, left.indices()));
        written.origins().add(value, where);
        changes.computeIfAbsent(left.array().name(), name -> new ArrayList<>())
                .add(new Change(left, named.text(), value));
        result = Optional.empty();
    }

    private LeftSide left(Phrase name) {
        return LeftSide.of(name, scope, written -> scope.settable(written, owner()), List.of());
    }

    /** What a name refers to: a parameter, a compartment, one element, or by its bare name a whole array. */
    public String target(Phrase name) {
        List<String> targets = targets(name);
        if (targets.size() != 1) {
            throw name.fault(
                    name.quoted() + " stands for " + targets.size() + " elements, and one name is needed here",
                    "name one level, or write " + ArrayShape.bareName(name.text()) + " for one value that all take");
        }
        return targets.get(0);
    }

    /** The same, but a name such as {@code u[age]} refers to each of its elements. */
    public List<String> targets(Phrase name) {
        Selection selection = left(name).selection();
        if (selection.covered().isEmpty()) {
            throw name.fault(name.quoted() + " lies past the levels of its dimension", "");
        }
        return selection.isBareArray() ? List.of(selection.text()) : selection.names();
    }

    /** A setting that would have no effect if this {@link #target} were varied, if there is one. */
    public Optional<Phrase> setting(String target) {
        return settings(target, (set, varied) -> {
            set.andNot(varied);
            return set.isEmpty();
        });
    }

    /** The last setting whose elements pass a test against those of a name. */
    private Optional<Phrase> settings(String name, BiPredicate<BitSet, BitSet> test) {
        return changes.getOrDefault(ArrayShape.bareName(name), List.of()).stream()
                .map(Change::left)
                .filter(left -> test.test(
                        left.selection().covered(), written.selection(name).covered()))
                .map(LeftSide::written)
                .reduce((earlier, later) -> later);
    }

    public Model model() {
        if (result.isEmpty()) {
            result = Optional.of(changes.isEmpty() && added.isEmpty() && written.hasDimensions() ? base : changed());
        }
        return result.get();
    }

    private Model changed() {
        Model lines = written.lines();
        List<Compartment> compartments = changed(
                lines.compartments(),
                line -> new Model.Assignment(line.name(), line.initial()),
                (line, first) -> new Compartment(line.name(), line.value(), first.signed(), first.about()),
                line -> new Compartment(line.name(), line.value(), false, ""));
        List<Parameter> parameters = changed(
                lines.parameters(),
                line -> new Model.Assignment(line.name(), line.value()),
                (line, first) -> new Parameter(line.name(), line.value(), first.min(), first.max(), first.about()),
                line -> new Parameter(
                        line.name(), line.value(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, ""));
        Model set = lines.with(compartments, parameters, lines.definitions());
        WrittenModel frozen =
                new WrittenModel(set, written.shapes(), written.origins().copy());
        return base.strata()
                .map(strata -> ModelExpansion.of(frozen, strata.variation()))
                .orElseGet(() ->
                        TopologicalOrder.of(set, cycle -> place(cycle.stream()).orElseThrow()));
    }

    /**
     * Some lines with each name's changes after its own, and without those that are then overridden.
     *
     * @param described makes a name's first line, with the description of the one that was first before
     * @param plain makes any other
     */
    private <T> List<T> changed(
            List<T> lines,
            Function<T, Model.Assignment> value,
            BiFunction<Model.Assignment, T, T> described,
            Function<Model.Assignment, T> plain) {
        Map<String, List<T>> byName = lines.stream()
                .collect(Collectors.groupingBy(
                        line -> ArrayShape.bareName(value.apply(line).name()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<T> changed = new ArrayList<>();
        byName.forEach((name, own) -> {
            if (!changes.containsKey(name)) {
                changed.addAll(own);
                return;
            }
            List<Model.Assignment> all = Stream.concat(
                            own.stream().map(value),
                            changes.get(name).stream().map(change -> new Model.Assignment(change.name, change.value)))
                    .toList();
            BitSet hidden = LeftSide.hidden(
                    all.stream().map(line -> written.selection(line.name())).toList());
            int first = hidden.nextClearBit(0);
            changed.add(described.apply(all.get(first), own.get(0)));
            IntStream.range(first + 1, all.size())
                    .filter(k -> !hidden.get(k))
                    .forEach(k -> changed.add(plain.apply(all.get(k))));
        });
        return changed;
    }

    /** Checks the bounds that do not depend on a varied name. It blames the setting that broke one, else the model. */
    public void checkBounds(Set<String> varied, BiFunction<String, Expr, Location> inModel) {
        checkBounds(model().varying(varied), varied, inModel);
    }

    /** The same, for {@link #model} after {@link Model#varying}. */
    public void checkBounds(Model model, Set<String> varied, BiFunction<String, Expr, Location> inModel) {
        BiFunction<String, Expr, Location> blame = (name, formula) -> {
            Stream<String> used = FormulaDependencies.reached(model, List.of(formula)).stream()
                    .map(Expr::name);
            return place(Stream.concat(Stream.of(name), used))
                    .map(Phrase::where)
                    .or(() -> model.strata().map(strata -> strata.place(name, formula)))
                    .orElseGet(() -> inModel.apply(name, formula));
        };
        FormulaDependencies.refuseChangingLags(model, delay -> blame.apply("", delay));
        new Bounds(model, varied).check(blame);
    }

    /** Where the first of these names was set or added, if any was. */
    private Optional<Phrase> place(Stream<String> names) {
        return names.flatMap(
                        name -> settings(name, BitSet::intersects)
                                .or(() -> Optional.ofNullable(added.get(ArrayShape.bareName(name))))
                                .stream())
                .findFirst();
    }

    private String owner() {
        return "the model " + Spelling.quoted(base.name());
    }
}
