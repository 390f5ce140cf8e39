package episweep.output.statistics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * One measure of how much an output depends on a parameter, with its 95% interval. A value that cannot be had is NaN.
 *
 * @param n the runs, or the points of a Saltelli sample, that it rests on
 * @param note why a value is missing or must be read with care
 */
record SensitivityIndex(double estimate, double low, double high, double pValue, int n, String note) {
    /** A quantile of Student's t is a root to be found, and thousands of scenarios ask for the same few. */
    private static final Map<Integer, Double> T_QUANTILES = new ConcurrentHashMap<>();

    static SensitivityIndex none(int n, String reason) {
        return new SensitivityIndex(Double.NaN, Double.NaN, Double.NaN, Double.NaN, n, reason);
    }

    /** How far a 95% interval reaches to each side of an estimate, by Student's t. */
    static double margin(double standardError, int degreesOfFreedom) {
        return standardError
                * T_QUANTILES.computeIfAbsent(
                        degreesOfFreedom,
                        freedom -> new TDistribution(null, freedom).inverseCumulativeProbability(0.975));
    }

    SensitivityIndex noting(String remark) {
        return new SensitivityIndex(estimate, low, high, pValue, n, note.isEmpty() ? remark : note + "; " + remark);
    }
}
