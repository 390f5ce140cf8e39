package episweep.input.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.design.Distribution.Family;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TriangularDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double[] SHARES = {1e-12, 1e-6, 0.001, 0.025, 0.3, 0.5, 0.77, 0.975, 0.999_999};

    static Distribution whole(Family family, Double... arguments) {
        return new Distribution(family, List.of(arguments), -INFINITY, INFINITY);
    }

    private static void assertInverts(RealDistribution law, double min, double max, Family family, Double... numbers) {
        Distribution distribution = new Distribution(family, List.of(numbers), min, max);
        double from = min == -INFINITY ? 0 : law.cumulativeProbability(min);
        double to = max == INFINITY ? 1 : law.cumulativeProbability(max);
        for (double share : SHARES) {
            double value = distribution.quantile(share);
            assertThat(value).isBetween(min, max);
            assertThat((law.cumulativeProbability(value) - from) / (to - from)).isCloseTo(share, within(1e-9));
        }
    }

    @Test
    void quantilesInvertTheDistributionFunctions() {
        assertInverts(new UniformRealDistribution(-2, 5), -INFINITY, INFINITY, Family.UNIFORM, -2.0, 5.0);
        assertInverts(new NormalDistribution(3, 2), -INFINITY, INFINITY, Family.NORMAL, 3.0, 2.0);
        assertInverts(new LogNormalDistribution(-1.2, 0.3), -INFINITY, INFINITY, Family.LOGNORMAL, -1.2, 0.3);
        assertInverts(new GammaDistribution(2.5, 3), -INFINITY, INFINITY, Family.GAMMA, 2.5, 3.0);
        assertInverts(new BetaDistribution(2, 7), -INFINITY, INFINITY, Family.BETA, 2.0, 7.0);
        for (double mode : new double[] {1, 2, 6}) {
            assertInverts(new TriangularDistribution(1, mode, 6), 0, 6, Family.TRIANGULAR, 1.0, mode, 6.0);
        }
        assertThat(whole(Family.LOGUNIFORM, 1e-4, 1.0).quantile(0.25)).isCloseTo(1e-3, withinPercentage(1e-10));
    }

    @Test
    void truncationRescalesAndPilesNothingOnTheBounds() {
        assertInverts(new NormalDistribution(0.1, 0.5), 0, 1, Family.NORMAL, 0.1, 0.5);
        assertInverts(new NormalDistribution(0, 1), 4, INFINITY, Family.NORMAL, 0.0, 1.0);
        assertInverts(new LogNormalDistribution(0, 1), 0, 1, Family.LOGNORMAL, 0.0, 1.0);
        assertInverts(new GammaDistribution(2, 0.5), 0.2, 1, Family.GAMMA, 2.0, 0.5);
        assertInverts(new BetaDistribution(0.5, 0.5), 0.1, 0.6, Family.BETA, 0.5, 0.5);
    }

    @Test
    void tinyQuantilesKeepTheirDigits() {
        for (double p : SHARES) {
            assertThat(whole(Family.GAMMA, 1.0, 1e-9).quantile(p))
                    .isCloseTo(-1e-9 * Math.log1p(-p), withinPercentage(1e-8));
            assertThat(whole(Family.BETA, 0.05, 1.0).quantile(p)).isCloseTo(Math.pow(p, 20), withinPercentage(1e-8));
        }
    }

    @Test
    void everyAllowedShapeGivesRisingQuantiles() {
        double[] shapes = {1e-3, 0.1, 1, 40, 1e4, 1e7};
        for (double a : shapes) {
            assertThat(Arrays.stream(SHARES)
                            .map(whole(Family.GAMMA, a, 1.0)::quantile)
                            .toArray())
                    .isSorted();
            for (double b : shapes) {
                assertThat(Arrays.stream(SHARES)
                                .map(whole(Family.BETA, a, b)::quantile)
                                .toArray())
                        .isSorted();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "UNIFORM, 0.5, takes 2 numbers",
        "UNIFORM, 0.5 0.5, low end below",
        "UNIFORM, 0.5 2, leaves the allowed range",
        "LOGUNIFORM, 0 1, above 0",
        "TRIANGULAR, 0 1 0.5, mode between",
        "NORMAL, 0 0, standard deviation",
        "NORMAL, NaN 1, finite",
        "NORMAL, 50 1, almost wholly outside",
        "GAMMA, 0 1, shape",
        "GAMMA, 1 -1, scale",
        "BETA, 1 1e9, shape"
    })
    void badArgumentsAreRefusedInWords(Family family, String arguments, String words) {
        List<Double> numbers =
                Arrays.stream(arguments.split(" ")).map(Double::valueOf).toList();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Distribution(family, numbers, 0, 1))
                .withMessageContaining(words);
    }

    @Test
    void drawsThatWouldOverflowAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> whole(Family.LOGNORMAL, 1000.0, 100.0))
                .withMessageContaining("too large");
    }
}
