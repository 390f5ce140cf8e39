package episweep.input.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import episweep.input.design.Sample.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SampleTest {
    private static Sample unit(Method method, long points, long seed, int dimensions) {
        Distribution uniform = DistributionTest.whole(Distribution.Family.UNIFORM, 0.0, 1.0);
        return new Sample(
                method,
                points,
                seed,
                IntStream.range(0, dimensions)
                        .mapToObj(d -> new Sample.Varied("x" + d, uniform))
                        .toList());
    }

    private static double[] column(Sample sample, int dimension) {
        return LongStream.range(0, sample.size())
                .mapToDouble(i -> sample.value(i, dimension))
                .toArray();
    }

    private static void assertOneInEachStratum(Sample sample) {
        for (int d = 0; d < sample.names().size(); d++) {
            assertThat(Arrays.stream(column(sample, d))
                            .mapToInt(x -> (int) (x * sample.size()))
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, (int) sample.size()).toArray());
        }
    }

    @Test
    void aLatinHypercubeOfAnySizeHasOnePointInEachStratum() {
        for (int points : new int[] {1, 2, 3, 63, 64, 65, 1000, 4097}) {
            assertOneInEachStratum(unit(Method.LATIN_HYPERCUBE, points, points, 3));
        }
    }

    @Test
    void scramblingKeepsSobolsPointsANet() {
        Sample sample = unit(Method.SOBOL, 256, 7, 40);
        assertOneInEachStratum(sample);
        for (int across = 1; across <= 256; across *= 2) {
            int wide = across;
            int high = 256 / across;
            assertThat(IntStream.range(0, 256)
                            .map(i -> (int) (sample.value(i, 0) * wide) * high + (int) (sample.value(i, 1) * high)))
                    .doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void overSeedsAPointIsUniformOnTheSquare(Method method) {
        long[] counts = new long[16];
        for (int seed = 0; seed < 480; seed++) {
            Sample sample = unit(method, 5, seed, 2);
            counts[(int) (sample.value(0, 0) * 4) * 4 + (int) (sample.value(0, 1) * 4)]++;
        }
        double[] even = new double[16];
        Arrays.fill(even, 30);
        assertThat(new ChiSquareTest().chiSquareTest(even, counts)).isGreaterThan(0.001);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void parametersAreUncorrelated(Method method) {
        Sample sample = unit(method, 4096, 3, 4);
        for (int d = 1; d < 4; d++) {
            assertThat(new PearsonsCorrelation().correlation(column(sample, d - 1), column(sample, d)))
                    .isCloseTo(0, within(0.05));
        }
    }

    /** Stored sweeps resume on these draws, so no release may change them. */
    @ParameterizedTest
    @CsvSource({
        "SOBOL, 0.8124404518422667",
        "LATIN_HYPERCUBE, 0.6637769830122281",
        "RANDOM, 0.3776983012228049",
        "SALTELLI, 0.37164260093626156"
    })
    void aSeedFixesTheDraws(Method method, double draw) {
        assertThat(unit(method, 100, 1, 3).value(77, 2)).isEqualTo(draw);
        assertThat(unit(method, 100, 2, 3).value(77, 2)).isNotEqualTo(draw);
    }

    @Test
    void aSaltelliPointMixesItsFirstAndLastRuns() {
        Sample sample = unit(Method.SALTELLI, 20, 1, 3);
        assertThat(sample.size()).isEqualTo(100);
        for (int a = 0; a < 100; a += 5) {
            for (int p = 0; p < 3; p++) {
                assertThat(sample.value(a, p)).isNotEqualTo(sample.value(a + 4, p));
                for (int mixed = 0; mixed < 3; mixed++) {
                    assertThat(sample.value(a + 1 + mixed, p)).isEqualTo(sample.value(p == mixed ? a + 4 : a, p));
                }
            }
        }
    }

    @Test
    void theLastOfTheMostPointsIsFoundWithoutTheOthers() {
        for (Method method : Method.values()) {
            Sample sample = unit(method, Sample.MOST_POINTS, 1, 2);
            assertThat(sample.value(sample.size() - 1, 1)).isStrictlyBetween(0.0, 1.0);
        }
    }

    @Test
    void impossibleSamplesAreRefusedInWords() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> unit(Method.RANDOM, 0, 1, 1))
                .withMessageContaining("from 1 to");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Sample(Method.RANDOM, 1, 1, List.of()))
                .withMessageContaining("at least one");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> unit(Method.SALTELLI, 1, 1, 501))
                .withMessageContaining("at most 500");
    }
}
