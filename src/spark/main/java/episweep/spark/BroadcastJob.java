package episweep.spark;

import episweep.input.design.Estimates;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.sweep.Sweep;
import episweep.sweep.table.Computation;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A resolved job on its way to the executors. It is broadcast, so each holds one copy and compiles it once. */
final class BroadcastJob implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String text;

    /** What the driver's fit found, so that no executor repeats it. */
    private final double[] estimates;

    private transient @Nullable Sweep sweep;

    BroadcastJob(Job job) {
        text = ResolvedJob.text(job);
        estimates = job.design().estimates().map(Estimates::numbers).orElse(new double[0]);
    }

    synchronized Sweep sweep() {
        if (sweep == null) {
            sweep = new Sweep(Jobs.parse(text, "the job sent to Spark", Path.of(""), List.of())
                    .withEstimates(estimates));
        }
        return sweep;
    }

    /** How many runs are computed at a time: about a megabyte of cells, which H2 takes in one transaction. */
    static int blockSize(Computation runs) {
        return Math.max(1, runs.largestBlock() / 2);
    }
}
