package episweep.report;

import episweep.analysis.Outcome;
import episweep.design.Design;
import episweep.design.Scenarios;
import episweep.job.Job;
import episweep.sweep.Sweep;
import episweep.table.Column;
import episweep.table.Rows;
import episweep.table.StoredRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongPredicate;

/** The time courses of some runs. Those under control are stored; the others are computed again, as the sweep did. */
final class Courses {
    /** As many as there are colours to tell them apart. */
    static final int MOST_CURVES = 8;

    private static final int INTERVALS = 1000;

    /** For a run that may go up and down hundreds of times. */
    private static final int INTERVALS_FOR_WAVES = 10_000;

    private static final int MOST_CELLS = 2_000_000;
    private static final int MOST_SPANS = 500;
    private static final int MOST_STORED = 200_000;

    private final Finished sweep;
    private final Job job;
    private final Captions captions;
    private final List<String> compartments;
    private final List<String> infected;
    private final List<String> controls;

    Courses(Finished sweep, Captions captions) {
        this.sweep = sweep;
        this.captions = captions;
        job = sweep.job();
        compartments = job.model().compartmentNames();
        infected = job.model().infection().infected();
        controls = job.control().stream()
                .flatMap(control -> control.controls().stream())
                .map(Job.Bounded::parameter)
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
        Optional<Sweep> again = stored.isPresent() ? Optional.empty() : Optional.of(again(runs, results));
        return Json.array(runs.size(), k -> {
            Rows course = stored.map(table -> rowsOf(table, runs.get(k).row() + 1))
                    .orElseGet(() -> again.orElseThrow().compute(k, 1).get(1));
            return course(runs.get(k), results.get(k), course);
        });
    }

    /** The same job at just these points, with trajectories. */
    private Sweep again(List<Typical> runs, List<Rows> results) {
        List<String> names = job.design().names();
        double[] all = new double[runs.size() * names.size()];
        double[] point = new double[names.size()];
        for (int k = 0; k < runs.size(); k++) {
            job.design().values(runs.get(k).row(), point);
            System.arraycopy(point, 0, all, k * point.length, point.length);
        }
        boolean waves = results.stream().anyMatch(this::mayHaveWaves);
        int intervals = Math.min(waves ? INTERVALS_FOR_WAVES : INTERVALS, MOST_CELLS / compartments.size());
        return new Sweep(new Job(
                job.name(),
                job.model(),
                new Design(names.isEmpty() ? List.of() : List.of(new Scenarios(names, all, List.of(), List.of()))),
                job.time(),
                job.tolerance(),
                job.extinction(),
                job.outputs(),
                OptionalDouble.of(job.time() / intervals),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                false,
                Optional.empty()));
    }

    /** Whether the usual intervals may be too long to show the run's rises and falls. */
    private boolean mayHaveWaves(Rows result) {
        double interval = job.time() / INTERVALS;
        double peakTime = number(result, "peak_time");
        return !sweep.isEpidemic()
                || List.of(Outcome.OSCILLATING.key(), Outcome.PERSISTING.key(), Outcome.FAILED.key())
                        .contains(text(result, "outcome"))
                || number(result, "endemic_frequency") * interval > 0.5
                || (peakTime > 0 && peakTime < 5 * interval);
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
    private Json course(Typical run, Rows result, Rows course) {
        List<String> others =
                compartments.stream().filter(name -> !infected.contains(name)).toList();
        int[] watched = (infected.isEmpty() ? compartments.subList(0, 1) : infected)
                .stream().mapToInt(this::column).toArray();
        int[] kept = extremes(course.size(), row -> {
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
                .put("computed", course.size())
                .put("times", Json.packed(kept.length, k -> course.number(kept[k], 1)))
                .put("panels", Json.array(panels))
                .end();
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
    static int[] extremes(int size, IntToDoubleFunction signal) {
        BitSet kept = new BitSet();
        if (size <= 2 * MOST_SPANS + 2) {
            kept.set(0, size);
            return kept.stream().toArray();
        }
        kept.set(0);
        kept.set(size - 1);
        for (long span = 0; span < MOST_SPANS; span++) {
            int lowest = (int) (span * size / MOST_SPANS);
            int highest = lowest;
            for (int row = lowest; row < (span + 1) * size / MOST_SPANS; row++) {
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
