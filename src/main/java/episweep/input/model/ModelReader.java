package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.text.Location;
import episweep.input.text.YamlNode;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Reads a model from YAML, in phases. Only the first knows YAML, and only the later ones know what a name means. A
 * shorthand that stands for many lines is therefore a phase after the first, from one {@link ModelText} to another.
 */
public final class ModelReader {
    public static final List<String> KEYS = List.of(
            "name",
            "about",
            "source",
            "time_unit",
            "compartments",
            "infected",
            "count",
            "parameters",
            "define",
            "flows",
            "equations",
            "events",
            "new_infections",
            "disease_free");
    public static final List<String> COMPARTMENT_KEYS = List.of("value", "about", "signed");
    public static final List<String> EVENT_KEYS = List.of("at", "every", "from", "when", "set");

    /** A model, and the place where a name was declared or, for the empty name, where a formula was written. */
    public record Written(Model model, BiFunction<String, Expr, Location> places) {}

    private ModelReader() {}

    /** Reads, declares, resolves, orders and checks. The {@link Bounds} come later, since a job may change values. */
    public static Written read(YamlNode root, String defaultName) {
        ModelText text = StructureReader.read(root, defaultName);
        Declarations declared = new Declarations(text);
        NameResolver resolver = new NameResolver(text, declared);
        Model model = TopologicalOrder.of(resolver.resolve(), cycle -> declared.place(cycle.get(0)));
        FormulaDependencies.check(model, resolver::origin);
        return new Written(
                model,
                (name, formula) -> name.isEmpty()
                        ? resolver.origin(formula)
                        : declared.place(name).where());
    }
}
