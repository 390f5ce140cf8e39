package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** An SBML file, read. */
public final class SbmlModel {
    /** What a printed file says beside {@link #proposedInfected}. */
    public static final String PROPOSAL = "a proposal from the model's structure: check it";

    private static final Pattern CONCENTRATION = Pattern.compile("\\[\\s*([^\\[\\]\\s]*)\\s*]");

    private final Translation translation;

    private SbmlModel(Element root) {
        translation = new Translation(Grammar.model(root));
    }

    /** Whether a file's name says that it is SBML. */
    public static boolean isSbml(String fileName) {
        String name = fileName.toLowerCase(Locale.ROOT);
        return name.endsWith(".xml") || name.endsWith(".sbml");
    }

    /** Reads a file, or throws an {@link InputException} that names what is wrong or not supported. */
    public static SbmlModel read(Path file) {
        return new SbmlModel(XmlReader.read(file));
    }

    static SbmlModel parse(String file, String text) {
        return new SbmlModel(XmlReader.parse(file, text));
    }

    /** The model, with the file's ids as its names and with no infected. A species' name is its amount. */
    public Model model() {
        return translation.model;
    }

    /** The model as a model file that gives the same results. Where no infected are given it proposes them. */
    public String modelFile(List<String> infected) {
        Model model = Models.withInfected(model(), infected.isEmpty() ? proposedInfected() : infected);
        return Import.yaml(translation, withNewInfections(model), infected.isEmpty());
    }

    /** The model, once its infected are known, with any new infections that only the file's reactions show. */
    public Model withNewInfections(Model model) {
        return translation.boundaries.withNewInfections(model);
    }

    /** The compartments that look infected; empty if the model shows no transmission. */
    public List<String> proposedInfected() {
        return Transmission.infected(translation.boundaries.opened(model())).stream()
                .filter(model().compartmentNames()::contains)
                .toList();
    }

    /** A formula's text, with each {@code [X]} replaced by a formula for the concentration of the species X. */
    public String withConcentrations(String formula, Location where) {
        Quantities quantities = translation.symbols.quantities;
        return CONCENTRATION.matcher(formula).replaceAll(match -> {
            String id = match.group(1);
            if (!quantities.has(id) || !quantities.get(id).source.is("species")) {
                throw new InputException(
                        where, "the model has no species \"" + id + "\"", "only a species has a concentration");
            }
            Expr value = translation.symbols.concentration(quantities.get(id));
            if (value.op() == Op.SYMBOL) {
                return "(" + value.name() + ")";
            }
            return "(" + id + "/" + value.arg(1).name() + ")";
        });
    }
}
