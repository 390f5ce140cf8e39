package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.model.Reaction;
import episweep.input.sbml.document.SupportedElements;
import episweep.input.sbml.document.XmlElement;
import episweep.input.sbml.document.XmlReader;
import episweep.input.sbml.translation.ModelTranslator;
import episweep.input.sbml.translation.ModelTranslator.Translation;
import episweep.input.sbml.translation.TransmissionProbe;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A model that was read from an SBML file, and what can be asked of that file. */
public final class SbmlModel {
    /** What a printed file says beside {@link #proposedInfected}. */
    public static final String PROPOSAL = "a proposal from the model's structure: check it";

    private static final Pattern CONCENTRATION = Pattern.compile("\\[\\s*([^\\[\\]\\s]*)\\s*]");

    private final Translation translation;

    private SbmlModel(XmlElement root) {
        translation = ModelTranslator.translate(SupportedElements.model(root));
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
        return translation.model();
    }

    /** The file's reactions as the random events of its model, with any settings applied, when these names are varied. */
    public List<Reaction> reactions(Model model, List<String> varied, Location where) {
        return translation.reactions().of(model, varied, where);
    }

    /** The model as a model file that gives the same results. Where no infected are given it proposes them. */
    public String modelFile(List<String> infected, Consumer<Model> analysis) {
        List<String> listed = infected.isEmpty() ? proposedInfected(analysis) : infected;
        String whyNone = listed.isEmpty() && !candidates().isEmpty()
                ? "No R0 can be computed for those that look infected ("
                        + String.join(", ", candidates().get(0)) + ")"
                : "No transmission was found";
        return new ImportedFile(translation, withInfected(listed)).yaml(infected.isEmpty(), whyNone);
    }

    /** The model, once its infected are known, with any new infections that only the file's reactions show. */
    public Model withNewInfections(Model model) {
        return translation.boundaries().withNewInfections(model);
    }

    /**
     * The compartments that look infected; empty if the model shows no transmission.
     *
     * @param analysis throws an {@link InputException} for a model whose infected it refuses, and those are not proposed
     */
    public List<String> proposedInfected(Consumer<Model> analysis) {
        return candidates().stream()
                .filter(infected -> accepts(analysis, infected))
                .findFirst()
                .orElse(List.of());
    }

    private List<List<String>> candidates() {
        List<String> compartments = model().compartmentNames();
        return TransmissionProbe.candidates(translation.boundaries().asCompartments(model())).stream()
                .map(infected ->
                        infected.stream().filter(compartments::contains).toList())
                .toList();
    }

    private boolean accepts(Consumer<Model> analysis, List<String> infected) {
        try {
            analysis.accept(withInfected(infected));
            return true;
        } catch (InputException refused) {
            return false;
        }
    }

    private Model withInfected(List<String> infected) {
        return withNewInfections(Models.withInfected(model(), infected));
    }

    /** A formula's text, with each {@code [X]} replaced by a formula for the concentration of the species X. */
    public String withConcentrations(String formula, Location where) {
        return CONCENTRATION.matcher(formula).replaceAll(match -> {
            String id = match.group(1);
            Expr value = translation.concentrations().get(id);
            if (value == null) {
                throw new InputException(
                        where, "the model has no species \"" + id + "\"", "only a species has a concentration");
            }
            return "(" + Printer.text(value) + ")";
        });
    }
}
