package episweep.input.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;

class GridAxisTest {
    private static double decimal(long digits, int power) {
        return Double.parseDouble(digits + "e" + power);
    }

    @Test
    void everyStepIsTheDoubleThatItsDecimalsWouldGive() {
        Random random = new Random(1);
        for (int i = 0; i < 500; i++) {
            int power = random.nextInt(60) - 40;
            long from = random.nextInt(2000) - 1000;
            long step = (1 + random.nextInt(99)) * (random.nextBoolean() ? 1 : -1);
            int steps = random.nextInt(40);
            GridAxis line = GridAxis.stepped(
                    "x", decimal(from, power), decimal(from + steps * step, power), decimal(step, power));
            assertThat(line.size()).isEqualTo(steps + 1);
            for (int k = 0; k <= steps; k++) {
                assertThat(line.value(k)).isEqualTo(decimal(from + k * step, power));
            }
        }
    }

    @Test
    void aStepThatIsAFractionReachesTheEnd() {
        GridAxis line = GridAxis.stepped("x", 0, 1, 1.0 / 7);
        assertThat(line.size()).isEqualTo(8);
        assertThat(line.value(3)).isEqualTo(3.0 / 7);
        assertThat(line.value(7)).isEqualTo(1);
    }

    @Test
    void aLineOfABillionPointsIsNotHeld() {
        GridAxis line = GridAxis.linear("x", 1, 0, 1_000_000_001);
        assertThat(line.value(123_456_789)).isEqualTo(0.876543211);
        assertThat(line.lowest()).isZero();
        assertThat(line.highest()).isEqualTo(1);
    }

    @Test
    void aLogRangeHitsEveryPowerOfTenAndKeepsItsRatio() {
        GridAxis line = GridAxis.logarithmic("x", 1e-12, 1e9, 43);
        for (int k = 0; k < 21; k++) {
            assertThat(line.value(2L * k)).isEqualTo(decimal(1, k - 12));
            assertThat(line.value(2L * k + 1) / line.value(2L * k)).isCloseTo(Math.sqrt(10), withinPercentage(1e-11));
        }
    }
}
