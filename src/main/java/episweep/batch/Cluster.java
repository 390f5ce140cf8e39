package episweep.batch;

import episweep.batch.step.RunListener;
import episweep.batch.step.Workers;
import episweep.input.job.Job;
import episweep.sweep.table.Computation;
import java.util.Optional;
import java.util.ServiceLoader;

/** Apache Spark as the default build knows it, which is without any of Spark's classes. */
public interface Cluster {
    /** Present in the build of the profile {@code spark}. */
    static Optional<Cluster> installed() {
        return ServiceLoader.load(Cluster.class, Cluster.class.getClassLoader()).findFirst();
    }

    /** Starts Spark, to compute the job's runs on executors until the workers are closed. */
    Workers start(String master, Job job, Computation runs, int threads, RunListener listener);

    /**
     * Has executors write the job's runs as Parquet files, keeping those that an earlier call finished.
     *
     * @param folder a path or a Hadoop URI
     */
    SweepSummary writeParquet(String master, Job job, String folder, boolean fresh, RunListener listener);

    /** A fault of the cluster or its storage. The message is complete, and is shown without a stack trace. */
    final class Fault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** It keeps no cause, since a failed step is known by the innermost one. */
        public Fault(String message) {
            super(message);
        }
    }
}
