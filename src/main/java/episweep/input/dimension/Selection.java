package episweep.input.dimension;

import episweep.input.text.Phrase;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The elements of an array that some subscripts pick, one for each combination of their indices' levels.
 *
 * @param text the one spelling of it
 */
public record Selection(ArrayShape array, List<Subscript> subscripts, String text) {
    /** In {@link #elements}, where a shifted index has run past the first or the last level. */
    public static final int OUTSIDE = -1;

    /** The left side of a line, which adds its indices to those known. A bare name is the whole array. */
    public static Selection onLeft(Subscripted written, ArrayShape array, Indices indices) {
        if (written.subscripts().isEmpty()) {
            return whole(written.name(), array, indices);
        }
        refuseWrongCount(written, array);
        List<Index> before = indices.all();
        List<Subscript> subscripts = new ArrayList<>();
        for (int d = 0; d < array.dimensions().size(); d++) {
            Dimension dimension = array.dimensions().get(d);
            Phrase subscript = written.subscripts().get(d);
            // The second age of C[age, age] is an index of its own.
            boolean again = subscript.text().equals(dimension.name())
                    && indices.has(dimension.name())
                    && !Indices.of(before).has(dimension.name());
            subscripts.add(again ? every(dimension, indices) : Subscript.onLeft(subscript, dimension, indices));
        }
        return of(array, subscripts);
    }

    /** An element in a formula. */
    public static Selection inFormula(Subscripted written, ArrayShape array, Indices indices) {
        refuseWrongCount(written, array);
        return of(
                array,
                IntStream.range(0, array.dimensions().size())
                        .mapToObj(d -> Subscript.of(
                                written.subscripts().get(d), array.dimensions().get(d), indices))
                        .toList());
    }

    /** The element at these indices, which are of the array's dimensions. */
    public static Selection at(ArrayShape array, List<Index> indices) {
        return of(
                array,
                indices.stream()
                        .map(index -> new Subscript(Optional.of(index), 0, index.name()))
                        .toList());
    }

    private static Selection whole(Phrase name, ArrayShape array, Indices indices) {
        if (array.dimensions().stream().anyMatch(dimension -> indices.has(dimension.name()))) {
            throw name.fault(name.quoted() + " needs its subscripts here", "write " + array.text());
        }
        List<Subscript> subscripts = new ArrayList<>();
        array.dimensions().forEach(dimension -> subscripts.add(every(dimension, indices)));
        return new Selection(array, subscripts, array.name());
    }

    private static Subscript every(Dimension dimension, Indices indices) {
        return new Subscript(Optional.of(indices.add(dimension.name(), dimension)), 0, dimension.name());
    }

    private static Selection of(ArrayShape array, List<Subscript> subscripts) {
        String text =
                subscripts.stream().map(Subscript::text).collect(Collectors.joining(", ", array.name() + "[", "]"));
        return new Selection(array, subscripts, text);
    }

    private static void refuseWrongCount(Subscripted written, ArrayShape array) {
        int needed = array.dimensions().size();
        if (needed == 0) {
            throw written.whole()
                    .fault(
                            written.name().quoted() + " has no dimensions, so it takes no subscripts",
                            "for a product, write " + array.name() + "*(...), and group with round brackets");
        }
        if (written.subscripts().size() != needed) {
            throw written.whole()
                    .fault(
                            written.name().quoted() + " takes " + needed + (needed == 1 ? " subscript" : " subscripts")
                                    + ", not " + written.subscripts().size(),
                            "it is declared as " + array.text());
        }
    }

    /** Whether it is an array's name without subscripts. */
    public boolean isBareArray() {
        return array.isArray() && text.equals(array.name());
    }

    /** Its indices, each once. */
    public List<Index> indices() {
        return subscripts.stream()
                .flatMap(subscript -> subscript.index().stream())
                .distinct()
                .toList();
    }

    /** The element, or {@link #OUTSIDE}, for each combination of {@code over}, which has all of its indices. */
    public int[] elements(List<Index> over) {
        int[] elements = new int[(int) Index.combinations(over)];
        for (int d = 0; d < subscripts.size(); d++) {
            Subscript subscript = subscripts.get(d);
            int size = array.dimensions().get(d).size();
            int[] levels = subscript.index().map(index -> index.levels(over)).orElseGet(() -> new int[elements.length]);
            for (int k = 0; k < elements.length; k++) {
                int level = levels[k] + subscript.offset();
                elements[k] =
                        elements[k] == OUTSIDE || level < 0 || level >= size ? OUTSIDE : elements[k] * size + level;
            }
        }
        return elements;
    }

    /** All the elements that it picks. */
    public BitSet covered() {
        BitSet covered = new BitSet();
        for (int element : elements(indices())) {
            if (element != OUTSIDE) {
                covered.set(element);
            }
        }
        return covered;
    }

    /** Their names. */
    public List<String> names() {
        return covered().stream().mapToObj(array::element).toList();
    }

    /** Whether it is for all of the array, whatever levels the dimensions have. */
    public boolean isGeneral() {
        return indices().size() == subscripts.size() && subscripts.stream().allMatch(one -> one.offset() == 0);
    }
}
