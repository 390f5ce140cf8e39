package episweep.output.report;

import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.input.design.Design;
import episweep.sweep.table.Column;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The stored bifurcation table, by grid line. */
final class StoredPoints {
    /** Of a longer table, this many rows are read, in a few evenly spaced parts. */
    private static final int MOST_ROWS = 50_000;

    private static final int PARTS = 10;

    /** The values of the design's names, with NaN for the continued one, and its labels. */
    record LineKey(List<Double> values, List<String> labels) {
        static LineKey of(Design.Point point) {
            return new LineKey(Arrays.stream(point.values()).boxed().toList(), point.labels());
        }

        Design.Point point() {
            return new Design.Point(
                    0, values.stream().mapToDouble(Double::doubleValue).toArray(), labels);
        }
    }

    /** The lines that have a point, in the table's order. The points have no state and no note. */
    final Map<LineKey, List<SpecialPoint>> byLine = new LinkedHashMap<>();

    /** Whether every row was read. */
    final boolean whole;

    /** The columns before {@code along} are the design's values and labels; {@code continued} is a place among the values. */
    StoredPoints(StoredRows table, int continued) {
        List<String> names = table.table().columns().stream().map(Column::name).toList();
        Map<String, BifurcationKind> kinds =
                Arrays.stream(BifurcationKind.values()).collect(Collectors.toMap(BifurcationKind::key, kind -> kind));
        whole = table.size() <= MOST_ROWS;
        long length = whole ? table.size() : MOST_ROWS / PARTS;
        for (long first : ThinnedDesign.evenly(table.size() - length + 1, length == 0 ? 0 : whole ? 1 : PARTS)) {
            TableExcerpt rows =
                    new TableExcerpt(table, names.subList(0, names.indexOf("frequency") + 1), first, length);
            for (int k = 0; k < length; k++) {
                LineKey line = new LineKey(new ArrayList<>(), new ArrayList<>());
                for (Column key : rows.columns.subList(0, names.indexOf("along"))) {
                    if (TableExcerpt.holdsNumbers(key)) {
                        line.values.add(rows.numbers(key.name())[k]);
                    } else {
                        line.labels.add(rows.texts(key.name()).get(k));
                    }
                }
                double value = line.values.set(continued, Double.NaN);
                BifurcationKind kind = kinds.getOrDefault(rows.texts("kind").get(k), BifurcationKind.UNRESOLVED);
                byLine.computeIfAbsent(line, key -> new ArrayList<>())
                        .add(new SpecialPoint(
                                kind, value, rows.numbers("r0")[k], rows.numbers("frequency")[k], List.of(), ""));
            }
        }
    }
}
