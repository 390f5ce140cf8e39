package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.List;

/** The table {@code sensitivity} of a job with chance: that of each output's mean over the replicates of a point. */
public final class MeanSensitivity implements Computation {
    private final Statistics ofMeans;

    public MeanSensitivity(Job job, StoredRows results) {
        ofMeans = new Statistics(job, new PointMeans(results, job.replicates()));
    }

    /** Whether a job gets the table. */
    public static boolean isFor(Job job) {
        return job.stochastic().isPresent() && job.design().axes().stream().anyMatch(Design.Axis::isDrawn);
    }

    @Override
    public List<Table> tables() {
        return List.of(ofMeans.tables().get(1));
    }

    @Override
    public long size() {
        return ofMeans.size();
    }

    @Override
    public int largestBlock() {
        return ofMeans.largestBlock();
    }

    @Override
    public List<Rows> compute(long first, int count) {
        return List.of(ofMeans.compute(first, count).get(1));
    }
}
