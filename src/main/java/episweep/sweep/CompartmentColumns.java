package episweep.sweep;

import episweep.input.dimension.ArrayShape;
import episweep.input.model.Model;
import episweep.sweep.table.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The columns for a model's state. A compartment with dimensions has one for its total, and may have one for each level. */
public final class CompartmentColumns {
    /** A column: the sum of a run of the state's values. */
    public record Span(String name, int first, int count) {
        public double sum(double[] state) {
            double sum = state[first];
            for (int k = first + 1; k < first + count; k++) {
                sum += state[k];
            }
            return sum;
        }
    }

    private final List<Span> totals = new ArrayList<>();
    private final List<Span> elements = new ArrayList<>();

    public CompartmentColumns(Model model) {
        this(model.compartmentNames());
    }

    /** For compartments of these names, among which an array's elements follow one another. */
    public CompartmentColumns(List<String> compartments) {
        for (int k = 0; k < compartments.size(); k++) {
            String name = compartments.get(k);
            String array = ArrayShape.bareName(name);
            int last = totals.size() - 1;
            if (last >= 0 && totals.get(last).name.equals(array)) {
                totals.set(last, new Span(array, totals.get(last).first, totals.get(last).count + 1));
            } else {
                totals.add(new Span(array, k, 1));
            }
            if (!array.equals(name)) {
                elements.add(new Span(name, k, 1));
            }
        }
    }

    /** Each declared compartment, and then if asked each element of those with dimensions. */
    public List<Span> spans(boolean byLevel) {
        return byLevel ? Stream.concat(totals.stream(), elements.stream()).toList() : totals;
    }

    /** A column for each declared compartment. {@code where} ends the meaning of each. */
    Columns<double[]> totals(String prefix, String where) {
        return new Columns<double[]>()
                .numbers(prefix, totals.stream().map(Span::name).toList(), where, sums(totals));
    }

    /** Columns under the compartments' own names, each with the prefix if it is {@code taken}. */
    Columns<double[]> named(Set<String> taken, String prefix, String where, boolean byLevel) {
        List<Span> spans = spans(byLevel);
        List<String> names =
                ResultColumns.distinct(spans.stream().map(Span::name).toList(), prefix, taken);
        return new Columns<double[]>().numbers("", names, where, sums(spans));
    }

    private Function<double[], double[]> sums(List<Span> spans) {
        if (elements.isEmpty()) {
            return state -> state;
        }
        return state -> {
            double[] sums = new double[spans.size()];
            Arrays.setAll(sums, k -> spans.get(k).sum(state));
            return sums;
        };
    }
}
