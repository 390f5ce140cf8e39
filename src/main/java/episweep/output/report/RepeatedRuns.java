package episweep.output.report;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.Outcome;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.numerics.compile.Lazy;
import episweep.sweep.Sweep;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The typical runs of a sweep, computed again as the sweep did, with what only the report needs of them. */
final class RepeatedRuns {
    private static final int INTERVALS = 1000;

    /** For a run that may go up and down hundreds of times. */
    private static final int INTERVALS_FOR_WAVES = 10_000;

    /** An oscillation that turns further than this in one interval would be drawn with corners. */
    private static final double MOST_RADIANS = 0.5;

    private static final int MOST_CELLS = 2_000_000;

    /** For each run's row of the results, why it was chosen. */
    final Map<Long, String> reasons;

    /** The stored verdicts of those runs. */
    final List<TableExcerpt> stored;

    /** Its integrals follow the job's own outputs. */
    final AttackRates attackRates;

    private final Job job;
    private final StoredRows table;
    private final Lazy<PointEvaluator> evaluator;
    private final Map<Long, PointResult> results = new HashMap<>();

    RepeatedRuns(SweepOverview overview) {
        job = overview.job;
        table = overview.results;
        reasons = TypicalRuns.of(overview);
        List<String> columns = new ArrayList<>(List.of("outcome", "note"));
        columns.addAll(overview.epidemic ? List.of("regime", "r0", "endemic_frequency") : List.of());
        stored = reasons.keySet().stream()
                .map(row -> new TableExcerpt(overview.results, columns, row, 1))
                .toList();
        attackRates = new AttackRates(job.experiment());
        evaluator = new Lazy<>(() -> PointEvaluator.of(experiment(overview.controlled), 1));
    }

    /** The result of the run in a row. */
    PointResult at(long row) {
        return results.computeIfAbsent(row, key -> evaluate(row));
    }

    private PointResult evaluate(long row) {
        double[] values = values(row);
        return job.solve().isPresent() && Double.isNaN(values[values.length - 1])
                ? PointResult.nothing("")
                : evaluator.get().evaluate(values);
    }

    /** The values of the run in a row: the design's, and then what it has solved for, which may be NaN. */
    double[] values(long row) {
        double[] values = job.design().point(row).values();
        if (job.solve().isPresent()) {
            String solved = Sweep.solvedColumn(job, table.table());
            values = Arrays.copyOf(values, values.length + 1);
            values[values.length - 1] = new TableExcerpt(table, List.of(solved), row, 1).numbers(solved)[0];
        }
        return values;
    }

    /** A controlled run's course is stored, so it needs no other samples. */
    private Experiment experiment(boolean controlled) {
        Experiment own = job.solvedExperiment();
        boolean waves = stored.stream().anyMatch(this::mayHaveWaves);
        return new Experiment(
                own.model(),
                own.varied(),
                own.time(),
                own.tolerance(),
                own.extinction(),
                Stream.concat(own.outputs().stream(), attackRates.integrals().stream())
                        .toList(),
                controlled || own.time() == 0 ? own.sampling() : new Experiment.Sampling(times(waves), List.of()),
                own.control(),
                false);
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
        int intervals = Math.min(
                waves ? INTERVALS_FOR_WAVES : INTERVALS,
                MOST_CELLS / job.model().compartments().size());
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
}
