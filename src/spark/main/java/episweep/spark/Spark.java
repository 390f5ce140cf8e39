package episweep.spark;

import episweep.batch.Cluster;
import episweep.batch.SweepSummary;
import episweep.batch.step.RunListener;
import episweep.batch.step.Workers;
import episweep.input.job.Job;
import episweep.sweep.table.Computation;

/** What {@link Cluster#installed} finds. */
public final class Spark implements Cluster {
    @Override
    public Workers start(String master, Job job, Computation runs, int threads, RunListener listener) {
        return new SparkWorkers(new Driver(master, job, listener), runs, threads);
    }

    @Override
    public SweepSummary writeParquet(String master, Job job, String folder, boolean fresh, RunListener listener) {
        return new ParquetSweep(job, folder, listener).write(master, fresh);
    }
}
