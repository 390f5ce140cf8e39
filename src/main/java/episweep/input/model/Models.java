package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Source;
import episweep.input.text.Spelling;
import episweep.input.text.TextFile;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The built-in models, and models in YAML files. Every fault in them is an {@link InputException}. */
public final class Models {
    private static final List<String> BUILT_IN = List.of("mers", "sir", "seir", "seir-delay", "tb", "seihr", "seiqr");

    private Models() {}

    public static List<String> builtIn() {
        return BUILT_IN;
    }

    /** The file of a built-in model. */
    public static String text(String name) {
        if (!BUILT_IN.contains(name)) {
            throw new InputException(
                    Location.of(name),
                    "there is no built-in model " + Spelling.quoted(name),
                    Spelling.hint(name, BUILT_IN));
        }
        try (InputStream in = Models.class.getResourceAsStream("/episweep/models/" + name + ".yaml")) {
            return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A built-in model, or a YAML file whose path is taken from the folder {@code base}. */
    public static Model load(String nameOrPath, Path base) {
        return load(new Phrase(nameOrPath, index -> Location.of(nameOrPath)), base);
    }

    public static Model load(Phrase nameOrPath, Path base) {
        String name = nameOrPath.text();
        if (BUILT_IN.contains(name)) {
            return parse(text(name), name + ".yaml");
        }
        Path file = TextFile.resolve(base, nameOrPath);
        if (!Files.exists(file) && name.matches("[^./\\\\]*") && !Files.exists(base.resolve(name + ".yaml"))) {
            throw nameOrPath.fault(
                    "there is no built-in model or file " + nameOrPath.quoted(), Spelling.hint(name, BUILT_IN));
        }
        Source source = TextFile.read(file, Limit.FILE_BYTES, nameOrPath.where());
        return parse(source.text(), source.file());
    }

    public static Model parse(String text, String fileName) {
        YamlNode root = YamlReader.read(fileName, text);
        for (YamlNode.Entry entry : root.entries("a model file")) {
            if (entry.name().equals("model")) {
                throw entry.key()
                        .fault("this is a job, and a model is needed here", "give the model's own file or name");
            }
        }
        ModelReader.Written written = ModelReader.read(root, TextFile.stem(fileName), TextFile.folder(fileName));
        new Bounds(written.model(), Set.of()).check(written.places());
        return written.model();
    }

    /** A formula that may use the model's compartments, parameters, definitions and time. */
    public static Expr formula(Model model, String text, Location where) {
        return Parser.parse(Phrase.of(text, where), model.scope());
    }

    /** The model with these as its infected compartments, as {@code --infected} gives them. */
    public static Model withInfected(Model model, List<String> infected) {
        List<Phrase> names = infected.stream()
                .map(name -> Phrase.of(name.strip(), Location.of("--infected")))
                .toList();
        return withInfected(model, names, Location.of("--infected"));
    }

    /** A new list drops the model's {@code count}, {@code new_infections} and {@code disease_free}. */
    public static Model withInfected(Model model, List<Phrase> infected, Location where) {
        List<String> names = NameResolver.compartments(infected, model.scope()).stream()
                .map(LeftSide::name)
                .toList();
        WrittenModel written = WrittenModel.of(model);
        if (names.equals(written.lines().infection().infected())) {
            return model;
        }
        Model changed = written.lines().with(new Model.Infection(names, names, List.of(), List.of(), where));
        return model.strata()
                .map(strata -> ModelExpansion.of(written.with(changed), strata.variation()))
                .orElse(changed);
    }
}
