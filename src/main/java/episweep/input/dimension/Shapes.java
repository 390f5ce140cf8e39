package episweep.input.dimension;

import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A model's dimensions, and the shape of each name that has some. Both are by name, and in the order of the file. */
public record Shapes(Map<String, Dimension> dimensions, Map<String, ArrayShape> arrays) {
    /** Those of a model without dimensions. */
    public static final Shapes NONE = new Shapes(Map.of(), Map.of());

    /** The shape of any declared name. */
    public ArrayShape of(String name) {
        ArrayShape array = arrays.get(name);
        return array == null ? ArrayShape.scalar(name) : array;
    }

    public Dimension dimension(Phrase name) {
        Dimension dimension = dimensions.get(name.text());
        if (dimension == null) {
            throw name.fault(
                    "the model has no dimension " + name.quoted(),
                    dimensions.isEmpty()
                            ? "declare it, as in dimensions: {age: [child, adult]}"
                            : Spelling.hint(name.text(), dimensions.keySet()));
        }
        return dimension;
    }

    /** The left side of a line, from its one spelling. */
    public Selection onLeft(String text, Indices indices) {
        Subscripted written = Subscripted.of(new Phrase(text, index -> Location.of(text)));
        return Selection.onLeft(written, of(written.name().text()), indices);
    }

    /** These, with the shape that the left sides of a new name's lines give it. */
    public Shapes with(List<Subscripted> lines) {
        Subscripted first = lines.get(0);
        if (first.subscripts().isEmpty()) {
            return this;
        }
        List<Dimension> own = IntStream.range(0, first.subscripts().size())
                .mapToObj(place -> dimensionAt(place, lines))
                .toList();
        Map<String, ArrayShape> more = new LinkedHashMap<>(arrays);
        more.put(first.name().text(), new ArrayShape(first.name().text(), own));
        Limit.ARRAY_ELEMENTS.check(
                more.values().stream().mapToDouble(ArrayShape::elementCount).sum(), first.name()::where);
        return new Shapes(dimensions, more);
    }

    /** The dimension that some line names in this place, or else the only one that has the first line's level. */
    private Dimension dimensionAt(int place, List<Subscripted> lines) {
        Phrase written = lines.get(0).subscripts().get(place);
        List<Dimension> having = dimensions.values().stream()
                .filter(dimension ->
                        dimension.find(Subscript.label(written).text()).isPresent())
                .toList();
        return lines.stream()
                .filter(line -> place < line.subscripts().size())
                .map(line -> Subscript.dimensionName(line.subscripts().get(place)))
                .flatMap(name -> Optional.ofNullable(dimensions.get(name)).stream())
                .findFirst()
                .orElseGet(() -> having.size() == 1
                        ? having.get(0)
                        : dimension(new Phrase(Subscript.dimensionName(written), written.places())));
    }
}
