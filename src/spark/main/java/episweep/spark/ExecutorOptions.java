package episweep.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/**
 * Gives executors the Java settings that the launcher, the manifest and {@code cli.Jvm} give a plain run. The garbage
 * collector is left to the cluster, since Java refuses to start if two are named.
 */
final class ExecutorOptions {
    private static final String KEY = "spark.executor.extraJavaOptions";

    private ExecutorOptions() {}

    /** The user's own options stay, and come last so that they prevail. */
    static SparkConf addTo(SparkConf settings) {
        Stream<String> jit = jitOptions().lines().filter(line -> line.startsWith("-"));
        Stream<String> rest = Stream.of(
                "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
                settings.get(KEY, ""));
        return settings.set(
                KEY, Stream.concat(jit, rest).collect(Collectors.joining(" ")).strip());
    }

    /** The build copies this file from bin. */
    private static String jitOptions() {
        try (InputStream in = Objects.requireNonNull(ExecutorOptions.class.getResourceAsStream("jit.options"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
