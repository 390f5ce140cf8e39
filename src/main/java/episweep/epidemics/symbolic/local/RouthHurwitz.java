package episweep.epidemics.symbolic.local;

import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;

/**
 * The Routh–Hurwitz criterion: every root of λⁿ + a₁λⁿ⁻¹ + … + aₙ has a negative real part exactly if the leading
 * minors of the Hurwitz matrix are all positive. They are computed exactly, and soon leave the range of a double.
 *
 * @param coefficients 1, a₁, …, aₙ
 * @param determinants the leading minors
 */
public record RouthHurwitz(List<BigDecimal> coefficients, List<BigDecimal> determinants) {
    static final int HIGHEST_ORDER = 20;

    /** The rounding of a Jacobian leaves the further digits without meaning. */
    private static final MathContext DIGITS = new MathContext(14);

    /** For the eigenvalues of a matrix that is not empty. It is scaled to whole numbers, which need no reducing. */
    public static RouthHurwitz of(Matrix<Rational> matrix) {
        int n = matrix.width();
        WorkLimit.require(n <= HIGHEST_ORDER);
        BigInteger commonDenominator = matrix.rows().stream()
                .flatMap(List::stream)
                .map(entry -> entry.value().getDenominator())
                .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
        Rational scale = Rational.of(commonDenominator, BigInteger.ONE);
        List<Integer> all = Lists.indices(n);
        Matrix<Rational> whole = Matrix.of(all, all, (i, j) -> matrix.at(i, j).times(scale));
        List<Rational> a = whole.characteristicPolynomials(Rational.ONE).get(n - 1);
        Matrix<Rational> negatedHurwitz = Matrix.of(
                all,
                all,
                (i, j) -> 2 * j + 1 < i || 2 * j + 1 - i > n
                        ? Rational.ZERO
                        : a.get(2 * j + 1 - i).negated());
        // The constant term of the characteristic polynomial of −H is the determinant of H.
        List<List<Rational>> blocks = negatedHurwitz.characteristicPolynomials(Rational.ONE);
        return new RouthHurwitz(
                Lists.tabulate(n + 1, k -> decimal(a.get(k).over(scale.power(k)))),
                Lists.tabulate(n, k -> decimal(blocks.get(k).get(k + 1).over(scale.power((k + 1) * (k + 2) / 2)))));
    }

    public boolean holds() {
        return determinants.stream().allMatch(determinant -> determinant.signum() > 0);
    }

    /** Whether every eigenvalue has a negative real part. A Metzler matrix A is stable exactly if −A⁻¹·1 is positive. */
    public static boolean isStable(Matrix<Rational> matrix) {
        return matrix.irreducibleBlocks().stream()
                .allMatch(block -> isMetzler(block)
                        ? block.solve(Collections.nCopies(block.width(), Rational.ONE))
                                .filter(x -> x.stream().allMatch(entry -> entry.signum() < 0))
                                .isPresent()
                        : of(block).holds());
    }

    /** Whether nothing off the diagonal is negative. */
    public static boolean isMetzler(Matrix<Rational> matrix) {
        List<Integer> all = Lists.indices(matrix.width());
        return all.stream()
                .allMatch(i -> all.stream()
                        .allMatch(j -> i.equals(j) || matrix.at(i, j).signum() >= 0));
    }

    private static BigDecimal decimal(Rational number) {
        return number.rounded(DIGITS).stripTrailingZeros();
    }
}
