package episweep.numerics.roots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NewtonTest {
    /** x′ = x·(1 − x)·(x − 0.3) has stable zeros at 0 and 1, and y′ = x − y follows it. */
    private static final NonlinearSystem BISTABLE = new NonlinearSystem() {
        @Override
        public int[] unknowns() {
            return new int[] {0, 1};
        }

        @Override
        public void weigh(double[] position, double[] weights) {
            Arrays.setAll(weights, i -> Math.abs(position[i]) + 1e-6);
        }

        @Override
        public boolean linearize(double[] position, double[] residual, double[] jacobian) {
            double x = position[0];
            residual[0] = x * (1 - x) * (x - 0.3);
            residual[1] = x - position[1];
            System.arraycopy(new double[] {-3 * x * x + 2.6 * x - 0.3, 0, 1, -1}, 0, jacobian, 0, 4);
            return true;
        }
    };

    @ParameterizedTest
    @CsvSource({"0.35, 0.3, -1", "2, 1, 1"})
    void newtonsMethodFindsTheNearbyZeroAndItsDeterminantsSign(double start, double zero, int sign) {
        Newton newton = new Newton(2);
        double[] position = {start, 5};

        assertThat(newton.solve(BISTABLE, position, new Newton.Tolerance(1e-10, 0, 20)))
                .isTrue();
        assertThat(position).containsExactly(new double[] {zero, zero}, within(1e-14));
        assertThat(newton.determinantSign()).isEqualTo(sign);
    }

    @ParameterizedTest
    @CsvSource({"0.35, 1", "0.25, 0"})
    void pseudoTransientContinuationFindsTheZeroThatTheFlowLeadsTo(double start, double zero) {
        double[] position = {start, start};

        assertThat(PseudoTransient.relax(new Newton(2), BISTABLE, position, 2, unused -> false))
                .isTrue();
        assertThat(position).containsExactly(new double[] {zero, zero}, within(1e-14));
    }
}
