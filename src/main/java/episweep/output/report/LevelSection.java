package episweep.output.report;

import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.PointAnalysis;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.model.Model;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The results of the typical runs for each level of a dimension, such as the attack rate by age. */
final class LevelSection {
    private static final int MOST_NUMBERS = 30_000;

    /** A result by level, for each of the runs that have it. */
    private record Series(String title, Map<Long, double[]> runs) {}

    private final SweepOverview overview;
    private final Model model;
    private final RepeatedRuns typical;
    private final List<Long> rows;
    private final List<String> findings = new ArrayList<>();
    private int numbers;

    private LevelSection(SweepOverview overview) {
        this.overview = overview;
        model = overview.job.model();
        typical = overview.typicalRuns();
        rows = typical.reasons.keySet().stream()
                .filter(row -> !typical.at(row).failed())
                .limit(TimeCourseSection.MOST_CURVES)
                .toList();
    }

    static Optional<Section> of(SweepOverview overview) {
        return overview.job
                .model()
                .strata()
                .flatMap(strata -> new LevelSection(overview)
                        .section(strata.shapes().dimensions().values()));
    }

    private Optional<Section> section(Collection<Dimension> dimensions) {
        List<Json> shown = new ArrayList<>();
        for (Dimension dimension : dimensions) {
            Map<String, Series> results = new LinkedHashMap<>();
            rows.forEach(row -> collect(dimension, row, results));
            if (!results.isEmpty()) {
                shown.add(Json.object()
                        .put("name", dimension.name())
                        .put("levels", dimension.levels(), level -> Json.of(Prose.shortened(level, 40, "…")))
                        .put("results", results.entrySet(), result -> json(result.getKey(), result.getValue())));
            }
        }
        Json data = Json.object()
                .put(
                        "runs",
                        rows,
                        row -> Json.object()
                                .put("run", row * overview.job.replicates() + 1)
                                .put("point", overview.point(row))
                                .put("why", typical.reasons.getOrDefault(row, "")))
                .put("dimensions", shown, dimension -> dimension);
        return shown.isEmpty()
                ? Optional.empty()
                : Section.drawn(
                        "levels",
                        overview.stochastic ? "Results by level, without chance" : "Results by level",
                        data,
                        findings);
    }

    private Json json(String name, Series series) {
        return Json.object()
                .put("name", name)
                .put("title", Prose.shortened(series.title))
                .put("values", rows, row -> {
                    double[] values = series.runs.get(row);
                    return values == null ? Json.NULL : Json.packed(values.length, level -> values[level]);
                });
    }

    private void collect(Dimension dimension, long row, Map<String, Series> results) {
        PointResult result = typical.at(row);
        BiConsumer<String, Map.Entry<String, double[]>> add = (name, titled) -> {
            if (Arrays.stream(titled.getValue()).anyMatch(Double::isFinite) && numbers < MOST_NUMBERS) {
                numbers += dimension.size();
                results.computeIfAbsent(name, key -> new Series(titled.getKey(), new HashMap<>()))
                        .runs
                        .put(row, titled.getValue());
            }
        };
        result.run().ifPresent(run -> {
            typical.attackRates.infections(dimension, run.outputs()).ifPresent(infections -> {
                attackRates(dimension, row, infections)
                        .ifPresent(rates -> add.accept(
                                "attack rate",
                                Map.entry("attack rate, new infections per person at the start", rates)));
                add.accept("new infections", Map.entry("new infections", infections));
            });

            overview.job.experiment().outputArrays().forEach((array, first) -> {
                if (array.dimensions().equals(List.of(dimension))) {
                    add.accept(
                            array.name(),
                            Map.entry(array.name(), Arrays.copyOfRange(run.outputs(), first, first + array.size())));
                }
            });
            totals(dimension, "final_", "at the end", run.finalState()).forEach(add);
        });
        result.analysis()
                .flatMap(PointAnalysis::chiefEndemic)
                .ifPresent(rest -> totals(dimension, "endemic_", "at the endemic equilibrium", rest.state())
                        .forEach(add));
        result.analysis()
                .flatMap(PointAnalysis::diseaseFree)
                .ifPresent(rest -> totals(dimension, "dfe_", "at the disease-free equilibrium", rest.state())
                        .forEach(add));
    }

    /** A sweep of one run also gets a sentence on the first dimension that has them. */
    private Optional<double[]> attackRates(Dimension dimension, long row, double[] infections) {
        Map<String, Double> values = model.valuesAt(
                overview.job.design().names(), overview.job.design().point(row).values());
        double[] initial = model.compartments().stream()
                .mapToDouble(one -> values.getOrDefault(
                        one.name(), one.initial().evaluate(0, name -> values.getOrDefault(name, Double.NaN))))
                .toArray();
        Optional<double[]> rates = typical.attackRates
                .people(dimension, initial)
                .map(people -> IntStream.range(0, people.length)
                        .mapToDouble(level -> infections[level] / people[level])
                        .toArray())
                .filter(all -> Arrays.stream(all).allMatch(Double::isFinite));
        if (overview.runs == 1 && !overview.stochastic && findings.isEmpty() && dimension.size() > 1) {
            rates.ifPresent(all -> findings.add(range(dimension, all)));
        }
        return rates;
    }

    private static String range(Dimension dimension, double[] rates) {
        List<String> ascending = IntStream.range(0, rates.length)
                .boxed()
                .sorted(Comparator.comparingDouble(level -> rates[level]))
                .map(level -> Prose.number(rates[level], 3) + " for "
                        + Prose.shortened(dimension.levels().get(level)))
                .toList();
        return "By " + dimension.name() + ", the attack rate ranges from " + ascending.get(0) + " to "
                + ascending.get(rates.length - 1);
    }

    /** Each compartment that has the dimension, added up over its other ones. */
    private Map<String, Map.Entry<String, double[]>> totals(
            Dimension dimension, String prefix, String when, double[] state) {
        Map<String, Map.Entry<String, double[]>> totals = new LinkedHashMap<>();
        int first = 0;
        for (ArrayShape array : model.compartmentArrays()) {
            int place = array.dimensions().indexOf(dimension);
            if (place >= 0) {
                double[] sums = new double[dimension.size()];
                for (int element = 0; element < array.size(); element++) {
                    sums[array.levels(element)[place]] += state[first + element];
                }
                totals.put(prefix + array.name(), Map.entry(overview.captions.of(array.name()) + ", " + when, sums));
            }
            first += array.size();
        }
        return totals;
    }
}
