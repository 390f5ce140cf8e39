package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Parameter;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Changes a model's parameters and initial values, as a job's {@code set} and the option {@code --set} do. */
public final class Settings {
    private final Model base;
    private final Scope scope;
    private final List<Parameter> parameters;
    private final Map<String, Expr> values = new HashMap<>();
    private final Map<String, Phrase> added = new LinkedHashMap<>();
    private final Map<String, Phrase> changed = new LinkedHashMap<>();

    /** Starts from a model and a job's extra parameters. */
    public Settings(Model base, List<YamlNode.Entry> extra) {
        this.base = base;
        Scope own = base.scope();
        List<String> names = new ArrayList<>(base.parameterNames());
        for (YamlNode.Entry entry : extra) {
            if (own.find(Declarations.name(entry.key())).isPresent()) {
                throw entry.key()
                        .fault(
                                owner() + " already has " + entry.key().quoted(),
                                "to change its value, put it under set");
            }
            names.add(entry.name());
            added.put(entry.name(), entry.key());
            Limit.PARAMETERS.check(names.size(), entry.key()::where);
        }
        scope = new Scope(
                names,
                base.compartmentNames(),
                base.definitions().stream().map(Model.Assignment::name).toList());
        parameters = new ArrayList<>(base.parameters());
        extra.forEach(entry -> parameters.add(NameResolver.parameter(StructureReader.parameter(entry), scope)));
    }

    /** The model with each NAME=VALUE applied, and checked against its bounds. */
    public static Model apply(Model model, List<String> nameEqualsValue) {
        Settings settings = new Settings(model, List.of());
        nameEqualsValue.forEach(settings::setOption);
        settings.checkBounds(Set.of(), (name, formula) -> model.heading().where());
        return settings.model();
    }

    /** Applies NAME=VALUE. A later setting of a name replaces an earlier one. */
    public void setOption(String nameEqualsValue) {
        Phrase option = Phrase.of(nameEqualsValue, Location.of("--set"));
        int equals = nameEqualsValue.indexOf('=');
        if (equals < 0) {
            throw option.fault(option.quoted() + " gives no value", "write --set NAME=VALUE");
        }
        set(option.part(0, equals), option.part(equals + 1, nameEqualsValue.length()));
    }

    public void set(Phrase name, Phrase value) {
        String target = target(name);
        values.put(target, Parser.constant(value, scope, "the value of " + name.quoted()));
        changed.put(target, name);
    }

    /** The parameter or compartment that a name refers to. */
    public String target(Phrase name) {
        return scope.settable(name, owner());
    }

    /** Where a name was set, if it was. */
    public Optional<Phrase> setting(String name) {
        return Optional.ofNullable(changed.get(name));
    }

    public Model model() {
        List<Compartment> compartments = base.compartments().stream()
                .map(old -> new Compartment(
                        old.name(), values.getOrDefault(old.name(), old.initial()), old.signed(), old.about()))
                .toList();
        List<Parameter> set = parameters.stream()
                .map(old -> new Parameter(
                        old.name(), values.getOrDefault(old.name(), old.value()), old.min(), old.max(), old.about()))
                .toList();
        return TopologicalOrder.of(
                base.with(compartments, set, base.definitions()),
                cycle -> place(cycle.stream()).orElseThrow());
    }

    /** Checks the bounds that do not depend on a varied name. It blames the setting that broke one, else the model. */
    public void checkBounds(Set<String> varied, BiFunction<String, Expr, Location> inModel) {
        Model model = model();
        BiFunction<String, Expr, Location> blame = (name, formula) -> {
            Stream<String> used = FormulaDependencies.reached(model, List.of(formula)).stream()
                    .map(Expr::name);
            return place(Stream.concat(Stream.of(name), used))
                    .map(Phrase::where)
                    .orElseGet(() -> inModel.apply(name, formula));
        };
        FormulaDependencies.refuseChangingLags(model, delay -> blame.apply("", delay));
        new Bounds(model, varied).check(blame);
    }

    /** Where the first of these names was set or added, if any was. */
    private Optional<Phrase> place(Stream<String> names) {
        return names.flatMap(name -> setting(name).or(() -> Optional.ofNullable(added.get(name))).stream())
                .findFirst();
    }

    private String owner() {
        return "the model " + Spelling.quoted(base.name());
    }
}
