package episweep.cli;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.model.Model;
import episweep.input.model.Strata;
import episweep.input.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The parts of an analysis that are written more briefly for a model of many levels. */
record AnalysisByLevel(Model model, Strata strata, AnalysisFormulas formulas) {
    /** The range of each parameter array. */
    Stream<String> arrays() {
        Map<String, Double> defaults = model.defaults();
        return strata.parameters().stream().filter(ArrayShape::isArray).map(array -> {
            DoubleSummaryStatistics values = strata.elements(array).stream()
                    .mapToDouble(element -> element.evaluate(0, name -> defaults.getOrDefault(name, Double.NaN)))
                    .summaryStatistics();
            return array.text()
                    + (values.getMin() == values.getMax()
                            ? " = " + Numbers.brief(values.getMin())
                            : " ranges from " + Numbers.brief(values.getMin()) + " to "
                                    + Numbers.brief(values.getMax()));
        });
    }

    /** The definitions, and the flows or equations, as the model's file has them. */
    Stream<String> lines() {
        Model lines = strata.lines();
        return Stream.of(
                        lines.flows().stream()
                                .map(flow ->
                                        (flow.from() + " -> " + flow.to()).strip() + ": " + formulas.text(flow.rate())),
                        lines.equations().stream().map(line -> line.name() + "' = " + formulas.text(line.value())),
                        lines.series().stream().map(line -> "where " + line.name() + " is a series"),
                        lines.formulaDefinitions().stream()
                                .map(line -> "where " + line.name() + " = " + formulas.text(line.value())))
                .flatMap(part -> part);
    }

    /** A state as a table for each shape of compartment, with a row for each level and one for the totals. */
    static List<List<List<String>>> tables(Model model, double[] state) {
        Map<List<Dimension>, List<List<String>>> tables = new LinkedHashMap<>();
        int first = 0;
        for (ArrayShape array : model.compartmentArrays()) {
            List<List<String>> rows = tables.computeIfAbsent(array.dimensions(), key -> labels(array));
            double[] values = Arrays.copyOfRange(state, first, first + array.size());
            rows.get(0).add(array.name());
            rows.get(1).add(number(Arrays.stream(values).sum()));
            for (int element = 0; element + 2 < rows.size(); element++) {
                rows.get(element + 2).add(number(values[element]));
            }
            first += array.size();
        }
        return List.copyOf(tables.values());
    }

    private static List<List<String>> labels(ArrayShape array) {
        Stream<String> levels = array.elements().stream()
                .filter(element -> array.isArray())
                .map(element -> element.substring(array.name().length()));
        return Stream.concat(Stream.of("", "total"), levels)
                .<List<String>>map(label -> new ArrayList<>(List.of(label)))
                .toList();
    }

    private static String number(double value) {
        return Double.isNaN(value) ? "accumulates" : Numbers.brief(value);
    }
}
