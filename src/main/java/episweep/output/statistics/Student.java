package episweep.output.statistics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** Student's t distribution. Its quantiles are roots to be found, and thousands of scenarios ask for the same few. */
final class Student {
    private static final Map<Integer, Double> QUANTILES = new ConcurrentHashMap<>();

    private Student() {}

    /** How many standard errors a 95% interval reaches to each side. */
    static double quantile975(int freedom) {
        return QUANTILES.computeIfAbsent(freedom, f -> new TDistribution(null, f).inverseCumulativeProbability(0.975));
    }
}
