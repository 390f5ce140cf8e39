package episweep.output.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamedSummaryTest {
    /** The values have both signs, ties and gaps. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 7, 5000})
    void itAgreesWithSortingAllTheValues(int size) {
        Random random = new Random(size);
        double[] values = new double[size];
        Arrays.setAll(values, k -> k % 5 == 4 ? Double.NaN : k % 3 == 0 ? random.nextInt(4) : random.nextGaussian());
        StreamedSummary streamed = new StreamedSummary();
        for (int pass = 0; pass < StreamedSummary.PASSES; pass++) {
            Arrays.stream(values).forEach(streamed::add);
            streamed.endPass();
        }
        Summary sorted = new DescriptiveStatistics(values);
        double[] shares = {0, 0.025, 0.25, 0.5, 0.75, 0.975, 1};
        assertThat(Arrays.stream(shares).map(streamed::quantile).boxed())
                .isEqualTo(Arrays.stream(shares).map(sorted::quantile).boxed().toList());
        assertThat(streamed.missing()).isEqualTo(size / 5);
        assertThat(streamed.mean()).isCloseTo(sorted.mean(), within(1e-13));
        assertThat(streamed.standardDeviation()).isCloseTo(sorted.standardDeviation(), within(1e-13));
    }
}
