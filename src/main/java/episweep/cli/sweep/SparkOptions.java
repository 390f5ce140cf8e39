package episweep.cli.sweep;

import episweep.batch.Cluster;
import episweep.batch.RunOptions;
import episweep.batch.Runner;
import episweep.batch.SweepSummary;
import episweep.batch.step.RunListener;
import episweep.input.job.Job;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.sweep.Shard;
import episweep.sweep.Sweep;
import java.io.PrintWriter;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that move its runs to Apache Spark. */
final class SparkOptions {
    /** spark-submit passes its own {@code --master} in these properties. */
    @Option(names = "--spark", paramLabel = "MASTER", description = "Compute the runs on this Apache Spark master.")
    @Nullable
    String master = Boolean.getBoolean("SPARK_SUBMIT") ? System.getProperty("spark.master") : null;

    @Option(
            names = "--parquet",
            paramLabel = "DIR",
            description = "With Spark: executors write Parquet files here, in place of the output folder.")
    @Nullable
    String parquet;

    void check(boolean hasOut, Shard shard) {
        if (parquet != null) {
            Location where = Location.of("--parquet");
            if (master == null) {
                throw new InputException(
                        where, "Parquet is written by Spark", "add --spark MASTER, or --spark 'local[*]'");
            } else if (parquet.isBlank()) {
                throw new InputException(where, "it needs a folder", "");
            } else if (hasOut) {
                throw new InputException(where, "it takes the place of --out", "give only one of them");
            } else if (!shard.isWhole()) {
                throw new InputException(where, "it writes the whole sweep", "leave out --shard");
            }
        }
        if (master != null) {
            cluster();
        }
    }

    SweepSummary run(Job job, Shard shard, RunOptions options, RunListener listener, PrintWriter err) {
        String master = this.master;
        if (master == null) {
            return Runner.run(job, shard, options, listener);
        }
        try {
            if (parquet != null) {
                return cluster().writeParquet(master, job, parquet, options.fresh(), listener);
            }
            return Runner.run(
                    job,
                    shard,
                    options.on(
                            runs -> cluster().start(master, ((Sweep) runs).job(), runs, options.threads(), listener)),
                    listener);
        } catch (Cluster.Fault fault) {
            err.println(fault.getMessage());
            throw new CancellationException();
        }
    }

    private static Cluster cluster() {
        return Cluster.installed()
                .orElseThrow(() -> new InputException(
                        Location.of("--spark"),
                        "this build has no Spark",
                        "in a checkout, run \"mvn -Pspark -DskipTests package\" once (it fetches about 300 MB), and"
                                + " then that checkout's bin/episweep; see docs/scaling.md"));
    }
}
