package episweep.spark;

import episweep.batch.BlockSource;
import episweep.batch.Cluster;
import episweep.batch.RunListener;
import episweep.batch.SweepSummary;
import episweep.input.job.Job;

/** What {@link Cluster#installed} finds. */
public final class Spark implements Cluster {
    @Override
    public BlockSource source(String master, Job job, int threads, RunListener listener) {
        return (runs, first, end) -> new Pipeline(new Driver(master, job, listener), runs, first, end, threads);
    }

    @Override
    public SweepSummary writeParquet(String master, Job job, String folder, boolean fresh, RunListener listener) {
        return new ParquetSweep(job, folder, listener).write(master, fresh);
    }
}
