package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.text.Location;
import episweep.input.text.TextFile;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;

/** Reads a model from YAML, in phases. The first takes the file apart, and only the later ones know what a name means. */
public final class ModelReader {
    public static final List<String> KEYS = List.of(
            "name",
            "about",
            "source",
            "time_unit",
            "start",
            "dimensions",
            "compartments",
            "infected",
            "count",
            "parameters",
            "series",
            "define",
            "flows",
            "equations",
            "events",
            "new_infections",
            "disease_free");
    public static final List<String> COMPARTMENT_KEYS = List.of("value", "about", "signed");
    public static final List<String> EVENT_KEYS = List.of("at", "every", "from", "until", "when", "set");

    /** A model, and the place where a name was declared or, for the empty name, where a formula was written. */
    public record Written(Model model, BiFunction<String, Expr, Location> places) {}

    private ModelReader() {}

    /** The same, with data files taken from the folder of the file that holds the model. */
    public static Written read(YamlNode root, String defaultName) {
        return read(root, defaultName, TextFile.folder(root.where().file()));
    }

    /**
     * Reads, declares, resolves, expands, orders and checks. The {@link Bounds} come later, since a job may change values.
     *
     * @param base the folder that the paths of data files are taken from
     */
    public static Written read(YamlNode root, String defaultName, Path base) {
        WrittenModel written = new NameResolver(StructureReader.read(root, defaultName), base).resolve();
        if (written.hasDimensions()) {
            Model model = ModelExpansion.of(written, Strata.Variation.NONE);
            return new Written(model, model.strata().orElseThrow()::place);
        }
        Origins origins = written.origins();
        Model model = TopologicalOrder.of(written.lines(), cycle -> origins.line(cycle.get(0)));
        FormulaDependencies.check(model, origins::of);
        return new Written(
                model,
                (name, formula) -> name.isEmpty()
                        ? origins.of(formula)
                        : origins.line(name).where());
    }
}
