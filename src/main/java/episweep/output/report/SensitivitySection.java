package episweep.output.report;

import episweep.input.design.Design;
import episweep.output.statistics.ScenarioGroups;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.table.StoredRows;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The tables {@code sensitivity} and {@code summary}, for as many scenarios as fit. */
final class SensitivitySection {
    private static final int MOST_ROWS = 3000;
    private static final int OUTPUTS_IN_HEADLINE = 2;

    private SensitivitySection() {}

    static Optional<Section> of(SweepOverview overview) {
        return overview.sweep.tables().apply("sensitivity").flatMap(indices -> {
            StoredRows summary = overview.sweep.tables().apply("summary").orElseThrow();
            Design scenarios = new ScenarioGroups(overview.job.design()).keys();
            long count = scenarios.size();
            // With chance the summary is by point, and not by scenario.
            long summarised = overview.stochastic ? 0 : summary.size();
            long rowsEach = Math.max(1, (indices.size() + summarised) / count);
            long[] shown = ThinnedDesign.evenly(count, (int) Math.max(1, Math.min(count, MOST_ROWS / rowsEach)));
            IntFunction<Json> scenario = s -> Json.object()
                    .put("name", Prose.point(scenarios.names(), scenarios.point(shown[s])))
                    .put("indices", json(rowsOf(shown[s], count, indices)))
                    .put(
                            "summary",
                            json(
                                    overview.stochastic
                                            ? new TableExcerpt(summary, List.of(), 0, 0)
                                            : rowsOf(shown[s], count, summary)));
            Json data = Json.object()
                    .put("count", count)
                    .put("cut", Math.max(indices.size(), summarised) / count > MOST_ROWS)
                    .put("indexColumns", TableExcerpt.columnsFrom("output", indices), Json::of)
                    .put("summaryColumns", TableExcerpt.columnsFrom("output", summary), Json::of)
                    .put("scenarios", Json.array(shown.length, scenario));
            boolean compares = count == 1 && overview.job.design().names().size() > 1;
            return Section.drawn(
                    "sensitivity",
                    overview.stochastic ? "Sensitivity of the means over replicates" : "Sensitivity",
                    data,
                    compares ? findings(rowsOf(0, 1, indices)) : List.of());
        });
    }

    /** One scenario's rows, of which each of the {@code count} scenarios has equally many. */
    private static TableExcerpt rowsOf(long scenario, long count, StoredRows table) {
        long each = table.size() / count;
        return new TableExcerpt(
                table, TableExcerpt.columnsFrom("output", table), scenario * each, Math.min(each, MOST_ROWS));
    }

    private static Json json(TableExcerpt rows) {
        return Json.array(
                rows.size(),
                k -> Json.array(
                        rows.columns,
                        column -> TableExcerpt.holdsNumbers(column)
                                ? Json.of(rows.numbers(column.name())[k])
                                : Json.of(Prose.shortened(
                                        rows.texts(column.name()).get(k)))));
    }

    private static List<String> findings(TableExcerpt indices) {
        return indices.texts("output").stream()
                .distinct()
                .limit(OUTPUTS_IN_HEADLINE)
                .flatMap(output -> largest(indices, output, "sobol_total", "total Sobol index")
                        .or(() -> largest(indices, output, "prcc", "PRCC"))
                        .stream())
                .toList();
    }

    /** Which parameter has the largest index of one method, if that index's interval stands clear of 0. */
    private static Optional<String> largest(TableExcerpt indices, String output, String method, String methodName) {
        double[] estimates = indices.numbers("estimate");
        return IntStream.range(0, indices.size())
                .filter(k -> indices.texts("output").get(k).equals(output) && Double.isFinite(estimates[k]))
                .filter(k -> indices.texts("method").get(k).equals(method))
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(estimates[k])))
                .filter(k -> indices.numbers("low")[k] > 0 || indices.numbers("high")[k] < 0)
                .map(k -> "For " + (output.equals("r0") ? "R₀" : output) + ", "
                        + indices.texts("parameter").get(k) + " has the largest " + methodName + ", "
                        + Prose.number(estimates[k], 2));
    }
}
