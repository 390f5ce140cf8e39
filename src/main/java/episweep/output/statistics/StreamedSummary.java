package episweep.output.statistics;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The summary of more values than memory should hold, from {@link #PASSES} passes over them. Its quantiles are exact: each
 * pass fixes some more leading bits of the order statistics that they need, by counting (radix selection).
 */
final class StreamedSummary implements Summary {
    /** The quantiles that can be asked for, besides the least and the greatest value. */
    private static final double[] SHARES = {0.025, 0.25, 0.5, 0.75, 0.975};

    private static final int BITS_IN_PASS = 13;
    static final int PASSES = (Long.SIZE + BITS_IN_PASS - 1) / BITS_IN_PASS;

    private int pass;
    private long count;
    private long missing;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;

    /** The running mean and the sum of squared deviations (Welford, 1962). */
    private double mean;

    private double squares;

    /** The ranks that are sought; the leading bits of each; and its rank among the values that share those. */
    private long[] ranks = {0};

    private long[] prefixes = {0};
    private long[] ranksWithin = {0};
    private long[][] histograms = new long[1][1 << BITS_IN_PASS];

    /** Takes the next value of the present pass. NaN is a missing one. */
    void add(double value) {
        if (Double.isNaN(value)) {
            missing += pass == 0 ? 1 : 0;
            return;
        } else if (pass == 0) {
            double deviation = value - mean;
            mean += deviation / (double) ++count;
            squares += deviation * (value - mean);
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
        }
        long key = key(value);
        int known = pass * BITS_IN_PASS;
        for (int k = 0; k < ranks.length; k++) {
            if (pass == 0 || key >>> (Long.SIZE - known) == prefixes[k]) {
                histograms[k][(int) (key << known >>> (Long.SIZE - digitBits()))]++;
            }
        }
    }

    void endPass() {
        long[][] counted = histograms;
        if (pass == 0) {
            ranks = Arrays.stream(SHARES)
                    .map(share -> share * (double) (count - 1))
                    .boxed()
                    .flatMapToLong(position -> LongStream.of(position.longValue(), (long) Math.ceil(position)))
                    .filter(rank -> count > 0)
                    .toArray();
            prefixes = new long[ranks.length];
            ranksWithin = ranks.clone();
        }
        for (int k = 0; k < ranks.length; k++) {
            long[] histogram = counted[pass == 0 ? 0 : k];
            int digit = 0;
            while (ranksWithin[k] >= histogram[digit]) {
                ranksWithin[k] -= histogram[digit++];
            }
            prefixes[k] = prefixes[k] << digitBits() | digit;
        }
        pass++;
        histograms = new long[pass < PASSES ? ranks.length : 0][1 << BITS_IN_PASS];
    }

    @Override
    public long count() {
        return count;
    }

    @Override
    public long missing() {
        return missing;
    }

    @Override
    public double mean() {
        return count == 0 ? Double.NaN : mean;
    }

    @Override
    public double standardDeviation() {
        return count < 2 ? Double.NaN : Math.sqrt(squares / (double) (count - 1));
    }

    @Override
    public double orderStatistic(long rank) {
        if (rank == 0 || rank == count - 1) {
            return rank == 0 ? least : greatest;
        }
        for (int k = 0; k < ranks.length; k++) {
            if (ranks[k] == rank) {
                return Double.longBitsToDouble(prefixes[k] < 0 ? prefixes[k] ^ Long.MIN_VALUE : ~prefixes[k]);
            }
        }
        throw new IllegalArgumentException("the rank " + rank + " was not sought");
    }

    private int digitBits() {
        return Math.min(BITS_IN_PASS, Long.SIZE - pass * BITS_IN_PASS);
    }

    /** Bits whose order as unsigned numbers is that of the values. */
    private static long key(double value) {
        long bits = Double.doubleToLongBits(value);
        return bits < 0 ? ~bits : bits ^ Long.MIN_VALUE;
    }
}
