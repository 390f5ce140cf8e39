package episweep.input.dimension;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A name and its dimensions, of which a plain name has none. Its elements are numbered from 0, with the last dimension
 * varying fastest.
 */
public record ArrayShape(String name, List<Dimension> dimensions) {
    public static ArrayShape scalar(String name) {
        return new ArrayShape(name, List.of());
    }

    /** What stands before the subscripts of a name. */
    public static String bareName(String name) {
        int bracket = name.indexOf('[');
        return bracket < 0 ? name : name.substring(0, bracket);
    }

    public boolean isArray() {
        return !dimensions.isEmpty();
    }

    /** How many elements it has, as a double so that it cannot wrap round before it is held to a limit. */
    public double elementCount() {
        double product = 1;
        for (Dimension dimension : dimensions) {
            product *= dimension.size();
        }
        return product;
    }

    public int size() {
        return (int) elementCount();
    }

    /** An element's level in each dimension. */
    public int[] levels(int element) {
        int[] levels = new int[dimensions.size()];
        int rest = element;
        for (int d = levels.length - 1; d >= 0; d--) {
            levels[d] = rest % dimensions.get(d).size();
            rest /= dimensions.get(d).size();
        }
        return levels;
    }

    /** The name of an element, as a formula writes it: C[child, "75+"]. */
    public String element(int element) {
        if (!isArray()) {
            return name;
        }
        int[] levels = levels(element);
        StringJoiner text = new StringJoiner(", ", name + "[", "]");
        for (int d = 0; d < levels.length; d++) {
            text.add(dimensions.get(d).subscript(levels[d]));
        }
        return text.toString();
    }

    public List<String> elements() {
        return IntStream.range(0, size()).mapToObj(this::element).toList();
    }

    /** Whether an element links two different levels of one dimension, as contacts between two ages do. */
    public boolean isOffDiagonal(int element) {
        int[] levels = levels(element);
        for (int d = 0; d < levels.length; d++) {
            if (levels[dimensions.indexOf(dimensions.get(d))] != levels[d]) {
                return true;
            }
        }
        return false;
    }

    /** As it is declared: C[age, age]. */
    public String text() {
        return isArray()
                ? dimensions.stream().map(Dimension::name).collect(Collectors.joining(", ", name + "[", "]"))
                : name;
    }
}
