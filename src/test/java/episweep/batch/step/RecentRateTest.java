package episweep.batch.step;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentRateTest {
    @Test
    void aSlowStartIsForgotten() {
        RecentRate pace = new RecentRate();
        assertThat(pace.at(0.5, 0)).isZero();
        assertThat(pace.at(2, 4)).isEqualTo(2);
        for (int second = 3; second < 50; second++) {
            assertThat(pace.at(second, 4 + 1000L * (second - 2))).isEqualTo(second < 4 ? 1004 / 3.0 : 1000);
        }
    }
}
