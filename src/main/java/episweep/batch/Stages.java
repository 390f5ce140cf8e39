package episweep.batch;

import episweep.batch.shard.ShardRows;
import episweep.batch.shard.SharedFit;
import episweep.input.job.Job;
import episweep.output.report.Report;
import episweep.output.statistics.MeanSensitivity;
import episweep.output.statistics.Statistics;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Shard;
import episweep.sweep.Sweep;
import episweep.sweep.SweepKey;
import episweep.sweep.fit.FitTables;
import episweep.sweep.fit.StoredFit;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The stages of a job, in order. */
final class Stages {
    static final Stage.Document REPORT = new Stage.Document(Report.FILE, Report::html);

    private Stages() {}

    /** Of a job that is computed here. The shards of a job share its fit. */
    static List<Stage> of(Sweep sweep, SweepKey key) {
        Job job = sweep.job();
        Function<Stage.Inputs, Computation> fit = inputs -> {
            Computation own = new FitTables(job, inputs.options().threads());
            return key.shard().isWhole()
                    ? own
                    : new SharedFit(own, inputs.options().folder(), key);
        };
        Function<Stage.Inputs, Computation> runs =
                earlier -> job.fit().isEmpty() ? sweep : new Sweep(fitted(job, earlier));
        return of(job, fit, runs, sweep.tables(), key.shard());
    }

    /** Of a merge, which copies the fit and the runs. */
    static List<Stage> of(Job job, ShardRows shards) {
        return of(job, inputs -> shards.fit(job), earlier -> shards, shards.tables(), Shard.WHOLE);
    }

    private static Job fitted(Job job, Stage.Inputs earlier) {
        return StoredFit.fitted(job, earlier::table);
    }

    /** This is called before anything is written, so it is the place to refuse what a stage cannot do. */
    private static List<Stage> of(
            Job job,
            Function<Stage.Inputs, Computation> fit,
            Function<Stage.Inputs, Computation> runs,
            List<Table> ofRuns,
            Shard shard) {
        List<Stage> stages = new ArrayList<>();
        if (job.fit().isPresent()) {
            stages.add(new Stage.Tables(FitTables.FIT, fit));
        }
        stages.add(new Stage.Tables(Table.RESULTS, earlier -> {
            job.fit()
                    .ifPresent(made ->
                            new StoredFit(job, earlier::table).warnings().forEach(earlier.tell()));
            return runs.apply(earlier);
        }));
        int stagesOfAShard = stages.size();
        if (BifurcationTable.has(job)) {
            stages.add(new Stage.Tables(
                    "bifurcations", earlier -> new BifurcationTable(fitted(job, earlier), earlier.tell())));
        }
        if (job.statistics().isPresent()) {
            Statistics.check(job, ofRuns.get(0));
            stages.add(new Stage.Tables(
                    "statistics", earlier -> Statistics.of(fitted(job, earlier), earlier.table(Table.RESULTS))));
            if (MeanSensitivity.isFor(job)) {
                stages.add(new Stage.Tables(
                        "sensitivity",
                        earlier -> new MeanSensitivity(fitted(job, earlier), earlier.table(Table.RESULTS))));
            }
        }
        if (Statistics.hasOverTime(job, ofRuns)) {
            stages.add(new Stage.Tables(
                    "statistics over time",
                    earlier -> Statistics.overTime(
                            fitted(job, earlier), ofRuns.get(0), earlier.table(Table.TRAJECTORIES))));
        }
        if (job.report()) {
            stages.add(REPORT);
        }
        // A shard leaves what follows the runs to the merge.
        return shard.isWhole() ? stages : stages.subList(0, stagesOfAShard);
    }
}
