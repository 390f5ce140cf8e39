package episweep.input.dimension;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A matrix between the levels of one dimension, such as contacts between ages. An array such as
 * {@code C[setting, age, age]} holds one for each level of its other dimensions.
 *
 * @param name such as {@code C[home, age, age]}
 * @param elements those of the array, row by row
 */
@SuppressWarnings("ArrayRecordComponent") // Matrices are never compared.
public record SquareMatrix(String name, ArrayShape array, Dimension dimension, int[] elements) {
    /** Those in an array: none, unless exactly two of its subscripts share their dimension. */
    public static List<SquareMatrix> in(ArrayShape array) {
        List<Index> all = array.dimensions().stream()
                .map(dimension -> new Index(dimension.name(), dimension))
                .toList();
        List<Index> sides = all.stream()
                .filter(index -> Collections.frequency(array.dimensions(), index.dimension()) > 1)
                .toList();
        if (sides.size() != 2) {
            return List.of();
        }
        List<Index> order = new ArrayList<>(all);
        order.removeAll(sides);
        order.addAll(sides);
        int[] elements = Selection.at(array, all).elements(order);
        int size = (int) Index.combinations(sides);
        Dimension dimension = sides.get(0).dimension();
        List<SquareMatrix> matrices = new ArrayList<>();
        for (int start = 0; start < elements.length; start += size) {
            int[] levels = array.levels(elements[start]);
            String name = IntStream.range(0, levels.length)
                    .mapToObj(d -> sides.contains(all.get(d))
                            ? dimension.name()
                            : all.get(d).dimension().subscript(levels[d]))
                    .collect(Collectors.joining(", ", array.name() + "[", "]"));
            matrices.add(new SquareMatrix(name, array, dimension, Arrays.copyOfRange(elements, start, start + size)));
        }
        return matrices;
    }

    /** Whether an element of another array is at this matrix's levels in the other dimensions that the two share. */
    public boolean appliesTo(ArrayShape other, int element) {
        int[] own = array.levels(elements[0]);
        int[] levels = other.levels(element);
        return IntStream.range(0, levels.length).allMatch(d -> {
            int shared = array.dimensions().indexOf(other.dimensions().get(d));
            return shared < 0 || other.dimensions().get(d).equals(dimension) || own[shared] == levels[d];
        });
    }
}
