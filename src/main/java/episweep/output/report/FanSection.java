package episweep.output.report;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.output.statistics.ScenarioGroups;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.CompartmentColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The scenarios of a fit with draws, as fans: the quantiles over time of some draws' runs, which are computed again. */
final class FanSection {
    private static final int MOST_SCENARIOS = 6;
    private static final int INTERVALS = 150;
    private static final int MOST_DRAWS = 400;

    /** A controlled run costs thousands of plain ones. */
    private static final int MOST_CONTROLLED_DRAWS = 40;

    private static final int MOST_CELLS = 5_000_000;
    private static final double[] QUANTILES = {0.025, 0.25, 0.5, 0.75, 0.975};

    private record Curve(String name, ToDoubleFunction<double[]> ofState) {}

    private final SweepOverview overview;
    private final Design scenarios;
    private final long runsEach;
    private final int draws;
    private final List<Curve> curves = new ArrayList<>();
    private final PointEvaluator evaluator;

    private FanSection(SweepOverview overview) {
        this.overview = overview;
        Job job = overview.job;
        scenarios = new ScenarioGroups(job.design()).keys();
        runsEach = overview.runs / scenarios.size();
        List<String> compartments = job.model().compartmentNames();
        int affordable = Math.min(
                overview.controlled ? MOST_CONTROLLED_DRAWS : MOST_DRAWS, MOST_CELLS / INTERVALS / compartments.size());
        draws = (int) Math.min(runsEach, affordable);
        int[] counted = job.model().infection().counted().stream()
                .mapToInt(compartments::indexOf)
                .toArray();
        if (counted.length > 0) {
            curves.add(new Curve(
                    "infected",
                    state -> Arrays.stream(counted).mapToDouble(i -> state[i]).reduce(0, Double::sum)));
        }
        new CompartmentColumns(job.model())
                .spans(false).stream()
                        .limit(TimeCourseSection.MOST_CURVES)
                        .forEach(span -> curves.add(new Curve(overview.captions.of(span.name()), span::sum)));
        List<Double> times = IntStream.rangeClosed(0, INTERVALS)
                .mapToObj(k -> job.time() * ((double) k / INTERVALS))
                .toList();
        evaluator =
                PointEvaluator.integrating(job.solvedExperiment().with(new Experiment.Sampling(times, List.of())), 1);
    }

    static Optional<Section> of(SweepOverview overview) {
        return overview.job.time() > 0
                        && overview.job.fit().filter(fit -> fit.draws() > 0).isPresent()
                ? Section.drawn("fans", "Scenarios from the fit", new FanSection(overview).json(), List.of())
                : Optional.empty();
    }

    private Json json() {
        long[] shown = ThinnedDesign.evenly(scenarios.size(), (int) Math.min(scenarios.size(), MOST_SCENARIOS));
        return Json.object()
                .put("count", scenarios.size())
                .put("draws", draws)
                .put("end", overview.job.time())
                .put("curves", curves, curve -> Json.of(curve.name))
                .put("scenarios", Json.array(shown.length, k -> scenario(shown[k])));
    }

    private Json scenario(long scenario) {
        List<double[]> points = Arrays.stream(ThinnedDesign.evenly(runsEach, draws))
                .mapToObj(run -> overview.typicalRuns().values(scenario * runsEach + run))
                .filter(values -> Arrays.stream(values).allMatch(Double::isFinite))
                .toList();
        List<PointResult> runs =
                evaluator.evaluate(points).stream().filter(run -> !run.failed()).toList();
        return Json.object()
                .put("name", Prose.point(scenarios.names(), scenarios.point(scenario)))
                .put("lost", draws - runs.size())
                .put("fans", curves, curve -> fan(runs, curve));
    }

    /** For each quantile, its values over time. */
    private static Json fan(List<PointResult> runs, Curve curve) {
        double[][] sorted = IntStream.rangeClosed(0, INTERVALS)
                .mapToObj(time -> runs.stream()
                        .mapToDouble(run -> curve.ofState.applyAsDouble(
                                run.trajectory().get(time).state()))
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray())
                .toArray(double[][]::new);
        return Json.array(
                QUANTILES.length,
                q -> Json.packed(
                        sorted.length,
                        time -> sorted[time].length == 0
                                ? Double.NaN
                                : sorted[time][(int) Math.round(QUANTILES[q] * (sorted[time].length - 1))]));
    }
}
