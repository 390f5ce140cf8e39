package episweep.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PerronRootTest {
    /** A ring keeps it irreducible, and its entries spread over eight decades. */
    private static double[] metzler(SplittableRandom random, int n) {
        double density = random.nextDouble();
        double[] matrix = new double[n * n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                boolean filled = j == (i + 1) % n || random.nextDouble() < density;
                matrix[i * n + j] = filled ? (i == j ? -1 : 1) * StrictMath.pow(10, random.nextDouble(-6, 2)) : 0;
            }
        }
        return matrix;
    }

    @Test
    void agreesWithQrIterationOnSeededMatrices() {
        SplittableRandom random = new SplittableRandom(7);
        for (int trial = 0; trial < 300; trial++) {
            int n = random.nextInt(7, 25);
            double[] matrix = metzler(random, n);
            Eigenvalues all = new Eigenvalues(n);
            assertThat(all.compute(matrix, n, IntStream.range(0, n).toArray())).isTrue();
            double expected = all.real(all.leading());
            PerronRoot perron = new PerronRoot(n);
            assertThat(perron.of(matrix, n, Double.NaN)).isCloseTo(expected, within(1e-10));
            assertThat(perron.of(matrix, n, expected - 1e-6)).isGreaterThan(expected - 1e-6);
            assertThat(perron.of(matrix, n, expected + 1e-6)).isLessThan(expected + 1e-6);
        }
    }

    @Test
    void theRootOfARingIsTheGeometricMeanOfItsLinks() {
        int n = 10;
        double[] ring = new double[n * n];
        IntStream.range(0, n).forEach(i -> ring[i * n + (i + 1) % n] = i == 0 ? 1024 : 1);
        assertThat(new PerronRoot(n).of(ring, n, Double.NaN)).isCloseTo(2, within(1e-14));
    }

    @Test
    void aNegativeLinkIsLeftToQrIteration() {
        int n = 8;
        double[] matrix = new double[n * n];
        Arrays.fill(matrix, 1);
        matrix[1] = -1;
        Eigenvalues found = new Eigenvalues(n);
        assertThat(found.computeRightmost(matrix, n, IntStream.range(0, n).toArray(), Double.NaN))
                .isTrue();
        assertThat(found.count()).isEqualTo(n);
    }
}
