package episweep.numerics.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VariatesTest {
    private static final int DRAWS = 50_000;

    /** √n times the Kolmogorov distance exceeds this once in a thousand samples. */
    private static final double KOLMOGOROV_LIMIT = 1.95;

    private final SplitMix random = new SplitMix(7);

    @Test
    void theBitsAreThoseOfJavasOwnSplitMix() {
        SplittableRandom reference = new SplittableRandom(7);
        for (int k = 0; k < 10; k++) {
            assertThat(random.nextBits()).isEqualTo(reference.nextLong());
        }
    }

    @Test
    void aUniformIsNeverZeroOrOne() {
        assertThat(SplitMix.uniform(0)).isEqualTo(0x1p-53);
        assertThat(SplitMix.uniform(-1)).isEqualTo(1 - 0x1p-53);
    }

    @Test
    void theZigguratIsExponentialDownToItsTail() {
        assertThat(distance(() -> Ziggurat.exponential(random.nextBits()), x -> -Math.expm1(-x)))
                .isLessThan(KOLMOGOROV_LIMIT);
        int draws = 10_000_000;
        long beyond = 0;
        long near = 0;
        for (int k = 0; k < draws; k++) {
            double x = Ziggurat.exponential(random.nextBits());
            beyond += x > 9.5 ? 1 : 0;
            near += x < 0.02 ? 1 : 0;
        }
        assertCount(beyond, draws * Math.exp(-9.5));
        assertCount(near, draws * -Math.expm1(-0.02));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.8, 9.9, 10, 37.5, 2000})
    void poissonVariatesHaveThePoissonDistribution(double mean) {
        PoissonDistribution exact = new PoissonDistribution(mean);
        assertThat(distance(() -> DiscreteVariates.poisson(mean, random), k -> exact.cumulativeProbability((int) k)))
                .isLessThan(KOLMOGOROV_LIMIT);
    }

    @Test
    void aHugeMeanKeepsItsVariance() {
        double mean = 1e14;
        double squares = DoubleStream.generate(() -> DiscreteVariates.poisson(mean, random) - mean)
                .limit(DRAWS)
                .map(gap -> gap * gap / mean)
                .sum();
        assertThat(squares / DRAWS).isBetween(0.975, 1.025);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.5", "12, 0.3", "20, 0.5", "500, 0.97", "3000, 0.4", "1000000, 0.00002"})
    void binomialVariatesHaveTheBinomialDistribution(int trials, double chance) {
        BinomialDistribution exact = new BinomialDistribution(trials, chance);
        assertThat(distance(
                        () -> DiscreteVariates.binomial(trials, chance, random),
                        k -> exact.cumulativeProbability((int) k)))
                .isLessThan(KOLMOGOROV_LIMIT);
    }

    private static void assertCount(long count, double mean) {
        assertThat((count - mean) / Math.sqrt(mean)).isBetween(-4.0, 4.0);
    }

    private static double distance(DoubleSupplier variates, DoubleUnaryOperator distribution) {
        double[] drawn = DoubleStream.generate(variates).limit(DRAWS).toArray();
        Arrays.sort(drawn);
        double largest = 0;
        for (int k = 0; k < DRAWS; k++) {
            if (k == DRAWS - 1 || drawn[k] < drawn[k + 1]) {
                largest = Math.max(largest, Math.abs((k + 1.0) / DRAWS - distribution.applyAsDouble(drawn[k])));
            }
        }
        return largest * Math.sqrt(DRAWS);
    }
}
