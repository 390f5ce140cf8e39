package episweep.numerics.posterior;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/**
 * The rank-normalised split R̂ and the bulk effective sample size (Vehtari, Gelman, Simpson, Carpenter and Bürkner, 2021),
 * each for the axis on which it is worst.
 */
record ChainDiagnostics(double rhat, double effective) {
    /** The states are indexed by chain, then by step, then by axis. */
    static ChainDiagnostics of(double[][][] states) {
        int half = states[0].length / 2;
        double rhat = 0;
        double effective = Double.POSITIVE_INFINITY;
        for (int axis = 0; axis < states[0][0].length; axis++) {
            double[][] halves = new double[2 * states.length][half];
            for (int chain = 0; chain < halves.length; chain++) {
                for (int step = 0; step < half; step++) {
                    halves[chain][step] = states[chain / 2][chain % 2 * half + step][axis];
                }
            }
            double[] sorted = sorted(halves);
            double median = sorted[sorted.length / 2];
            ChainDiagnostics bulk = plain(normalScores(halves));
            ChainDiagnostics tails = plain(normalScores(map(halves, value -> Math.abs(value - median))));
            rhat = Math.max(rhat, Math.max(bulk.rhat, tails.rhat));
            effective = Math.min(effective, bulk.effective);
        }
        // Chains that never moved have no variance.
        return Double.isFinite(rhat + effective)
                ? new ChainDiagnostics(rhat, effective)
                : new ChainDiagnostics(Double.POSITIVE_INFINITY, 1);
    }

    /** Autocorrelations are summed in pairs, for as long as those are positive and falling (Geyer, 1992). */
    private static ChainDiagnostics plain(double[][] chains) {
        int length = chains[0].length;
        double[] means =
                Arrays.stream(chains).mapToDouble(ChainDiagnostics::mean).toArray();
        double within = autocovariance(chains, means, 0) * length / (length - 1);
        double between = autocovariance(new double[][] {means}, new double[] {mean(means)}, 0)
                * means.length
                / (means.length - 1);
        double pooled = within * (length - 1) / length + between;
        double time = -1;
        double previous = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < length; lag += 2) {
            double both = autocovariance(chains, means, lag) + autocovariance(chains, means, lag + 1);
            previous = Math.min(previous, 2 - (2 * within - both) / pooled);
            if (!(previous > 0)) {
                break;
            }
            time += 2 * previous;
        }
        return new ChainDiagnostics(Math.sqrt(pooled / within), chains.length * length / Math.max(1, time));
    }

    private static double autocovariance(double[][] chains, double[] means, int lag) {
        double sum = 0;
        for (int chain = 0; chain < chains.length; chain++) {
            for (int step = lag; step < chains[chain].length; step++) {
                sum += (chains[chain][step] - means[chain]) * (chains[chain][step - lag] - means[chain]);
            }
        }
        return sum / chains.length / chains[0].length;
    }

    /** A plain sum, since a stream's compensated one rounds differently from one Java to the next. */
    private static double mean(double[] values) {
        return Arrays.stream(values).reduce(0, Double::sum) / values.length;
    }

    /** Each value as the normal quantile of its rank. Equal values share their mean rank. */
    private static double[][] normalScores(double[][] chains) {
        double[] sorted = sorted(chains);
        double[] scores = new double[sorted.length];
        int first = 0;
        for (int end = 1; end <= sorted.length; end++) {
            if (end == sorted.length || sorted[end] != sorted[first]) {
                double share = ((first + 1 + end) / 2.0 - 0.375) / (sorted.length + 0.25);
                Arrays.fill(scores, first, end, Math.sqrt(2) * Erf.erfInv(2 * share - 1));
                first = end;
            }
        }
        return map(chains, value -> scores[Arrays.binarySearch(sorted, value)]);
    }

    private static double[] sorted(double[][] chains) {
        return Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
    }

    private static double[][] map(double[][] chains, DoubleUnaryOperator rule) {
        return Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(rule).toArray())
                .toArray(double[][]::new);
    }
}
