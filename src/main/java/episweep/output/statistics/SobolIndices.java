package episweep.output.statistics;

import episweep.input.design.Sample;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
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

    private final int parameters;
    private final List<Index> indices;

    /** From the output of every run of a Saltelli sample, NaN where it is missing. The unit is of the values' size. */
    SobolIndices(double[] values, double unit, int parameters, long seed) {
        this.parameters = parameters;
        int width = parameters + 2;
        int points = values.length / width;
        int[] whole = wholePoints(values, parameters);
        // A and B are the two independent draws of a point, and so the ones that give the mean and the variance.
        DescriptiveStatistics ends = new DescriptiveStatistics(Arrays.stream(whole)
                .flatMap(j -> IntStream.of(j * width, (j + 1) * width - 1))
                .mapToDouble(run -> values[run])
                .toArray());
        List<Index> found;
        if (whole.length < 2) {
            found = none(whole.length, "too few points have a value in all their runs");
        } else if (ends.constant()) {
            found = none(whole.length, "the output is constant in the runs that give its variance");
        } else {
            found = bootstrap(sums(values, whole, ends.mean(), unit), whole.length, seed);
        }
        String caution = (points - whole.length) + " of " + points
                + " points lack a value and are left out, which may bias the index";
        indices = whole.length == points || whole.length < 2
                ? found
                : found.stream().map(index -> index.noting(caution)).toList();
    }

    /** The points that have a value in all their runs. */
    static int[] wholePoints(double[] values, int parameters) {
        int width = parameters + 2;
        return IntStream.range(0, values.length / width)
                .filter(j -> Arrays.stream(values, j * width, (j + 1) * width).allMatch(Double::isFinite))
                .toArray();
    }

    List<Index> firstOrder() {
        return indices.subList(0, parameters);
    }

    List<Index> total() {
        return indices.subList(parameters, 2 * parameters);
    }

    private List<Index> none(int points, String reason) {
        return Collections.nCopies(2 * parameters, Index.none(points, reason));
    }

    /** For each replicate that has a point. Uncentred, the first-order estimator's error would grow with the mean. */
    private double[][] sums(double[] values, int[] points, double mean, double unit) {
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

    private List<Index> bootstrap(double[][] replicates, int points, long seed) {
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
    private static Index index(double estimate, double variance, int replicates, int points) {
        if (replicates < 2 || !Double.isFinite(variance)) {
            String note = "the output varies in too few points for an interval";
            return new Index(estimate, Double.NaN, Double.NaN, Double.NaN, points, note);
        }
        double margin =
                Student.quantile975(replicates - 1) * Math.sqrt(Math.max(0, variance) * replicates / (replicates - 1));
        return new Index(estimate, estimate - margin, estimate + margin, Double.NaN, points, "");
    }

    /** NaN where the output does not vary in the chosen replicates. */
    private double[] estimates(double[][] replicates, int[] chosen) {
        double[] sums = new double[NUMERATORS + 2 * parameters];
        for (int replicate : chosen) {
            for (int s = 0; s < sums.length; s++) {
                sums[s] += replicates[replicate][s];
            }
        }
        double spread = sums[SQUARES] - sums[SUM] * sums[SUM] / sums[POINTS];
        double[] estimates = new double[2 * parameters];
        Arrays.setAll(estimates, i -> spread > 1e-9 * sums[SQUARES] ? sums[NUMERATORS + i] / spread : Double.NaN);
        return estimates;
    }
}
