package episweep.output.report;

import episweep.input.design.Design;
import episweep.input.design.Sample;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The tables {@code sensitivity} and {@code summary}, for as many scenarios as fit. */
final class Influences {
    private static final int MOST_ROWS = 3000;

    private final StoredRows sensitivity;
    private final StoredRows summary;
    private final Design scenarios;
    private final long[] shown;

    /** The parameter with the largest index for an output, in one scenario. */
    record Strongest(String output, String parameter, String method, double estimate) {}

    Influences(Design design, StoredRows sensitivity, StoredRows summary) {
        this.sensitivity = sensitivity;
        this.summary = summary;
        List<Design.Axis> axes = design.axes();
        boolean sampled = axes.stream().anyMatch(Sample.class::isInstance);
        scenarios = new Design(sampled ? axes.subList(0, axes.size() - 1) : List.of());
        long rowsEach = Math.max(1, (sensitivity.size() + summary.size()) / scenarios.size());
        shown = Lattice.evenly(scenarios.size(), (int) Math.max(1, Math.min(scenarios.size(), MOST_ROWS / rowsEach)));
    }

    /** Every scenario has the same number of rows. The columns are those from {@code output} on. */
    private Rows rows(StoredRows table, long scenario) {
        long each = table.size() / scenarios.size();
        List<String> names = table.table().columns().stream().map(Column::name).toList();
        return table.read(
                names.subList(names.indexOf("output"), names.size()), scenario * each, (int) Math.min(each, MOST_ROWS));
    }

    /** Whether {@link #strongest} speaks for the whole sweep. */
    boolean isOneScenario() {
        return scenarios.size() == 1;
    }

    /** For the first outputs of the first scenario, where an index stands clear of 0. */
    List<Strongest> strongest() {
        Rows rows = rows(sensitivity, 0);
        List<String> outputs = IntStream.range(0, rows.size())
                .mapToObj(row -> rows.text(row, 0))
                .distinct()
                .limit(2)
                .toList();
        List<Strongest> found = new ArrayList<>();
        for (String output : outputs) {
            largest(rows, output, "sobol_total")
                    .or(() -> largest(rows, output, "prcc"))
                    .ifPresent(found::add);
        }
        return found;
    }

    private static Optional<Strongest> largest(Rows rows, String output, String method) {
        int estimate = rows.table().indexOf("estimate");
        int low = rows.table().indexOf("low");
        int high = rows.table().indexOf("high");
        return IntStream.range(0, rows.size())
                .filter(row -> rows.text(row, 0).equals(output)
                        && rows.text(row, 2).equals(method)
                        && Double.isFinite(rows.number(row, estimate)))
                .boxed()
                .max(Comparator.comparingDouble(row -> Math.abs(rows.number(row, estimate))))
                .filter(row -> rows.number(row, low) > 0 || rows.number(row, high) < 0)
                .map(row -> new Strongest(output, rows.text(row, 1), method, rows.number(row, estimate)));
    }

    Json json() {
        return Json.object()
                .put("count", (double) scenarios.size())
                .put("cut", Json.of(Math.max(sensitivity.size(), summary.size()) / scenarios.size() > MOST_ROWS))
                .put("indexColumns", names(rows(sensitivity, 0)))
                .put("summaryColumns", names(rows(summary, 0)))
                .put(
                        "scenarios",
                        Json.array(
                                shown.length,
                                s -> Json.object()
                                        .put("name", Words.point(scenarios, shown[s], ""))
                                        .put("indices", cells(rows(sensitivity, shown[s])))
                                        .put("summary", cells(rows(summary, shown[s])))
                                        .end()))
                .end();
    }

    private static Json names(Rows rows) {
        return Json.texts(rows.table().columns().stream().map(Column::name).toList());
    }

    private static Json cells(Rows rows) {
        List<Column> columns = rows.table().columns();
        return Json.array(
                rows.size(),
                row -> Json.array(
                        columns.size(),
                        c -> columns.get(c).type() == Column.Type.TEXT
                                ? Json.of(Words.cut(rows.text(row, c)))
                                : Json.of(rows.number(row, c))));
    }
}
