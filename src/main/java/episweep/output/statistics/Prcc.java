package episweep.output.statistics;

import episweep.output.statistics.PartialCorrelations.Coefficient;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;

/**
 * Partial rank correlation coefficients (Marino, Hogue, Ray and Kirschner, 2008).
 *
 * <p>The usual interval, from the normal theory of Fisher's z, ignores the noise in the ranks themselves. For an output
 * that is nearly a sum of its parameters it covers as little as half the time, however many runs there are. So it is
 * only the floor for an interval from the delete-a-group jackknife, which ranks each part of the runs anew.
 */
final class Prcc {
    private static final int GROUPS = 32;
    /** The jackknife uses no more runs than this, and its variance is scaled to the rest. */
    private static final int MOST_RESAMPLED = 16_384;

    /** The 97.5% quantile of the standard normal distribution. */
    private static final double NORMAL_975 = 1.959963984540054;

    private final int parameters;
    private final int runs;
    private final PartialCorrelations whole;
    private final List<PartialCorrelations> withoutGroup;

    /**
     * @param columns the ranks, among any chosen runs, of each parameter and then of each output
     * @param held how many columns of ranks of all the used runs may be in memory
     */
    Prcc(List<Function<BitSet, int[]>> columns, int parameters, BitSet used, int held) {
        this.parameters = parameters;
        runs = used.cardinality();
        int count = columns.size();
        // Groups are drawn at random because every 32nd run of a grid or of Sobol's sequence is no fair sample.
        Random random = new Random(1);
        BitSet resampled = thinned(used, random);
        int[][] ranks = columns.stream().map(column -> column.apply(resampled)).toArray(int[][]::new);
        whole = new PartialCorrelations(
                Ranks.products(
                        count, c -> runs > MOST_RESAMPLED ? columns.get(c).apply(used) : ranks[c], held),
                parameters,
                runs);
        int[] groups = new int[resampled.cardinality()];
        for (int i = 0; i < groups.length; i++) {
            int swapped = random.nextInt(i + 1);
            groups[i] = groups[swapped];
            groups[swapped] = i % GROUPS;
        }
        withoutGroup = IntStream.range(0, Math.min(GROUPS, runs))
                .mapToObj(group -> {
                    int[] kept = IntStream.range(0, groups.length)
                            .filter(i -> groups[i] != group)
                            .toArray();
                    double[][] products = Ranks.products(count, c -> Ranks.among(ranks[c], kept), count);
                    return new PartialCorrelations(products, parameters, kept.length);
                })
                .toList();
    }

    /** Selection sampling: Knuth's algorithm S. */
    private static BitSet thinned(BitSet used, Random random) {
        BitSet chosen = new BitSet();
        int left = used.cardinality();
        int wanted = MOST_RESAMPLED;
        for (int run = used.nextSetBit(0); run >= 0; run = used.nextSetBit(run + 1)) {
            if (random.nextInt(left--) < wanted) {
                chosen.set(run);
                wanted--;
            }
        }
        return chosen;
    }

    /** An index for each parameter. */
    List<SensitivityIndex> of(int output) {
        return IntStream.range(0, parameters).mapToObj(p -> index(output, p)).toList();
    }

    private SensitivityIndex index(int output, int parameter) {
        Coefficient coefficient = whole.of(output, parameter);
        double r = coefficient.r();
        if (Double.isNaN(r)) {
            return SensitivityIndex.none(runs, coefficient.reason());
        }
        int freedom = coefficient.freedom();
        // Both tails of Student's t = r·√(freedom / (1 − r²)), in a form that keeps the digits of a tiny p.
        double p = Beta.regularizedBeta((1 - r) * (1 + r), freedom / 2.0, 0.5);
        if (freedom == 1) {
            return new SensitivityIndex(r, Double.NaN, Double.NaN, p, runs, "too few runs for an interval");
        }
        if (Math.abs(r) == 1) {
            return new SensitivityIndex(r, r, r, p, runs, "");
        }
        double z = coefficient.z();
        double low = z - NORMAL_975 / Math.sqrt(freedom - 1);
        double high = 2 * z - low;
        double[] partial = withoutGroup.stream()
                .mapToDouble(part -> part.of(output, parameter).z())
                .toArray();
        String note = "";
        if (Arrays.stream(partial).allMatch(Double::isFinite)) {
            DescriptiveStatistics jackknife = new DescriptiveStatistics(partial);
            int others = partial.length - 1;
            // Noise in the ranks pulls a strong correlation towards 0 by O(1/n), which matters in a small sample only.
            double centre = runs > MOST_RESAMPLED ? z : z - others * (jackknife.mean() - z);
            double error = jackknife.standardDeviation()
                    * others
                    * Math.sqrt(Math.min(1, (double) MOST_RESAMPLED / runs) / partial.length);
            low = Math.min(low, centre - SensitivityIndex.margin(error, others));
            high = Math.max(high, centre + SensitivityIndex.margin(error, others));
        } else {
            note = "the index hangs on a few runs, so its interval may be too narrow";
        }
        return new SensitivityIndex(r, StrictMath.tanh(low), StrictMath.tanh(high), p, runs, note);
    }
}
