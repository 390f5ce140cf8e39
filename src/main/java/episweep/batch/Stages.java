package episweep.batch;

import episweep.input.job.Job;
import episweep.output.report.Report;
import episweep.output.statistics.Statistics;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Shard;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;

/** The stages of a job, in order. */
final class Stages {
    static final Stage.Document REPORT = new Stage.Document(Report.FILE, Report::html);

    private Stages() {}

    /** This is called before anything is written, so it is the place to refuse what a stage cannot do. */
    static List<Stage> of(Job job, Computation runs, Shard shard) {
        List<Stage> stages = new ArrayList<>(List.of(new Stage.Tables(Table.RESULTS, earlier -> runs)));
        int stagesOfAShard = stages.size();
        if (BifurcationTable.has(job)) {
            stages.add(new Stage.Tables("bifurcations", earlier -> new BifurcationTable(job, earlier.tell())));
        }
        if (job.statistics().isPresent()) {
            Statistics.check(job, runs.tables().get(0));
            stages.add(new Stage.Tables("statistics", earlier -> new Statistics(job, earlier.table(Table.RESULTS))));
        }
        if (Statistics.hasOverTime(job, runs.tables())) {
            stages.add(new Stage.Tables(
                    "statistics over time",
                    earlier -> Statistics.overTime(job, runs.tables().get(0), earlier.table(Table.TRAJECTORIES))));
        }
        if (job.report()) {
            stages.add(REPORT);
        }
        // A shard leaves what follows the runs to the merge.
        return shard.isWhole() ? stages : stages.subList(0, stagesOfAShard);
    }
}
