package episweep.spark;

import episweep.input.text.Resource;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/** The settings that give Spark's executors episweep's jar, and the Java options of a plain run. */
final class ExecutorSettings {
    private static final String JAVA_OPTIONS = "spark.executor.extraJavaOptions";
    private static final String JARS = "spark.jars";

    private ExecutorSettings() {}

    /**
     * Adds what the launcher, the manifest and {@code cli.Jvm} give a plain run. The user's own options come last, and
     * so prevail. The garbage collector is left to the cluster, since Java refuses to start if two are named.
     */
    static SparkConf withJavaOptions(SparkConf settings) {
        // The build copies this file from bin.
        Stream<String> jit =
                Resource.text(ExecutorSettings.class, "jit.options").lines().filter(line -> line.startsWith("-"));
        Stream<String> rest = Stream.of(
                "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
                settings.get(JAVA_OPTIONS, ""));
        return settings.set(
                JAVA_OPTIONS,
                Stream.concat(jit, rest).collect(Collectors.joining(" ")).strip());
    }

    /**
     * The jar is named by its URI: Spark would take the escaped path that its own {@code jarOfClass} gives as a plain
     * one, miss the file, and only log that.
     */
    static void addJar(SparkConf settings) {
        CodeSource code = ExecutorSettings.class.getProtectionDomain().getCodeSource();
        String home = code.getLocation().toString();
        if (!home.endsWith("/")) {
            settings.set(JARS, listed(settings.get(JARS, ""), home));
        }
    }

    /** The user's jars stay. Spark refuses two of one name, and spark-submit has already listed this one. */
    static String listed(String jars, String uri) {
        String name = uri.substring(uri.lastIndexOf('/'));
        if (Arrays.stream(jars.split(",")).anyMatch(jar -> ("/" + jar.strip()).endsWith(name))) {
            return jars;
        }
        return (jars.isBlank() ? "" : jars + ",") + uri.replace(",", "%2C");
    }
}
