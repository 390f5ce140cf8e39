package episweep.output.report;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.Outcome;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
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

    private static final int INTERVALS = 1000;

    /** For a run that may go up and down hundreds of times. */
    private static final int INTERVALS_FOR_WAVES = 10_000;

    /** An oscillation that turns further than this in one interval would be drawn with corners. */
    private static final double MOST_RADIANS = 0.5;

    private static final int MOST_CELLS = 2_000_000;
    private static final int MOST_TIMES = 2500;
    private static final int MOST_NUMBERS = 90_000;
    private static final int MOST_STORED = 200_000;

    /** A curve is at rest once it stays this near its final value, as a share of its greatest distance from it. */
    private static final double AT_REST = 0.005;

    private final SweepOverview overview;
    private final Job job;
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
        compartments = job.model().compartmentNames();
        infected = job.model().infection().infected();
        controls = job.experiment().controlled();
        List<String> others =
                compartments.stream().filter(name -> !infected.contains(name)).toList();
        panels.put("infected", infected);
        panels.put(infected.isEmpty() ? "compartments" : "uninfected", others);
        panels.put("controls", controls);
        panels.values().removeIf(List::isEmpty);
    }

    static Optional<Section> of(SweepOverview overview) {
        Map<Long, String> runs = overview.job.time() > 0 ? TypicalRuns.of(overview) : Map.of();
        return runs.isEmpty()
                ? Optional.empty()
                : Section.drawn("courses", "Time courses", new TimeCourseSection(overview).json(runs), List.of());
    }

    private Json json(Map<Long, String> runs) {
        List<String> columns = new ArrayList<>(List.of("outcome", "note"));
        columns.addAll(overview.epidemic ? List.of("regime", "r0", "endemic_frequency") : List.of());
        List<TableExcerpt> results = runs.keySet().stream()
                .map(row -> new TableExcerpt(overview.results, columns, row, 1))
                .toList();
        LongFunction<Trajectory> source = overview.sweep
                .tables()
                .apply("controls")
                .<LongFunction<Trajectory>>map(table -> row -> stored(table, row + 1))
                .orElseGet(() -> recomputed(times(results.stream().anyMatch(this::mayHaveWaves))));
        int curves = panels.values().stream()
                .mapToInt(names -> Math.min(names.size(), MOST_CURVES))
                .sum();
        int mostTimes = Math.min(MOST_TIMES, MOST_NUMBERS / runs.size() / (1 + curves));
        return Json.array(
                results,
                run -> figure(run, source.apply(run.row(0)), mostTimes).put("why", runs.getOrDefault(run.row(0), "")));
    }

    /** Whether the usual intervals may be too long to show a run's rises and falls. */
    private boolean mayHaveWaves(TableExcerpt run) {
        List<String> restless = List.of(Outcome.OSCILLATING.key(), Outcome.PERSISTING.key(), Outcome.FINISHED.key());
        return restless.contains(run.texts("outcome").get(0))
                || run.numbers("endemic_frequency")[0] * job.time() / INTERVALS > MOST_RADIANS;
    }

    /**
     * Even steps, but shorter ones at first, since a run may be over in a thousandth of the job's time. From a thousandth
     * of an interval the times grow by 4%, which after 25 intervals is one interval.
     */
    private List<Double> times(boolean waves) {
        int intervals = Math.min(waves ? INTERVALS_FOR_WAVES : INTERVALS, MOST_CELLS / compartments.size());
        int firstEven = Math.min(intervals, 25);
        List<Double> times = new ArrayList<>(List.of(0.0));
        for (double steps = 1e-3; steps < firstEven / 1.02; steps *= 1.04) {
            times.add(job.time() * (steps / intervals));
        }
        for (int steps = firstEven; steps <= intervals; steps++) {
            times.add(job.time() * ((double) steps / intervals));
        }
        return times;
    }

    private LongFunction<Trajectory> recomputed(List<Double> times) {
        PointEvaluator evaluator =
                PointEvaluator.of(job.experiment().with(new Experiment.Sampling(times, List.of())), 1);
        return row -> {
            List<PointResult.Snapshot> samples =
                    evaluator.evaluate(job.design().point(row).values()).trajectory();
            return new Trajectory(
                    samples.stream().mapToDouble(PointResult.Snapshot::time).toArray(),
                    IntStream.range(0, compartments.size())
                            .mapToObj(i -> samples.stream()
                                    .mapToDouble(each -> each.state()[i])
                                    .toArray())
                            .toList());
        };
    }

    private static Trajectory stored(StoredRows table, long run) {
        long first = firstRowFrom(run, table);
        List<String> names = TableExcerpt.columnsFrom("t", table);
        TableExcerpt rows =
                new TableExcerpt(table, names, first, Math.min(firstRowFrom(run + 1, table) - first, MOST_STORED));
        return new Trajectory(
                rows.numbers("t"), names.stream().skip(1).map(rows::numbers).toList());
    }

    /** The first row that belongs to this run or a later one, by binary search. */
    private static long firstRowFrom(long run, StoredRows table) {
        long low = 0;
        long high = table.size();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (new TableExcerpt(table, List.of("run"), middle, 1).numbers("run")[0] >= (double) run) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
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
