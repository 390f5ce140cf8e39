package episweep.batch.step;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentRateTest {
    @Test
    void aSlowStartIsForgotten() {
        RecentRate pace = new RecentRate();
        assertThat(pace.at(0.5, 0)).isZero();
        assertThat(pace.at(2, 4)).isNaN();
        assertThat(pace.at(3, 10)).isNaN();
        assertThat(pace.at(4, 1010)).isNaN();
        for (int second = 5; second < 50; second++) {
            assertThat(pace.at(second, 10 + 1000L * (second - 3))).isEqualTo(1000);
        }
    }

    /** The counts are those of a million runs on two executor processes, which ended after 23.2 seconds. */
    @Test
    void theFirstEstimateOfAClusterIsWithinHalfOfTheTimeThatWasLeft() {
        double[] seconds = {6.1, 7.5, 8.8, 9.3, 9.7, 10.6, 11.3, 11.7, 12.3};
        long[] done = {434, 8106, 17_200, 41_776, 68_503, 87_038, 124_018, 173_170, 210_034};
        RecentRate pace = new RecentRate();
        for (int k = 0; k < 8; k++) {
            assertThat(pace.at(seconds[k], done[k])).isNaN();
        }
        assertThat((1e6 - done[8]) / pace.at(seconds[8], done[8])).isBetween(10.9 / 1.5, 10.9 * 1.5);
    }
}
