package episweep.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class EigenvaluesTest {
    @Test
    void randomMatricesAgreeWithCommonsMath() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            int n = random.nextInt(1, 10);
            double[][] rows = new double[n][];
            Arrays.setAll(rows, i -> random.doubles(n, -1, 1).toArray());
            Eigenvalues ours = of(rows);
            EigenDecomposition theirs = new EigenDecomposition(MatrixUtils.createRealMatrix(rows));
            assertThat(IntStream.range(0, n).mapToDouble(ours::real).sorted().toArray())
                    .containsExactly(
                            Arrays.stream(theirs.getRealEigenvalues()).sorted().toArray(), within(1e-9));
            assertThat(IntStream.range(0, n)
                            .mapToDouble(ours::imaginary)
                            .sorted()
                            .toArray())
                    .containsExactly(
                            Arrays.stream(theirs.getImagEigenvalues()).sorted().toArray(), within(1e-9));
        }
    }

    @Test
    void aBadlyScaledMatrixIsBalancedFirst() {
        Eigenvalues found = of(new double[][] {{0, 1e13, 0}, {0, 0, 1e13}, {1e-26, 0, 0}});
        assertThat(found.real(found.leading())).isCloseTo(1, within(1e-14));
        assertThat(of(new double[][] {{0, 1e13}, {-1e-13, 0}}).spectralRadius()).isCloseTo(1, within(1e-14));
    }

    @Test
    void aChainOfEqualStagesIsExact() {
        double[][] chain = new double[12][12];
        for (int i = 0; i < 12; i++) {
            chain[i][i] = -0.3;
            chain[(i + 1) % 12][i] = i < 11 ? 0.3 : 0;
        }
        assertThat(IntStream.range(0, 12).mapToDouble(of(chain)::real)).containsOnly(-0.3);
    }

    @Test
    void aSlowDecayBesideAFastOneKeepsItsSign() {
        Eigenvalues found = of(new double[][] {{-1e9, 1e9, 0}, {1, -1.001, 1e-3}, {1e-3, 0, -1}});
        assertThat(found.real(found.leading())).isCloseTo(-0.000999, within(2e-6));
        assertThat(found.doubt(found.leading())).isLessThan(1e-4);
    }

    private static Eigenvalues of(double[][] rows) {
        int n = rows.length;
        Eigenvalues eigenvalues = new Eigenvalues(n);
        double[] flat = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
        assertThat(eigenvalues.compute(flat, n, IntStream.range(0, n).toArray()))
                .isTrue();
        return eigenvalues;
    }
}
