package episweep.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;

/**
 * The master {@code processes[N]}: N of Spark's own executors, each a process on loopback with one core. It stands in for
 * {@code local-cluster}, whose master and workers always serve web pages. As on a cluster, an executor starts with only
 * Spark's jars and the driver's options for it, and fetches episweep from the driver. Each leaves its pid in the folder
 * that {@code spark.processes.dir} names.
 */
public final class Processes implements ExternalClusterManager {
    @Override
    public boolean canCreate(String master) {
        return master.matches("processes\\[\\d+]");
    }

    @Override
    public TaskScheduler createTaskScheduler(SparkContext context, String master) {
        return new TaskSchedulerImpl(context);
    }

    @Override
    public SchedulerBackend createSchedulerBackend(SparkContext context, String master, TaskScheduler scheduler) {
        return new CoarseGrainedSchedulerBackend(
                (TaskSchedulerImpl) scheduler, context.env().rpcEnv()) {
            @Override
            public void start() {
                super.start();
                for (int id = 1; id <= Integer.parseInt(master.replaceAll("\\D", "")); id++) {
                    launch(context, id, applicationId());
                }
            }
        };
    }

    @Override
    public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
        ((TaskSchedulerImpl) scheduler).initialize(backend);
    }

    private static void launch(SparkContext context, int id, String application) {
        try {
            Path jars = Path.of(URI.create("file:"
                            + SparkContext.jarOfClass(SparkContext.class).get()))
                    .resolveSibling("*");
            Path folder =
                    Files.createDirectories(Path.of(context.getConf().get("spark.processes.dir"), "executor-" + id));
            List<String> command = new ArrayList<>();
            command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(List.of(context.getConf()
                    .get("spark.executor.extraJavaOptions")
                    .strip()
                    .split("\\s+")));
            command.addAll(List.of(
                    "-Xmx1g", "-cp", jars.toString(), "org.apache.spark.executor.CoarseGrainedExecutorBackend"));
            String driver = "spark://CoarseGrainedScheduler@"
                    + context.env().rpcEnv().address().hostPort();
            command.addAll(List.of("--driver-url", driver, "--executor-id", Integer.toString(id), "--cores", "1"));
            command.addAll(List.of("--hostname", "127.0.0.1", "--bind-address", "127.0.0.1", "--app-id", application));
            Process executor = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
            Files.writeString(folder.resolve("pid"), Long.toString(executor.pid()));
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
