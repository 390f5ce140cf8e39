package episweep.epidemics.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.fit.NoiseDensity.Band;
import episweep.input.fit.FitProblem.Noise;
import org.apache.commons.math3.distribution.IntegerDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseDensityTest {
    private static double logDensity(Noise noise, double observed, double mean, double dispersion) {
        return -new NoiseDensity(noise, observed).at(mean, dispersion).value();
    }

    private static Band band(IntegerDistribution counts) {
        return new Band(counts.inverseCumulativeProbability(0.025), counts.inverseCumulativeProbability(0.975));
    }

    @ParameterizedTest
    @CsvSource({"0, 0.3, 1", "1, 0.001, 2", "7, 5.5, 3", "12, 400, 9", "30000, 29000, 150"})
    void theDensitiesAndBandsAreThoseOfCommonsMath(int count, double mean, int size) {
        PoissonDistribution poisson = new PoissonDistribution(mean);
        PascalDistribution pascal = new PascalDistribution(size, size / (size + mean));
        assertThat(logDensity(Noise.POISSON, count, mean, 1)).isCloseTo(poisson.logProbability(count), within(1e-9));
        assertThat(logDensity(Noise.NEGATIVE_BINOMIAL, count, mean, size))
                .isCloseTo(pascal.logProbability(count), within(1e-9));
        assertThat(logDensity(Noise.NORMAL, count, mean, size))
                .isCloseTo(new NormalDistribution(mean, size).logDensity(count), within(1e-9));
        assertThat(logDensity(Noise.LOGNORMAL, count + 1, mean, size))
                .isCloseTo(new LogNormalDistribution(Math.log(mean), size).logDensity(count + 1), within(1e-9));
        assertThat(new NoiseDensity(Noise.POISSON, count).band(mean, 1)).isEqualTo(band(poisson));
        assertThat(new NoiseDensity(Noise.NEGATIVE_BINOMIAL, count).band(mean, size))
                .isEqualTo(band(pascal));
    }

    @Test
    void aHugeSizeGivesPoissonsDensity() {
        assertThat(logDensity(Noise.NEGATIVE_BINOMIAL, 40, 31, 1e15))
                .isCloseTo(new PoissonDistribution(31).logProbability(40), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.3, 0.2", "7, 5.5, 3.3", "120, 400, 45"})
    void theSlopesAreTheValuesDerivatives(double observed, double mean, double dispersion) {
        double step = 1e-6;
        for (Noise noise : Noise.values()) {
            NoiseDensity.Terms terms = new NoiseDensity(noise, observed).at(mean, dispersion);
            double byMean = logDensity(noise, observed, mean - step, dispersion)
                    - logDensity(noise, observed, mean + step, dispersion);
            double byDispersion = logDensity(noise, observed, mean, dispersion - step)
                    - logDensity(noise, observed, mean, dispersion + step);
            assertThat(terms.meanSlope()).isCloseTo(byMean / (2 * step), within(1e-5));
            assertThat(terms.dispersionSlope()).isCloseTo(byDispersion / (2 * step), within(1e-5));
        }
    }
}
