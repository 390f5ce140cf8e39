package episweep.spark;

import java.util.Arrays;
import org.apache.spark.SparkConf;

/**
 * Has Spark send episweep's jar to the executors. The jar is named by its URI: Spark would take the escaped path that
 * its own {@code jarOfClass} gives as a plain one, miss the file, and only log that.
 */
final class ExecutorJar {
    private static final String KEY = "spark.jars";

    private ExecutorJar() {}

    static SparkConf addTo(SparkConf settings) {
        String home = ExecutorJar.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString();
        return home.endsWith("/") ? settings : settings.set(KEY, listed(settings.get(KEY, ""), home));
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
