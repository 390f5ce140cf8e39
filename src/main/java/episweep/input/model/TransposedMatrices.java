package episweep.input.model;

import episweep.input.array.Reciprocity;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Selection;
import episweep.input.dimension.SquareMatrix;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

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

    /** A matrix that a formula derives is passed over, since the fault would lie in those that it is derived from. */
    static List<Model.Warning> warnings(Model model, Strata strata) {
        TransposedMatrices test = new TransposedMatrices(model, strata);
        List<Model.Warning> warnings = new ArrayList<>();
        for (Model.Parameter line : strata.lines().parameters()) {
            if (line.value().op() == Op.LIST) {
                Selection listed = strata.written().selection(line.name());
                BitSet covered = listed.covered();
                SquareMatrix.in(listed.array()).stream()
                        .filter(matrix -> Arrays.stream(matrix.elements()).allMatch(covered::get))
                        .filter(test::looksTransposed)
                        .findFirst()
                        .ifPresent(matrix -> warnings.add(warning(matrix)));
            }
        }
        return warnings;
    }

    /** It names no file or line, since the report shows it, and must be the same wherever the job is run from. */
    private static Model.Warning warning(SquareMatrix matrix) {
        return new Model.Warning(
                "the matrix " + matrix.name() + " fits the population far better transposed. A row should hold the"
                        + " contacts of one person. If the columns do, add transpose: true beside its file",
                false);
    }

    private boolean looksTransposed(SquareMatrix matrix) {
        List<Expr> all = strata.elements(matrix.array());
        double[] contacts = Arrays.stream(matrix.elements())
                .mapToDouble(element -> value(all.get(element)))
                .toArray();
        return Reciprocity.looksTransposed(contacts, people(matrix));
    }

    /** The initial population of each level. If those are all alike, as shares are, a parameter with a usual name. */
    private double[] people(SquareMatrix matrix) {
        Dimension dimension = matrix.dimension();
        double[] people = new double[dimension.size()];
        Iterator<Model.Compartment> compartments = model.compartments().iterator();
        for (ArrayShape array : strata.written().compartments()) {
            int place = array.dimensions().indexOf(dimension);
            for (int element = 0; element < array.size(); element++) {
                Expr initial = compartments.next().initial();
                if (place >= 0 && matrix.appliesTo(array, element)) {
                    people[array.levels(element)[place]] += value(initial);
                }
            }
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
