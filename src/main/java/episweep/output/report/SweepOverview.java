package episweep.output.report;

import episweep.epidemics.regime.Regime;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.numerics.compile.Lazy;
import episweep.output.statistics.PointMeans;
import episweep.output.text.Prose;
import episweep.sweep.Sweep;
import episweep.sweep.table.Column;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What the sections of a report share: the kind of sweep, and its main columns at the runs that the map shows. */
final class SweepOverview {
    /** Of the file's 5 MB, the scripts take 1.1 and the words at most 0.3. */
    static final int BYTES_FOR_DATA = 3_500_000;

    /** The runs that the main columns are shown for: 50 values of three parameters, or 353 of two. */
    private static final int MOST_RUNS = 125_000;

    final FinishedSweep sweep;
    final Job job;

    /** How many points there are, and a row for each. With chance that row holds the means over the point's replicates. */
    final long runs;

    final StoredRows results;

    /** The results as they are stored. */
    final StoredRows everyRun;

    final boolean stochastic;
    final Captions captions;
    final boolean epidemic;
    final boolean controlled;

    /** Whether no run has a regime to tell of, so that only the outcomes differ. */
    final boolean timeVarying;

    /** Whether the results have the long run of a model that changes with time. */
    final boolean hasLongRun;

    /** The columns of the results after the run's number, values and labels. */
    final List<String> computed;

    /** The column of numbers that best tells the runs apart. */
    final String measure;

    final ThinnedDesign mapped;
    final TableExcerpt mainColumns;
    final RareRuns rareRuns;

    private final Lazy<RepeatedRuns> repeated = new Lazy<>(() -> new RepeatedRuns(this));

    SweepOverview(FinishedSweep sweep) {
        this.sweep = sweep;
        job = sweep.job();
        runs = job.design().size();
        everyRun = sweep.tables().apply("results").orElseThrow();
        stochastic = job.stochastic().isPresent();
        results = stochastic ? new PointMeans(everyRun, job.replicates()) : everyRun;
        captions = new Captions(job);
        epidemic = !job.model().infection().infected().isEmpty();
        controlled = job.experiment().control().isPresent() && job.time() > 0;
        timeVarying = job.time() > 0 && sweep.regimes().containsKey(Regime.TIME_VARYING.key());
        Optional<String> solved = job.solve().map(solve -> Sweep.solvedColumn(job, results.table()));
        computed = TableExcerpt.columnsFrom(solved.orElse(epidemic ? "r0" : "outcome"), results);
        hasLongRun = computed.contains("long_run_regime");
        if (solved.isPresent()) {
            measure = solved.get();
        } else if (controlled) {
            measure = "cost";
        } else if (epidemic) {
            measure = job.time() > 0
                    ? "peak_infected"
                    : hasLongRun && computed.contains("long_run_r0") ? "long_run_r0" : "r0";
        } else {
            List<Experiment.Output> outputs = job.experiment().outputs();
            measure = outputs.isEmpty()
                    ? "final_" + job.model().compartmentArrays().get(0).name()
                    : outputs.get(0).name();
        }
        List<String> wanted = new ArrayList<>(List.of("outcome", measure));
        wanted.addAll(epidemic ? List.of("regime", "r0", "long_run_regime", "long_run_r0") : List.of());
        wanted.addAll(controlled ? List.of("cost_uncontrolled", "averted_infections", "control_converged") : List.of());
        wanted.addAll(
                stochastic
                        ? List.of("outbreak_probability", PointMeans.DIED_OUT, PointMeans.EARLY_EXTINCTION)
                        : List.of());
        List<String> main = computed.stream().filter(wanted::contains).toList();
        mapped =
                ThinnedDesign.of(job.design(), (int) Math.min(MOST_RUNS, BYTES_FOR_DATA / 2.0 / bytesForEachRun(main)));
        mainColumns = new TableExcerpt(results, main, mapped.rows());
        rareRuns = new RareRuns(sweep, everyRun, mainColumns.texts("regime"));
    }

    /** The typical runs, which are computed again when a section first asks for them. */
    RepeatedRuns typicalRuns() {
        return repeated.get();
    }

    /** False for a mapped run in which the job's {@code solve} found no solution. */
    boolean isSolved(int mappedRun) {
        return job.solve().isEmpty() || !Double.isNaN(mainColumns.numbers(measure)[mappedRun]);
    }

    /** The words " on the map" if the map leaves out runs, to qualify a figure that rests on the mapped ones. */
    String onTheMap() {
        return mainColumns.size() == runs ? "" : " on the map";
    }

    /** So many of the rows of {@link #results}, in words. */
    String counted(long rows) {
        return stochastic ? Prose.count(rows) + (rows == 1 ? " point" : " points") : Prose.runs(rows);
    }

    /** A run's labels and values in words. */
    String point(long row) {
        return Prose.point(job.design().names(), job.design().point(row));
    }

    /** What these columns take in the file: a byte for a text's code and four for a number, and a third more in base 64. */
    double bytesForEachRun(List<String> names) {
        Set<String> chosen = Set.copyOf(names);
        Stream<Column> columns = results.table().columns().stream().filter(column -> chosen.contains(column.name()));
        return 4.0
                * columns.mapToInt(column -> column.type() == Column.Type.TEXT ? 1 : Integer.BYTES)
                        .sum()
                / 3;
    }
}
