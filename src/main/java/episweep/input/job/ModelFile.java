package episweep.input.job;

import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.model.BuiltInName;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.model.Reaction;
import episweep.input.sbml.SbmlModel;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.TextFile;
import episweep.input.text.YamlNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A model from anywhere: built in, a YAML or SBML file, or written into a job. */
public record ModelFile(Model model, Optional<SbmlModel> sbml) {
    static final List<String> KEYS = List.of("file", "infected");

    /** A built-in model, or a file whose path is taken from the folder {@code base}. */
    public static ModelFile load(String nameOrPath, Path base) {
        return load(new Phrase(nameOrPath, index -> Location.of(nameOrPath)), base);
    }

    private static ModelFile load(Phrase nameOrPath, Path base) {
        if (!SbmlModel.isSbml(nameOrPath.text())) {
            return new ModelFile(Models.load(nameOrPath, base), Optional.empty());
        }
        Path file = TextFile.resolve(base, nameOrPath);
        if (!Files.exists(file)) {
            throw TextFile.missing(file, nameOrPath.where());
        }
        SbmlModel sbml = SbmlModel.read(file);
        return new ModelFile(sbml.model(), Optional.of(sbml));
    }

    /** Whether the value of a job's {@code model} is the model itself. */
    static boolean isInPlace(YamlNode node) {
        return node.isMapping()
                && node.entries("\"model\"").stream()
                        .noneMatch(entry -> entry.name().equals("file"));
    }

    /** The value of a job's {@code model}, where that names one. */
    static ModelFile read(YamlNode node, Path base) {
        if (!node.isMapping()) {
            return load(node.phrase("\"model\""), base);
        }

        YamlNode.Fields fields = node.fields("a model that is read from a file", KEYS);
        ModelFile file = load(fields.required("file", "model.xml").phrase("\"file\""), base);
        return fields.get("infected")
                .map(infected -> file.with(Models.withInfected(file.model, fields.names("infected"), infected.where())))
                .orElse(file);
    }

    /** The same file, with its model changed by settings or by a list of the infected. */
    public ModelFile with(Model changed) {
        return new ModelFile(sbml.map(file -> file.withNewInfections(changed)).orElse(changed), sbml);
    }

    /** The random events of an SBML model when these names are varied; none for another model, whose flows they are. */
    public List<Reaction> reactions(List<String> varied, Location where) {
        return sbml.map(file -> file.reactions(model, varied, where)).orElse(List.of());
    }

    /** A formula over the model, in which {@code [X]} is the concentration of an SBML species. */
    public Expr formula(String text, Location where) {
        return formula(Phrase.of(text, where));
    }

    Expr formula(Phrase text) {
        Phrase plain = sbml.filter(file -> text.text().contains("["))
                .map(file -> new Phrase(file.withConcentrations(text.text(), text.where()), index -> text.where()))
                .orElse(text);
        Expr formula = Parser.parse(plain, model.measuringScope());
        BuiltInName.check(formula, model, text.where());
        return formula;
    }
}
