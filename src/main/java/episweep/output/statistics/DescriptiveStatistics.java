package episweep.output.statistics;

import episweep.input.text.Numbers;
import java.util.Arrays;
import java.util.Optional;

/** The distribution of the values that an output has. A figure for which there are too few of them is NaN. */
final class DescriptiveStatistics implements Summary {
    /** Two outputs this close, relative to their size, differ by rounding alone. */
    static final double ROUNDING = 1e-12;

    private final int missing;

    private final double[] sorted;

    /** NaN stands for a missing value. */
    DescriptiveStatistics(double[] values) {
        sorted = new double[(int) Arrays.stream(values).filter(Double::isFinite).count()];
        int next = 0;
        for (double value : values) {
            if (Double.isFinite(value)) {
                sorted[next++] = value;
            }
        }
        Arrays.sort(sorted);
        missing = values.length - sorted.length;
    }

    @Override
    public long count() {
        return sorted.length;
    }

    @Override
    public long missing() {
        return missing;
    }

    @Override
    public double orderStatistic(long rank) {
        return sorted[(int) rank];
    }

    @Override
    public double mean() {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double unit = unit();
        double sum = 0;
        // Neumaier's (1974) compensation. DoubleStream.sum has one too, but its bits differ between JDKs.
        double lost = 0;
        for (double value : sorted) {
            double term = value / unit;
            double next = sum + term;
            lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
            sum = next;
        }
        return Math.max(sorted[0], Math.min(sorted[sorted.length - 1], (sum + lost) / sorted.length * unit));
    }

    @Override
    public double standardDeviation() {
        if (sorted.length < 2) {
            return Double.NaN;
        }
        double unit = unit();
        double mean = mean() / unit;
        double squares = 0;
        for (double value : sorted) {
            double deviation = value / unit - mean;
            squares += deviation * deviation;
        }
        return Math.sqrt(squares / (sorted.length - 1)) * unit;
    }

    /** Why nothing can explain the values' variation, if they have none. */
    Optional<String> lackOfVariation() {
        if (sorted.length == 0) {
            return Optional.of("no run has a value");
        }
        boolean constant = tied(quantile(0), quantile(1), ROUNDING);
        return constant ? Optional.of("the output is constant at " + Numbers.brief(quantile(0.5))) : Optional.empty();
    }

    static boolean tied(double low, double high, double tolerance) {
        return high - low <= tolerance * Math.max(Math.abs(low), Math.abs(high));
    }

    /** A power of two near the largest value. In this unit, values as small as 1e-200 can be squared. */
    double unit() {
        double largest = Math.max(Math.abs(sorted[0]), Math.abs(sorted[sorted.length - 1]));
        return Math.scalb(1.0, Math.getExponent(largest));
    }
}
