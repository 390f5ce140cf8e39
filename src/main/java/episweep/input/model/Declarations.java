package episweep.input.model;

import episweep.input.array.DimensionReader;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Shapes;
import episweep.input.dimension.Subscripted;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The phase that declares: collects a model's names and their shapes, each valid and given once, within their limits. */
public final class Declarations {
    public static final List<String> PARAMETER_KEYS = List.of("value", "about", "min", "max");

    private final Map<String, Phrase> places = new HashMap<>();
    private Shapes shapes;

    /** Adds to these shapes. */
    Declarations(Shapes shapes) {
        this.shapes = shapes;
    }

    /** Reads a model's dimensions, whose files are taken from the folder {@code base}. */
    Declarations(List<YamlNode.Entry> dimensions, Path base) {
        Map<String, Dimension> read = new LinkedHashMap<>();
        for (YamlNode.Entry entry : dimensions) {
            if (List.of("t", "first", "last").contains(name(entry.key()))) {
                throw entry.key().fault(entry.key().quoted() + " cannot name a dimension", "formulas use it otherwise");
            }
            read.put(entry.name(), DimensionReader.read(entry.name(), entry.value(), base));
            places.put(entry.name(), entry.key());
        }
        shapes = new Shapes(read, Map.of());
    }

    /** Refuses a name that no formula could refer to. */
    public static String name(Phrase name) {
        Limit.NAME_LENGTH.check(name.text().length(), name::where);
        if (!Parser.isName(name.text())) {
            throw name.fault(name.quoted() + " cannot be a name", "use letters, digits and _, and start with a letter");
        }
        return name.text();
    }

    Shapes shapes() {
        return shapes;
    }

    Phrase place(String name) {
        return Objects.requireNonNull(places.get(name));
    }

    /** Declares a model's compartments, parameters, series and definitions. */
    Scope declare(ModelText text) {
        List<String> compartments = declare(
                text.compartments().stream().map(ModelText.CompartmentText::name),
                Limit.COMPARTMENTS,
                ArrayShape::size);
        List<String> parameters =
                declare(text.parameters().stream().map(ModelText.ParameterText::name), Limit.PARAMETERS, name -> 1);
        List<String> definitions =
                new ArrayList<>(declare(text.series().stream().map(YamlNode.Entry::key), Limit.VALUES, name -> 1));
        definitions.addAll(declare(text.definitions().stream().map(ModelText.Line::name), Limit.VALUES, name -> 1));
        return new Scope(parameters, compartments, definitions, shapes, (formula, written) -> formula)
                .startingOn(text.heading().start());
    }

    /** Declares the names on the left of some lines. An array may have several. {@code count} is its share of the limit. */
    List<String> declare(Stream<Phrase> leftSides, Limit limit, ToIntFunction<ArrayShape> count) {
        Map<String, List<Subscripted>> byName = new LinkedHashMap<>();
        leftSides
                .map(Subscripted::of)
                .forEachOrdered(left -> byName.computeIfAbsent(name(left.name()), key -> new ArrayList<>())
                        .add(left));
        long total = 0;
        for (List<Subscripted> lines : byName.values()) {
            Phrase name = lines.get(0).name();
            Phrase other = places.putIfAbsent(name.text(), name);
            if (other != null) {
                throw declaredTwice(name, other);
            }
            if (lines.size() > 1
                    && lines.stream().anyMatch(line -> line.subscripts().isEmpty())) {
                throw declaredTwice(lines.get(1).name(), name);
            }
            shapes = shapes.with(lines);
            total += count.applyAsInt(shapes.of(name.text()));
            limit.check((double) total, name::where);
        }
        return List.copyOf(byName.keySet());
    }

    private static InputException declaredTwice(Phrase name, Phrase first) {
        return name.fault(
                name.quoted() + " is declared twice",
                "the other is on line " + first.where().line() + "; rename one");
    }
}
