package episweep.sweep;

import episweep.epidemics.chance.ReplicateEvaluator;
import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.point.PointResult.ControlSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.input.text.InputException;
import episweep.sweep.ResultColumns.Run;
import episweep.sweep.ResultColumns.RunAtTime;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A job as a pure function from run numbers to rows: the results first, then any time courses, then any strata. */
public final class Sweep implements Computation {
    /** Raise it with any change that alters a result's bytes, so that old and new rows are never mixed. */
    public static final int ENGINE = 2;

    private static final int CELLS_IN_BLOCK = 200_000;

    /** Enough to keep the lanes full, and few enough that their results are rows before the collector has to copy them. */
    private static final int POINTS_AT_ONCE = 1024;

    /** A table with a row for each of some snapshots of a run. */
    private record TimeCourse(
            Table table, Columns<RunAtTime> columns, Function<PointResult, List<Snapshot>> snapshots) {
        static TimeCourse of(
                String name,
                List<String> readings,
                Experiment.Sampling sampling,
                Job job,
                Function<PointResult, List<Snapshot>> snapshots) {
            Columns<RunAtTime> columns = ResultColumns.timeCourse(readings, sampling, job.model(), job.strata());
            return new TimeCourse(columns.table(name), columns, snapshots);
        }

        Rows rows(List<Run> runs) {
            Rows rows = new Rows(table, 0);
            for (Run run : runs) {
                snapshots
                        .apply(run.result())
                        .forEach(snapshot ->
                                columns.append(new RunAtTime(run.point().index(), snapshot), rows));
            }
            return rows;
        }
    }

    private final Job job;
    private final PointEvaluator evaluator;
    private final Optional<Solver> solver;
    private final Optional<Replicates> replicates;
    private final Columns<Run> columns;
    private final Table results;
    private final List<TimeCourse> timeCourses = new ArrayList<>();
    private final Optional<StrataTable> strata;

    /** Compiles a job. Throws an {@link InputException} if its model cannot be analysed as written. */
    public Sweep(Job job) {
        this.job = job;
        Experiment meanField = job.stochastic().isPresent()
                ? job.solvedExperiment().with(Experiment.Sampling.NONE)
                : job.solvedExperiment();
        evaluator = PointEvaluator.of(meanField, job.design().size());
        columns = ResultColumns.results(job, evaluator.changesWithTime());
        results = columns.table("results");
        solver = job.solve()
                .map(solve -> new Solver(
                        solve,
                        meanField,
                        evaluator,
                        ResultColumns.computed(job, evaluator.changesWithTime()),
                        job.design().size()));
        replicates = job.stochastic()
                .map(chance -> new Replicates(job, job.experiment().sampling(), evaluator, this::solved));
        strata = job.strata() ? Optional.of(new StrataTable(job.experiment())) : Optional.empty();
        if (job.trajectoryInterval().isPresent()) {
            timeCourses.add(TimeCourse.of(
                    Table.TRAJECTORIES, List.of(), job.experiment().sampling(), job, PointResult::trajectory));
        }
        if (job.experiment().control().isPresent()) {
            timeCourses.add(TimeCourse.of(
                    "controls",
                    job.experiment().controlled(),
                    Experiment.Sampling.NONE,
                    job,
                    result -> result.control().map(ControlSummary::course).orElse(List.of())));
        }
    }

    /** What the results of a job with {@code solve} call the solved name. It follows the run's number and its point. */
    public static String solvedColumn(Job job, Table results) {
        int place = results.indexOf("run")
                + 1
                + job.design().names().size()
                + job.design().labels().size();
        return results.columns().get(place).name();
    }

    /** Compiles now what the first run would have to wait for. */
    public void prepare() {
        evaluator.prepare();
    }

    public Job job() {
        return job;
    }

    /** The terms that were taken as new infections; empty for a model that is only integrated. */
    public Optional<String> newInfections() {
        return epidemic().map(Epidemic::describeNewInfections);
    }

    /** What the user should know of how the model was read. */
    public List<String> warnings() {
        return Stream.concat(job.model().warnings().stream(), epidemic().flatMap(Epidemic::ambiguity).stream())
                .toList();
    }

    /** The runs of a job with chance, sampled otherwise. Their paths are those of the job. */
    public ReplicateEvaluator replicates(Experiment.Sampling sampling) {
        return new Replicates(job, sampling, evaluator, this::solved).evaluator;
    }

    private Optional<Epidemic> epidemic() {
        return evaluator.dynamics().map(CompiledEpidemic::epidemic);
    }

    @Override
    public List<Table> tables() {
        return Stream.of(
                        Stream.of(results),
                        timeCourses.stream().map(TimeCourse::table),
                        strata.stream().map(own -> own.table))
                .flatMap(part -> part)
                .toList();
    }

    @Override
    public long size() {
        return job.runs();
    }

    @Override
    public int smallestBlock() {
        return replicates.map(own -> own.evaluator.smallestBlock()).orElse(1);
    }

    @Override
    public Optional<String> forewarning() {
        return replicates.flatMap(own -> own.evaluator.slowness());
    }

    @Override
    public int largestBlock() {
        Experiment experiment = job.experiment();
        long cells = results.columns().size()
                + strata.map(StrataTable::cellsOfRun).orElse(0L)
                + (long) experiment.sampling().times().size()
                        * (job.model().compartments().size()
                                + experiment.sampling().columns().size()
                                + 2);
        boolean slow = experiment.control().isPresent() || experiment.cycles();
        return (int) Math.max(1, Math.min(slow ? 32 : 4096, CELLS_IN_BLOCK / cells));
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows rows = new Rows(results, count);
        List<Run> runs = new ArrayList<>();
        int row = 0;
        for (Range part : new Range(first, first + count).cut(replicates.isPresent() ? count : POINTS_AT_ONCE)) {
            int size = (int) part.size();
            for (Run run :
                    replicates.isPresent() ? replicates.get().runs(part.first(), size) : runs(part.first(), size)) {
                columns.write(run, rows, row++);
                if (!timeCourses.isEmpty() || strata.isPresent()) {
                    runs.add(run);
                }
            }
        }
        return Stream.of(
                        Stream.of(rows),
                        timeCourses.stream().map(course -> course.rows(runs)),
                        strata.stream().map(own -> own.rows(runs)))
                .flatMap(part -> part)
                .toList();
    }

    private List<Run> runs(long first, int count) {
        List<Design.Point> points = new ArrayList<>(count);
        List<double[]> values = new ArrayList<>(count);
        for (int k = 0; k < count; k++) {
            points.add(job.design().point(first + k));
            values.add(points.get(k).values());
        }
        List<Run> runs = new ArrayList<>(count);
        for (Solver.Solved solved : solved(values)) {
            runs.add(new Run(points.get(runs.size()), solved.value(), solved.result(), Optional.empty()));
        }
        return runs;
    }

    /** The result without chance at each of these values of the design, and the solution if the job asks for one. */
    private List<Solver.Solved> solved(List<double[]> values) {
        return solver.map(own -> own.solve(values))
                .orElseGet(() -> evaluator.evaluate(values).stream()
                        .map(result -> new Solver.Solved(Double.NaN, result))
                        .toList());
    }
}
