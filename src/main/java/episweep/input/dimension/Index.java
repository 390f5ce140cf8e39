package episweep.input.dimension;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** A name that runs over the levels of a dimension. The two of C[age, age] share a name, and are not the same. */
public final class Index {
    private final String name;
    private final Dimension dimension;

    public Index(String name, Dimension dimension) {
        this.name = name;
        this.dimension = dimension;
    }

    public String name() {
        return name;
    }

    public Dimension dimension() {
        return dimension;
    }

    public int size() {
        return dimension.size();
    }

    /** How many combinations of levels these have. It is a double so that it cannot wrap round. */
    public static double combinations(Collection<Index> indices) {
        double product = 1;
        for (Index index : indices) {
            product *= index.size();
        }
        return product;
    }

    /** This index's level in each combination of {@code over}, whose last index varies fastest. */
    public int[] levels(List<Index> over) {
        int position = over.indexOf(this);
        int run = (int) combinations(over.subList(position + 1, over.size()));
        int[] levels = new int[(int) combinations(over)];
        for (int combination = 0; combination < levels.length; combination++) {
            levels[combination] = combination / run % size();
        }
        return levels;
    }

    /** One combination in words, such as "age is child and place is town". */
    public static String describe(List<Index> over, int combination) {
        return over.stream()
                .map(index -> index.name + " is " + index.dimension.subscript(index.levels(over)[combination]))
                .collect(Collectors.joining(" and "));
    }
}
