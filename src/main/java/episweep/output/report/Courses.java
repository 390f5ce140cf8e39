package episweep.output.report;

import episweep.epidemics.regime.Outcome;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.sweep.Sweep;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/** The time courses of some runs. Those under control are stored; the others are computed again, as the sweep did. */
final class Courses {
    /** As many as there are colours to tell them apart. */
    static final int MOST_CURVES = 8;

    private static final int INTERVALS = 1000;

    /** For a run that may go up and down hundreds of times. */
    private static final int INTERVALS_FOR_WAVES = 10_000;

    private static final int MOST_CELLS = 2_000_000;
    private static final int MOST_TIMES = 2500;
    private static final int MOST_NUMBERS = 90_000;
    private static final int MOST_STORED = 200_000;

    /** A curve is at rest once it stays this near its final value, as a share of its greatest distance from it. */
    private static final double REST = 0.005;

    private final FinishedSweep sweep;
    private final Job job;
    private final Captions captions;
    private final List<String> compartments;
    private final List<String> infected;
    private final List<String> others;
    private final List<String> controls;

    Courses(FinishedSweep sweep, Captions captions) {
        this.sweep = sweep;
        this.captions = captions;
        job = sweep.job();
        compartments = job.model().compartmentNames();
        infected = job.model().infection().infected();
        others = compartments.stream().filter(name -> !infected.contains(name)).toList();
        controls = job.experiment().control().stream()
                .flatMap(control -> control.controls().stream())
                .map(Experiment.Bounded::parameter)
                .toList();
    }

    Json json(List<Typical> runs) {
        if (runs.isEmpty()) {
            return Json.array(List.of());
        }
        List<String> names = sweep.computed().stream().map(Column::name).toList();
        List<Rows> results = runs.stream()
                .map(run -> sweep.results().read(names, run.row(), 1))
                .toList();
        Optional<StoredRows> stored = sweep.tables().apply("controls");
        Optional<LongFunction<Rows>> again =
                stored.isPresent() ? Optional.empty() : Optional.of(Sweep.resampled(job, times(results)));
        int curves = Stream.of(infected, others, controls)
                .mapToInt(panel -> Math.min(panel.size(), MOST_CURVES))
                .sum();
        int mostTimes = Math.min(MOST_TIMES, MOST_NUMBERS / runs.size() / (1 + curves));
        return Json.array(runs.size(), k -> {
            long row = runs.get(k).row();
            Rows course = stored.map(table -> rowsOf(table, row + 1))
                    .orElseGet(() -> again.orElseThrow().apply(row));
            return course(runs.get(k), results.get(k), course, mostTimes);
        });
    }

    /** Even steps, but shorter ones at first: a run may be over in a thousandth of the job's time. */
    private List<Double> times(List<Rows> results) {
        boolean waves = results.stream().anyMatch(this::mayHaveWaves);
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

    /** Whether the usual intervals may be too long to show the run's rises and falls. */
    private boolean mayHaveWaves(Rows result) {
        return List.of(Outcome.OSCILLATING.key(), Outcome.PERSISTING.key(), Outcome.FINISHED.key())
                        .contains(text(result, "outcome"))
                || number(result, "endemic_frequency") * job.time() / INTERVALS > 0.5;
    }

    private static Rows rowsOf(StoredRows table, long run) {
        long first = firstRow(table, number -> number >= run);
        long end = firstRow(table, number -> number > run);
        List<String> names = table.table().columns().stream().map(Column::name).toList();
        return table.read(names, first, (int) Math.min(end - first, MOST_STORED));
    }

    private static long firstRow(StoredRows table, LongPredicate test) {
        long low = 0;
        long high = table.size();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (test.test((long) table.read(List.of("run"), middle, 1).number(0, 0))) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** The course's columns are the run, the time, the controls and the compartments. */
    private Json course(Typical run, Rows result, Rows course, int mostTimes) {
        boolean mayRest = controls.isEmpty() && !text(result, "outcome").equals(Outcome.FAILED.key());
        int moving = mayRest ? moving(course) : course.size();
        int[] watched = (infected.isEmpty() ? compartments.subList(0, 1) : infected)
                .stream().mapToInt(this::column).toArray();
        int[] kept = extremes(moving, mostTimes, row -> {
            double sum = 0;
            for (int column : watched) {
                sum += course.number(row, column);
            }
            return sum;
        });
        List<Json> panels = new ArrayList<>();
        addPanel(panels, "infected", infected, course, kept);
        addPanel(panels, infected.isEmpty() ? "compartments" : "uninfected", others, course, kept);
        addPanel(panels, "controls", controls, course, kept);
        return Json.object()
                .put("run", (double) (run.row() + 1))
                .put("why", run.why())
                .put("point", Words.point(job.design(), run.row(), ""))
                .put("regime", text(result, "regime"))
                .put("outcome", text(result, "outcome"))
                .put("note", Words.cut(text(result, "note")))
                .put("r0", number(result, "r0"))
                .put("computed", moving)
                .put("restsUntil", moving < course.size() ? job.time() : Double.NaN)
                .put("times", Json.packed(kept.length, k -> course.number(kept[k], 1)))
                .put("panels", Json.array(panels))
                .end();
    }

    /** How many rows to draw: all, unless the run is at rest for so long that its movement would be a sliver. */
    private static int moving(Rows course) {
        int last = course.size() - 1;
        int moved = 0;
        for (int column = 2; column < course.table().columns().size(); column++) {
            double reach = 0;
            for (int row = 0; row <= last; row++) {
                reach = Math.max(reach, Math.abs(course.number(row, column) - course.number(last, column)));
            }
            for (int row = moved; row <= last; row++) {
                moved = Math.abs(course.number(row, column) - course.number(last, column)) > REST * reach ? row : moved;
            }
        }
        if (moved == 0 || 8 * course.number(moved, 1) > course.number(last, 1)) {
            return course.size();
        }
        int end = moved;
        while (course.number(end, 1) < 1.5 * course.number(moved, 1)) {
            end++;
        }
        return end + 1;
    }

    private void addPanel(List<Json> panels, String title, List<String> names, Rows course, int[] kept) {
        if (!names.isEmpty()) {
            panels.add(Json.object()
                    .put("title", title)
                    .put("count", names.size())
                    .put("curves", Json.array(Math.min(names.size(), MOST_CURVES), c -> {
                        int column = column(names.get(c));
                        return Json.object()
                                .put("name", names.get(c))
                                .put("title", captions.of(names.get(c)))
                                .put("values", Json.packed(kept.length, k -> course.number(kept[k], column)))
                                .end();
                    }))
                    .end());
        }
    }

    private int column(String name) {
        return 2 + (controls.contains(name) ? controls.indexOf(name) : controls.size() + compartments.indexOf(name));
    }

    /** All the rows if they are few; else both ends, and the highest and lowest of each span, so that no peak is lost. */
    static int[] extremes(int size, int most, IntToDoubleFunction signal) {
        BitSet kept = new BitSet();
        if (size <= most) {
            kept.set(0, size);
            return kept.stream().toArray();
        }
        int spans = (most - 2) / 2;
        kept.set(0);
        kept.set(size - 1);
        for (long span = 0; span < spans; span++) {
            int lowest = (int) (span * size / spans);
            int highest = lowest;
            for (int row = lowest; row < (span + 1) * size / spans; row++) {
                lowest = signal.applyAsDouble(row) < signal.applyAsDouble(lowest) ? row : lowest;
                highest = signal.applyAsDouble(row) > signal.applyAsDouble(highest) ? row : highest;
            }
            kept.set(lowest);
            kept.set(highest);
        }
        return kept.stream().toArray();
    }

    private String text(Rows result, String name) {
        return name.equals("regime") && !sweep.isEpidemic()
                ? ""
                : result.text(0, result.table().indexOf(name));
    }

    private double number(Rows result, String name) {
        return sweep.isEpidemic() ? result.number(0, result.table().indexOf(name)) : Double.NaN;
    }
}
