package episweep.spark;

import episweep.batch.Cluster;
import episweep.batch.step.RunListener;
import episweep.batch.step.Workers;
import episweep.input.job.Job;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Spelling;
import episweep.sweep.Sweep;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** A Spark application for one job. One thread uses it, and only that thread calls the listener. */
final class Driver implements AutoCloseable {
    private final String master;
    private final RunListener listener;
    private final JavaSparkContext context;
    private final Broadcast<BroadcastJob> job;
    private final ExecutorWatch watch = new ExecutorWatch(System::nanoTime);
    private boolean toldOfKernel;

    /** What an executor does with one input. */
    interface Task<I, O> extends Serializable {
        O run(Sweep sweep, I input) throws Exception;
    }

    Driver(String master, Job job, RunListener listener) {
        this.master = master;
        this.listener = listener;
        context = start(master, job.name());
        this.job = ask(spark -> {
            spark.sc().addSparkListener(watch);
            return spark.broadcast(new BroadcastJob(job));
        });
    }

    private static JavaSparkContext start(String master, String name) {
        SparkConf settings = ExecutorSettings.withJavaOptions(new SparkConf())
                .setMaster(master)
                .setIfMissing("spark.app.name", "episweep " + name)
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                // Above this size a result waits on its executor, and takes a second round trip.
                .setIfMissing("spark.task.maxDirectResultSize", "64m");
        if (master.equals("local") || master.startsWith("local[")) {
            settings.setIfMissing("spark.driver.host", "127.0.0.1");
        } else {
            ExecutorSettings.addJar(settings);
        }
        try {
            return new JavaSparkContext(settings);
        } catch (Exception fault) {
            if (reason(fault).contains("aster URL")) {
                throw new InputException(
                        Location.of("--spark"),
                        Spelling.quoted(master) + " is not a master that this Spark knows",
                        "write local[4] or spark://HOST:7077; for YARN and Kubernetes use spark-submit");
            }
            throw new Cluster.Fault("Spark did not start: " + reason(fault));
        }
    }

    /** The cores of the executors that there are now. */
    int cores() {
        return ask(JavaSparkContext::defaultParallelism);
    }

    /** Every use of Spark goes through here, since the cluster can end the application at any moment. */
    <T> T ask(Function<JavaSparkContext, T> question) {
        try {
            return question.apply(context);
        } catch (RuntimeException fault) {
            throw context.sc().isStopped() ? failure(fault) : fault;
        }
    }

    /** Starts a task for each input. The outputs come in the same order. */
    <I, O> Future<List<O>> submit(List<I> inputs, Task<I, O> task) {
        Broadcast<BroadcastJob> shared = job;
        return ask(spark -> spark.parallelize(inputs, inputs.size())
                .map(input -> task.run(shared.value().sweep(), input))
                .collectAsync());
    }

    /** Does what {@link Workers#pollFirst} does, passes on the executors' news, and explains a failure. */
    <T> Optional<T> pollFirst(Queue<Future<T>> submitted, Duration wait) throws InterruptedException {
        watch.news().forEach(listener::warning);
        try {
            return Workers.pollFirst(submitted, wait);
        } catch (ExecutionException fault) {
            throw failure(Objects.requireNonNullElse(fault.getCause(), fault));
        }
    }

    /** Takes note of the kernel that an executor had. */
    void sawKernel(boolean vector) {
        if (!vector && !toldOfKernel) {
            toldOfKernel = true;
            listener.warning("an executor has no vector kernel, so it gives the same results more slowly");
        }
    }

    /** On a signal Spark's own shutdown hook fails every task, which is no fault of the cluster. */
    private RuntimeException failure(Throwable fault) {
        if (listener.cancelled()) {
            return new CancellationException();
        }
        String what = context.sc().isStopped()
                ? "the master " + master + " does not answer, or has ended this job; Spark says: "
                : "Spark gave up: ";
        return new Cluster.Fault(what + reason(fault));
    }

    /** Spark puts whole stack traces into its messages. */
    static String reason(Throwable fault) {
        String message = Objects.requireNonNullElse(fault.getMessage(), fault.toString());
        return message.lines().findFirst().orElse(fault.toString());
    }

    @Override
    public void close() {
        context.close();
    }
}
