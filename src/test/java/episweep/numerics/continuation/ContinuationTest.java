package episweep.numerics.continuation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.Newton;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ContinuationTest {
    private record Height(double value, double doubt) implements TestValue {}

    /** The circle x² + p² = 1, with a test function whose two zeros lie close together, at x = 0.999. */
    private static final class Circle extends ImplicitCurve {
        Circle() {
            super(new int[] {0, 1}, new Newton(2));
        }

        @Override
        protected void weigh(double[] position, double[] weights) {
            Arrays.fill(weights, 1);
        }

        @Override
        protected boolean linearize(double[] position, double[] residual, double[] jacobian, boolean withParameter) {
            residual[0] = Vectors.dot(position, position) - 1;
            jacobian[0] = 2 * position[0];
            jacobian[1] = 2 * position[1];
            return true;
        }

        @Override
        protected List<TestValue> tests(double[] position) {
            return List.of(new Height(position[0] - 0.999, 0));
        }

        @Override
        protected double longestStep(CurvePoint point) {
            return 0.5;
        }

        @Override
        protected boolean endsAt(CurvePoint before, CurvePoint point, double length) {
            return false;
        }
    }

    private static CurveTrace follow(double high) {
        Circle circle = new Circle();
        return new Continuation(circle, -2, high, 0.3, 1000).around(circle.correct(new double[] {0.7, -0.6}, 1, 1));
    }

    @Test
    void aCircleClosesAfterTwoFoldsAndTwoCloseZeros() {
        CurveTrace trace = follow(2);
        double[] met = trace.events().stream()
                .mapToDouble(event -> event instanceof CurveTrace.Fold fold
                        ? fold.point().parameter()
                        : ((CurveTrace.SignChange) event).point().parameter())
                .toArray();

        double zero = Math.sqrt(1 - 0.999 * 0.999);
        assertThat(trace.end()).isEqualTo(CurveTrace.End.CLOSED);
        assertThat(met).containsExactly(new double[] {-zero, zero, 1, -1}, within(1e-10));
    }

    @Test
    void aTraceStopsExactlyAtItsBound() {
        CurveTrace trace = follow(0.6);

        assertThat(trace.end()).isEqualTo(CurveTrace.End.BOUND);
        assertThat(trace.last().position()).containsExactly(new double[] {0.8, 0.6}, within(1e-14));
    }
}
