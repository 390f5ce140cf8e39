package episweep.input.model;

import episweep.input.array.Reciprocity;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Index;
import episweep.input.dimension.Selection;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Warns of each matrix of numbers that fits the model's population far better the other way round. */
final class TransposedMatrices {
    private static final Pattern POPULATION = Pattern.compile("(?i)n|pop.*|people");

    private final Model model;
    private final Strata strata;
    private final Map<String, Double> defaults;

    private TransposedMatrices(Model model, Strata strata) {
        this.model = model;
        this.strata = strata;
        defaults = model.defaults();
    }

    static List<Model.Warning> warnings(Model model, Strata strata) {
        List<Selection> listed = strata.lines().parameters().stream()
                .filter(line -> line.value().op() == Op.LIST)
                .map(line -> strata.written().selection(line.name()))
                .filter(line -> repeated(line).size() == 2)
                .toList();
        if (listed.isEmpty()) {
            return List.of();
        }
        TransposedMatrices test = new TransposedMatrices(model, strata);
        return listed.stream()
                .filter(test::looksTransposed)
                .map(line -> warning(
                        line, strata.written().origins().line(line.text()).where()))
                .toList();
    }

    private static Model.Warning warning(Selection line, Location where) {
        String name = line.array().name();
        return new Model.Warning(
                where.file() + ":" + where.line() + ": the matrix " + line.text()
                        + " fits the population far better transposed. " + name
                        + "[a, b] should be the contacts that one person of a has with people of b. If its rows and"
                        + " columns are the other way round, add transpose: true beside its file",
                false);
    }

    /** The indices of a line that share their dimension with another. */
    private static List<Index> repeated(Selection line) {
        List<Dimension> dimensions =
                line.indices().stream().map(Index::dimension).toList();
        return line.indices().stream()
                .filter(index -> Collections.frequency(dimensions, index.dimension()) > 1)
                .toList();
    }

    /** An array such as C[setting, age, age] holds a matrix for each level of its other dimensions. */
    private boolean looksTransposed(Selection line) {
        List<Index> sides = repeated(line);
        List<Index> order = new ArrayList<>(line.indices());
        order.removeAll(sides);
        order.addAll(sides);
        int[] elements = line.elements(order);
        List<Expr> all = strata.elements(line.array());
        int size = (int) Index.combinations(sides);
        for (int start = 0; start < elements.length; start += size) {
            double[] matrix = Arrays.stream(elements, start, start + size)
                    .mapToDouble(element -> element == Selection.OUTSIDE ? Double.NaN : value(all.get(element)))
                    .toArray();
            int first = Math.max(0, elements[start]);
            if (Reciprocity.looksTransposed(matrix, people(sides.get(0).dimension(), line.array(), first))) {
                return true;
            }
        }
        return false;
    }

    /**
     * The initial population of each level, where the other dimensions are at those of an element of the matrix. If the
     * compartments are shares of each level, the population is a parameter with a usual name.
     */
    private double[] people(Dimension dimension, ArrayShape matrix, int element) {
        int[] slice = matrix.levels(element);
        double[] people = new double[dimension.size()];
        int position = 0;
        for (ArrayShape compartment : strata.written().compartments()) {
            int place = compartment.dimensions().indexOf(dimension);
            for (int k = 0; k < compartment.size() && place >= 0; k++) {
                int[] levels = compartment.levels(k);
                boolean inSlice = IntStream.range(0, levels.length).allMatch(d -> {
                    int shared =
                            matrix.dimensions().indexOf(compartment.dimensions().get(d));
                    return shared < 0
                            || compartment.dimensions().get(d).equals(dimension)
                            || slice[shared] == levels[d];
                });
                people[levels[place]] +=
                        inSlice ? value(model.compartments().get(position + k).initial()) : 0;
            }
            position += compartment.size();
        }
        boolean shares = Arrays.stream(people).allMatch(total -> (float) total == (float) people[0]);
        return strata.parameters().stream()
                .filter(array -> shares && array.dimensions().equals(List.of(dimension)))
                .filter(array -> POPULATION.matcher(array.name()).matches())
                .findFirst()
                .map(array ->
                        strata.elements(array).stream().mapToDouble(this::value).toArray())
                .orElse(people);
    }

    private double value(Expr constant) {
        return constant.evaluate(0, name -> defaults.getOrDefault(name, Double.NaN));
    }
}
