package episweep.numerics.roots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class LowestZeroTest {
    private static LowestZero search(DoubleUnaryOperator f, double target, double low, double high) {
        LowestZero search = new LowestZero(low, high, 1e-6);
        for (OptionalDouble x = search.next(); x.isPresent(); x = search.next()) {
            assertThat(x.getAsDouble()).isBetween(low, high);
            search.accept(x.getAsDouble(), f.applyAsDouble(x.getAsDouble()), target);
        }
        return search;
    }

    private static void assertZero(LowestZero search, double expected) {
        assertThat(search.zero().orElse(Double.NaN)).isCloseTo(expected, withinPercentage(1e-3));
    }

    @Test
    void aMonotoneValueTakesAtMostFifteenTrials() {
        Random random = new Random(1);
        List<DoubleUnaryOperator> shapes = List.of(
                x -> 3 * x,
                x -> 1 / x,
                x -> Math.exp(8 * x),
                x -> 1 - (1 + Math.log(1 + 4 * x)) / (1 + 4 * x),
                x -> 2 + Math.tanh(6 * (x - 0.5)),
                x -> x * x * (1 + 3e-7 * Math.sin(1e9 * x)));
        for (DoubleUnaryOperator f : shapes) {
            for (int k = 0; k < 200; k++) {
                double zero = random.nextDouble(0.05, 1);
                LowestZero search = search(f, f.applyAsDouble(zero), 0.02, 1);
                assertZero(search, zero);
                assertThat(search.trials()).hasSizeLessThanOrEqualTo(15);
            }
            LowestZero none = search(f, -1, 0.02, 1);
            assertThat(none.zero()).isEmpty();
            assertThat(none.trials()).hasSizeLessThanOrEqualTo(15);
        }
    }

    @Test
    void ofSeveralZerosTheLowestIsFound() {
        assertZero(search(Math::sin, 0.5, 1, 20), 5 * Math.PI / 6);
        assertZero(search(x -> (x - 0.41) * (x - 0.41), 1e-4, 0, 1), 0.4);
        assertZero(search(x -> (x - 0.4) * (x - 0.42) * (x - 0.9), 0, 0, 1), 0.4);
    }

    @Test
    void aLevelStretchAtTheTargetGivesItsLowerEnd() {
        assertZero(search(x -> Math.max(10, 50 - 100 * x), 10, 0, 1), 0.4);
        assertZero(search(x -> Math.floor(7 * x), 3, 0, 1), 3.0 / 7);
        assertThat(search(x -> 4, 4, 2, 3).zero()).hasValue(2);
    }

    @Test
    void aJumpPastTheTargetIsNoZero() {
        LowestZero over = search(x -> x < 0.3 ? 0 : 2, 1, 0, 1);
        assertThat(over.zero()).isEmpty();
        assertThat(over.jump().orElseThrow()).isCloseTo(0.3, withinPercentage(1e-6));
        assertZero(search(x -> x < 0.3 ? 0 : 2 - 2 * x, 1, 0, 1), 0.5);
    }

    @Test
    void aZeroIsFoundNextToWhereTheValueCeasesToExist() {
        assertZero(search(x -> Math.sqrt(x - 0.4), 0.01, 0, 1), 0.4001);
        assertZero(search(x -> Math.sqrt(0.4 - x), 0.01, 0, 1), 0.3999);
        assertThat(search(x -> Double.NaN, 1, 0, 1).zero()).isEmpty();
    }

    @Test
    void theEndsOfTheRangeCount() {
        assertZero(search(x -> 0.1 * x, 0.3, 1, 3), 3);
        assertZero(search(x -> 0.1 * x, 0.3, 3, 4), 3);
        assertZero(search(x -> x, 3, 3, 3), 3);
        assertThat(search(x -> x, 4, 3, 3).zero()).isEmpty();
        assertZero(search(Math::log, 1, 1e-6, 1e9), Math.E);
    }
}
