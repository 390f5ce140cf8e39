package episweep.output.statistics;

import episweep.input.design.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * First-order indices by the estimator of Saltelli et al. (2010) and total ones by Jansen's (1999). The bootstrap draws
 * whole replicates of the sample: drawing points, which are not independent, makes the intervals far too wide.
 */
final class SobolIndices {
    private static final int RESAMPLES = 1000;

    // Places in an array of sums. One numerator for each first-order index follows, then one for each total index.
    private static final int POINTS = 0;
    private static final int SUM = 1;
    private static final int SQUARES = 2;
    private static final int NUMERATORS = 3;

    /** A variance this small beside the mean square is rounding error, left where a resample is constant. */
    private static final double CANCELLED = 1e-9;

    private SobolIndices() {}

    /** Both kinds for each parameter, from the output in every run of a Saltelli sample, NaN where it is missing. */
    static Map<String, List<SensitivityIndex>> of(
            double[] values, DescriptiveStatistics all, int parameters, long seed) {
        int width = parameters + 2;
        int points = values.length / width;
        int[] complete = IntStream.range(0, points)
                .filter(j -> Arrays.stream(values, j * width, (j + 1) * width).allMatch(Double::isFinite))
                .toArray();
        // A point's first and last runs are its independent draws A and B, which give the mean and the variance.
        DescriptiveStatistics draws = new DescriptiveStatistics(Arrays.stream(complete)
                .flatMap(j -> IntStream.of(j * width, (j + 1) * width - 1))
                .mapToDouble(run -> values[run])
                .toArray());
        Optional<String> obstacle = complete.length < 2
                ? Optional.of("too few points have a value in all their runs")
                : draws.lackOfVariation().map(any -> "the output is constant in the runs that give its variance");
        List<SensitivityIndex> indices = new ArrayList<>(all.lackOfVariation()
                .or(() -> obstacle)
                .map(reason -> Collections.nCopies(2 * parameters, SensitivityIndex.none(complete.length, reason)))
                .orElseGet(() -> bootstrap(
                        sums(values, parameters, complete, draws.mean(), all.unit()), complete.length, seed)));
        if (complete.length < points
                && complete.length >= 2
                && all.lackOfVariation().isEmpty()) {
            indices.replaceAll(index -> index.noting((points - complete.length) + " of " + points
                    + " points lack a value and are left out, which may bias the index"));
        }
        return Map.of(
                "sobol_first",
                indices.subList(0, parameters),
                "sobol_total",
                indices.subList(parameters, 2 * parameters));
    }

    /** The sums of each replicate that has a point. Uncentred, the first-order error would grow with the mean. */
    private static double[][] sums(double[] values, int parameters, int[] points, double mean, double unit) {
        double[][] replicates = new double[Sample.REPLICATES][NUMERATORS + 2 * parameters];
        double centre = mean / unit;
        for (int point : points) {
            double[] sums = replicates[point % Sample.REPLICATES];
            int first = point * (parameters + 2);
            double a = values[first] / unit - centre;
            double b = values[first + parameters + 1] / unit - centre;
            sums[POINTS]++;
            sums[SUM] += (a + b) / 2;
            sums[SQUARES] += (a * a + b * b) / 2;
            for (int p = 0; p < parameters; p++) {
                double change = values[first + 1 + p] / unit - centre - a;
                sums[NUMERATORS + p] += b * change;
                sums[NUMERATORS + parameters + p] += change * change / 2;
            }
        }
        return Arrays.stream(replicates).filter(sums -> sums[POINTS] > 0).toArray(double[][]::new);
    }

    private static List<SensitivityIndex> bootstrap(double[][] replicates, int points, long seed) {
        int count = replicates.length;
        double[] estimates = estimates(replicates, IntStream.range(0, count).toArray());
        double[] sum = new double[estimates.length];
        double[] squares = new double[estimates.length];
        // The algorithm of java.util.Random is part of its specification, so every JDK draws the same.
        Random random = new Random(seed);
        int[] drawn = new int[count];
        for (int resample = 0; resample < RESAMPLES; resample++) {
            Arrays.setAll(drawn, i -> random.nextInt(count));
            double[] again = estimates(replicates, drawn);
            for (int i = 0; i < again.length; i++) {
                double error = again[i] - estimates[i];
                sum[i] += error;
                squares[i] += error * error;
            }
        }
        return IntStream.range(0, estimates.length)
                .mapToObj(i -> index(
                        estimates[i], (squares[i] - sum[i] * sum[i] / RESAMPLES) / (RESAMPLES - 1), count, points))
                .toList();
    }

    /** Percentiles of so few replicates cover too seldom, so the interval is Student's, on the bootstrap variance. */
    private static SensitivityIndex index(double estimate, double variance, int replicates, int points) {
        if (replicates < 2 || !Double.isFinite(variance)) {
            String note = "the output varies in too few points for an interval";
            return new SensitivityIndex(estimate, Double.NaN, Double.NaN, Double.NaN, points, note);
        }
        double error = Math.sqrt(Math.max(0, variance) * replicates / (replicates - 1));
        double margin = SensitivityIndex.margin(error, replicates - 1);
        return new SensitivityIndex(estimate, estimate - margin, estimate + margin, Double.NaN, points, "");
    }

    /** The indices from some replicates. They are NaN where the output does not vary in those. */
    private static double[] estimates(double[][] replicates, int[] chosen) {
        double[] sums = new double[replicates[0].length];
        for (int replicate : chosen) {
            for (int s = 0; s < sums.length; s++) {
                sums[s] += replicates[replicate][s];
            }
        }
        double spread = sums[SQUARES] - sums[SUM] * sums[SUM] / sums[POINTS];
        double[] estimates = new double[sums.length - NUMERATORS];
        Arrays.setAll(estimates, i -> spread > CANCELLED * sums[SQUARES] ? sums[NUMERATORS + i] / spread : Double.NaN);
        return estimates;
    }
}
