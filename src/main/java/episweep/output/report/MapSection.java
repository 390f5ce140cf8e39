package episweep.output.report;

import episweep.epidemics.regime.Regime;
import episweep.input.design.Design;
import episweep.input.design.Distribution;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.output.statistics.PointMeans;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.table.Column;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** The map of the runs, and the design's axes and the results that it is drawn from. */
final class MapSection {
    /** A text's code is one byte, and its highest value stands for any text that got none. */
    private static final int MOST_TEXTS = 255;

    /** The share of the room that the cells may take. Titles and distinct texts come on top. */
    private static final double SHARE_FOR_CELLS = 0.9;

    private MapSection() {}

    static Optional<Section> of(SweepOverview overview) {
        String colour = overview.timeVarying ? "outcome" : "regime";
        if (overview.hasLongRun
                && overview.mainColumns.texts("long_run_regime").stream().anyMatch(regime -> !regime.isEmpty())) {
            colour = "long_run_regime";
        }
        if (overview.sweep.failed() == overview.job.runs()) {
            colour = "outcome";
        } else if (!overview.epidemic || overview.controlled) {
            colour = overview.measure;
        }
        colour = overview.job.solve().isPresent() ? overview.measure : colour;
        Json data = Json.object()
                .put("colour", colour)
                .put("measure", overview.measure)
                .put("beside", beside(overview));
        return overview.mainColumns.size() > 1
                ? Section.drawn("map", overview.stochastic ? "Map of the points" : "Map of the runs", data, List.of())
                : Optional.empty();
    }

    /** The chance of extinction, or "". Where epidemics burn out, every replicate ends, and only an early end tells. */
    private static String beside(SweepOverview overview) {
        if (!overview.stochastic || !overview.epidemic) {
            return "";
        }
        boolean early = overview.job.time() == 0 || overview.sweep.regimes().containsKey(Regime.OUTBREAK.key());
        return early ? PointMeans.EARLY_EXTINCTION : PointMeans.DIED_OUT;
    }

    /** Each axis of the design, with its values and labels at the mapped positions. */
    static Json axes(SweepOverview overview) {
        List<Design.Axis> axes = overview.job.design().axes();
        return Json.array(axes.size(), a -> axis(axes.get(a), overview.mapped.positions[a], overview.captions));
    }

    private static Json axis(Design.Axis axis, long[] kept, Captions captions) {
        // Values that differ between the rows of the table make no axis of a map, but the number of a draw does.
        List<String> names = !axis.followsTable() ? axis.names() : axis.isDrawn() ? List.of("draw") : List.of();
        double[][] values = new double[kept.length][names.size()];
        for (int k = 0; k < kept.length; k++) {
            if (axis.followsTable()) {
                Arrays.fill(values[k], kept[k] + 1.0);
            } else {
                axis.values(kept[k], values[k], 0);
            }
        }
        IntPredicate log = p -> axis instanceof Sample sample
                ? sample.varied().get(p).distribution().family() == Distribution.Family.LOGUNIFORM
                : axis instanceof GridAxis line && line.isLog();
        IntFunction<Json> parameter = p -> Json.object()
                .put("name", names.get(p))
                .put("title", captions.ofVaried(names.get(p)))
                .put("log", log.test(p))
                .put("values", Json.array(kept.length, k -> Json.of(values[k][p])));
        IntFunction<Json> label = c -> Json.object()
                .put("name", Prose.shortened(axis.labels().get(c)))
                .put(
                        "texts",
                        Json.array(
                                kept.length,
                                k -> Json.of(
                                        Prose.shortened(axis.labelsAt(kept[k]).get(c)))));
        String kind = axis.isDrawn() ? "sample" : "table";
        return Json.object()
                .put("kind", axis instanceof GridAxis line ? (line.isRange() ? "range" : "list") : kind)
                .put("size", axis.size())
                .put("positions", Json.array(kept.length, k -> Json.of(kept[k])))
                .put("parameters", Json.array(names.size(), parameter))
                .put("labels", Json.array(axis.labels().size(), label));
    }

    /** All the columns at as many runs as there is room for; before that, if those are fewer, the main columns. */
    static Json layers(SweepOverview overview, int room) {
        double bytesEach = overview.bytesForEachRun(overview.computed);
        Json main = layer(overview, overview.mapped, overview.mainColumns);
        boolean allFit = overview.mainColumns.size() * bytesEach <= SHARE_FOR_CELLS * room;
        int left = allFit ? room : room - main.size();
        for (int runs = (int) (SHARE_FOR_CELLS * left / bytesEach); runs > 0; runs /= 2) {
            ThinnedDesign fewer = overview.mapped.thinned(runs);
            Json all = layer(overview, fewer, new TableExcerpt(overview.results, overview.computed, fewer.rows()));
            if (all.size() <= left) {
                return Json.array(allFit ? List.of(all) : List.of(main, all), layer -> layer);
            }
        }
        return Json.array(List.of(main), layer -> layer);
    }

    /** Some columns at some of the mapped runs, and for each axis which of the mapped positions those have. */
    private static Json layer(SweepOverview overview, ThinnedDesign runs, TableExcerpt cells) {
        long[][] mapped = overview.mapped.positions;
        IntFunction<Json> kept = a -> Json.array(
                runs.positions[a].length, k -> Json.of(Arrays.binarySearch(mapped[a], runs.positions[a][k])));
        return Json.object()
                .put("kept", Json.array(mapped.length, kept))
                .put("columns", cells.columns, column -> column(column, cells, overview.captions));
    }

    private static Json column(Column column, TableExcerpt cells, Captions captions) {
        Json.Members json = Json.object().put("name", column.name()).put("title", captions.ofResult(column));
        if (TableExcerpt.holdsNumbers(column)) {
            double[] numbers = cells.numbers(column.name());
            return json.put("numbers", Json.packed(numbers.length, k -> numbers[k]));
        }
        List<String> texts = cells.texts(column.name());
        Map<String, Integer> known = new LinkedHashMap<>();
        byte[] codes = new byte[texts.size()];
        for (int k = 0; k < codes.length; k++) {
            if (known.size() < MOST_TEXTS - 1 || texts.get(k).isEmpty()) {
                known.putIfAbsent(texts.get(k), known.size());
            }
            codes[k] = known.getOrDefault(texts.get(k), MOST_TEXTS).byteValue();
        }
        return json.put("texts", known.keySet(), text -> Json.of(Prose.shortened(text)))
                .put("codes", Json.base64(codes));
    }
}
