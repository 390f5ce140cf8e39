package episweep.epidemics.symbolic;

import static episweep.epidemics.symbolic.Specimens.analysis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.local.RouthHurwitz;
import episweep.epidemics.symbolic.lyapunov.GlobalStability;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class LocalStabilityTest {
    @Test
    void sirHasTheThesisEigenvaluesAndTheirPolynomial() {
        SteadyState endemic = analysis("sir").equilibria().get(1);
        assertRoot(endemic.local().roots().get(0), -0.2, 0);
        assertRoot(endemic.local().roots().get(1), -0.625, Math.sqrt(0.84 - 0.625 * 0.625));
        // (λ + 0.2)(λ² + 1.25λ + 0.84)
        RouthHurwitz criterion = endemic.local().routhHurwitz().orElseThrow();
        assertThat(doubles(criterion.coefficients()))
                .containsExactly(new double[] {1, 1.45, 1.09, 0.168}, within(1e-12));
        assertThat(doubles(criterion.determinants()))
                .containsExactly(new double[] {1.45, 1.4125, 0.168 * 1.4125}, within(1e-12));
        assertThat(criterion.holds()).isTrue();
    }

    @Test
    void routhHurwitzPassesFromOneEquilibriumOfMersToTheOther() {
        assertThat(holding("mers")).containsExactly(true);
        assertThat(holding("mers beta=0.9 delta=0.2 u1=0.1 u2=0.9 rho=0.1")).containsExactly(false, true);
    }

    @Test
    void aConservedTotalGivesNoRoot() {
        SteadyState endemic = analysis("conserved-sirs").equilibria().get(1);
        double force = 0.25 * 0.6 * 0.01 / 0.11;
        assertThat(doubles(endemic.local().routhHurwitz().orElseThrow().coefficients()))
                .containsExactly(new double[] {1, force + 0.01, force * 0.11}, within(1e-12));
    }

    @Test
    void pastAHopfPointTheCoefficientsArePositiveAndADeterminantIsNot() {
        RouthHurwitz criterion = analysis("staged-immunity")
                .equilibria()
                .get(1)
                .local()
                .routhHurwitz()
                .orElseThrow();
        assertThat(criterion.coefficients()).allMatch(coefficient -> coefficient.signum() > 0);
        assertThat(criterion.holds()).isFalse();
    }

    @Test
    void aDelayGivesRootsAndNoPolynomialOrLyapunovFunction() {
        List<SteadyState> equilibria = analysis("seir-delay").equilibria();
        assertRoot(equilibria.get(0).local().roots().get(0), 0.188062, 0);
        assertRoot(equilibria.get(1).local().roots().get(0), -0.177502, 0.964711);
        assertThat(equilibria)
                .allMatch(equilibrium -> equilibrium.local().routhHurwitz().isEmpty());
        assertThat(equilibria.get(1).global().verdict()).isEqualTo(GlobalStability.Verdict.UNKNOWN);
    }

    @Test
    void theCriterionAgreesWithTheEigenvaluesOfRandomMatrices() {
        SplittableRandom random = new SplittableRandom(2);
        int stable = 0;
        for (int trial = 0; trial < 150; trial++) {
            List<Integer> all = Lists.indices(2 + trial % 5);
            double[][] matrix = new double[all.size()][];
            for (int i : all) {
                matrix[i] =
                        random.doubles(all.size(), trial % 3 == 0 ? 0 : -1, 1).toArray();
                matrix[i][i] -= trial % 3 == 0 ? all.size() / 2.0 : 0.8;
            }
            boolean expected = Arrays.stream(
                            new EigenDecomposition(MatrixUtils.createRealMatrix(matrix)).getRealEigenvalues())
                    .allMatch(real -> real < 0);
            Matrix<Rational> exact = Matrix.of(all, all, (i, j) -> Rational.of(matrix[i][j]));
            assertThat(RouthHurwitz.of(exact).holds()).isEqualTo(expected);
            assertThat(RouthHurwitz.isStable(exact)).isEqualTo(expected);
            stable += expected ? 1 : 0;
        }
        assertThat(stable).isBetween(30, 120);
    }

    private static List<Boolean> holding(String model) {
        return analysis(model).equilibria().stream()
                .map(equilibrium ->
                        equilibrium.local().routhHurwitz().orElseThrow().holds())
                .toList();
    }

    private static double[] doubles(List<BigDecimal> numbers) {
        return numbers.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    }

    private static void assertRoot(Complex root, double real, double imaginary) {
        assertThat(new double[] {root.getReal(), root.getImaginary()})
                .containsExactly(new double[] {real, imaginary}, within(1e-6));
    }
}
