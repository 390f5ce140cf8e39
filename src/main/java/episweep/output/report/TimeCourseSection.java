package episweep.output.report;

import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.Outcome;
import episweep.input.dimension.ArrayShape;
import episweep.input.job.Job;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.CompartmentColumns;
import episweep.sweep.table.StoredRows;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The time courses of typical runs. Those under control are stored; the others are computed again, as the sweep did. */
final class TimeCourseSection {
    /** As many as there are colours to tell them apart. */
    static final int MOST_CURVES = 8;

    private static final int MOST_TIMES = 2500;
    private static final int MOST_NUMBERS = 90_000;
    private static final int MOST_STORED = 200_000;

    /** A curve is at rest once it stays this near its final value, as a share of its greatest distance from it. */
    private static final double AT_REST = 0.005;

    private final SweepOverview overview;
    private final Job job;

    /** One with dimensions is drawn as its total. */
    private final List<CompartmentColumns.Span> totals;

    private final List<String> compartments;
    private final List<String> infected;
    private final List<String> controls;

    /** The names in each panel of a figure, by its title. */
    private final Map<String, List<String>> panels = new LinkedHashMap<>();

    /** A run's times, and the values there of each control and compartment. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Trajectory(double[] times, List<double[]> curves) {}

    private TimeCourseSection(SweepOverview overview) {
        this.overview = overview;
        job = overview.job;
        totals = new CompartmentColumns(job.model()).spans(false);
        compartments = totals.stream().map(CompartmentColumns.Span::name).toList();
        infected = job.model().infection().infected().stream()
                .map(ArrayShape::bareName)
                .distinct()
                .toList();
        controls = job.experiment().controlled();
        List<String> others =
                compartments.stream().filter(name -> !infected.contains(name)).toList();
        panels.put("infected", infected);
        panels.put(infected.isEmpty() ? "compartments" : "uninfected", others);
        panels.put("controls", controls);
        panels.values().removeIf(List::isEmpty);
    }

    static Optional<Section> of(SweepOverview overview) {
        Map<Long, String> runs =
                overview.job.time() > 0 && !overview.stochastic ? overview.typicalRuns().reasons : Map.of();
        return runs.isEmpty()
                ? Optional.empty()
                : Section.drawn("courses", "Time courses", new TimeCourseSection(overview).json(runs), List.of());
    }

    private Json json(Map<Long, String> runs) {
        LongFunction<Trajectory> source = overview.sweep
                .tables()
                .apply("controls")
                .<LongFunction<Trajectory>>map(table -> row -> stored(table, row + 1))
                .orElse(this::recomputed);
        int curves = panels.values().stream()
                .mapToInt(names -> Math.min(names.size(), MOST_CURVES))
                .sum();
        int mostTimes = Math.min(MOST_TIMES, MOST_NUMBERS / runs.size() / (1 + curves));
        return Json.array(
                overview.typicalRuns().stored,
                run -> figure(run, source.apply(run.row(0)), mostTimes).put("why", runs.getOrDefault(run.row(0), "")));
    }

    private Trajectory recomputed(long row) {
        List<PointResult.Snapshot> samples = overview.typicalRuns().at(row).trajectory();
        return new Trajectory(
                samples.stream().mapToDouble(PointResult.Snapshot::time).toArray(),
                totals.stream()
                        .map(total -> samples.stream()
                                .mapToDouble(each -> total.sum(each.state()))
                                .toArray())
                        .toList());
    }

    private Trajectory stored(StoredRows table, long run) {
        long first = table.firstRowOfRun(run);
        List<String> names = TableExcerpt.columnsFrom("t", table).subList(0, 1 + controls.size() + totals.size());
        TableExcerpt rows =
                new TableExcerpt(table, names, first, Math.min(table.firstRowOfRun(run + 1) - first, MOST_STORED));
        return new Trajectory(
                rows.numbers("t"), names.stream().skip(1).map(rows::numbers).toList());
    }

    private Json.Members figure(TableExcerpt run, Trajectory trajectory, int mostTimes) {
        String outcome = run.texts("outcome").get(0);
        int all = trajectory.times.length;
        int drawn = controls.isEmpty() && !outcome.equals(Outcome.FAILED.key()) ? timesUntilRest(trajectory) : all;
        List<String> order =
                Stream.concat(controls.stream(), compartments.stream()).toList();
        Function<String, double[]> values = name -> trajectory.curves.get(order.indexOf(name));
        List<double[]> watched = (infected.isEmpty() ? compartments.subList(0, 1) : infected)
                .stream().map(values).toList();
        int[] kept = extremes(
                drawn,
                mostTimes,
                k -> watched.stream().mapToDouble(curve -> curve[k]).reduce(0, Double::sum));
        Function<double[], Json> thinned = curve -> Json.packed(kept.length, k -> curve[kept[k]]);
        Function<String, Json> curve = name -> Json.object()
                .put("name", name)
                .put("title", overview.captions.of(name))
                .put("values", thinned.apply(values.apply(name)));
        return Json.object()
                .put("run", run.row(0) + 1)
                .put("point", overview.point(run.row(0)))
                .put("regime", run.texts("regime").get(0))
                .put("outcome", outcome)
                .put("note", Prose.shortened(run.texts("note").get(0)))
                .put("r0", run.numbers("r0")[0])
                .put("computed", drawn)
                .put("restsUntil", drawn < all ? job.time() : Double.NaN)
                .put("times", thinned.apply(trajectory.times))
                .put(
                        "panels",
                        panels.entrySet(),
                        panel -> Json.object()
                                .put("title", panel.getKey())
                                .put("count", panel.getValue().size())
                                .put(
                                        "curves",
                                        panel.getValue().stream()
                                                .limit(MOST_CURVES)
                                                .toList(),
                                        curve));
    }

    /** How many times to draw: all, unless the run is at rest within an eighth of them, and then half as long again. */
    private static int timesUntilRest(Trajectory trajectory) {
        double[] times = trajectory.times;
        int last = times.length - 1;
        int lastMoving = 0;
        for (double[] curve : trajectory.curves) {
            double range =
                    Arrays.stream(curve).map(x -> Math.abs(x - curve[last])).reduce(0, Math::max);
            for (int k = lastMoving; k <= last; k++) {
                lastMoving = Math.abs(curve[k] - curve[last]) > AT_REST * range ? k : lastMoving;
            }
        }
        if (lastMoving == 0 || 8 * times[lastMoving] > times[last]) {
            return times.length;
        }
        double end = 1.5 * times[lastMoving];
        return 1 + (int) Arrays.stream(times).filter(time -> time < end).count();
    }

    /** All the indices if they are few; else both ends, and the highest and lowest of each span, so that no peak is lost. */
    static int[] extremes(int size, int most, IntToDoubleFunction signal) {
        if (size <= most) {
            return IntStream.range(0, size).toArray();
        }
        int spans = (most - 2) / 2;
        Comparator<Integer> bySignal = Comparator.comparingDouble(signal::applyAsDouble);
        Set<Integer> kept = new TreeSet<>(List.of(0, size - 1));
        for (long span = 0; span < spans; span++) {
            List<Integer> members = IntStream.range((int) (span * size / spans), (int) ((span + 1) * size / spans))
                    .boxed()
                    .toList();
            kept.addAll(List.of(Collections.min(members, bySignal), Collections.max(members, bySignal)));
        }
        return kept.stream().mapToInt(Integer::intValue).toArray();
    }
}
