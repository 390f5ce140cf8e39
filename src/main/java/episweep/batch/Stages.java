package episweep.batch;

import episweep.input.job.Job;
import episweep.output.statistics.Statistics;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Sweep;
import java.util.ArrayList;
import java.util.List;

/** What a job does after its runs, in order. A shard leaves all of it to {@code merge}. */
final class Stages {
    private Stages() {}

    /** This is called before anything is written, so it is the place to refuse what a stage cannot do. */
    static List<Stage> afterRuns(Job job, Sweep sweep) {
        List<Stage> stages = new ArrayList<>();
        if (BifurcationTable.has(job)) {
            stages.add(new Stage.Tables("bifurcations", earlier -> new BifurcationTable(job, earlier::tell)));
        }
        if (job.statistics().isPresent()) {
            Statistics.check(job, sweep.tables().get(0));
            stages.add(new Stage.Tables("statistics", earlier -> new Statistics(job, earlier.results())));
        }
        if (job.report()) {
            stages.add(ReportStage.DOCUMENT);
        }
        return stages;
    }
}
