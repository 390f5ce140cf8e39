package episweep.numerics.continuation;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HopfNormalFormTest {
    private static final Expr X = Expr.symbol("x");
    private static final Expr Y = Expr.symbol("y");

    private static int sign(List<Expr> rates, List<Expr> variables, double frequency) {
        int n = variables.size();
        return new HopfNormalForm(rates, variables, List.of())
                .sign(new HopfNormalForm.HopfPoint(
                        new double[n],
                        new double[0],
                        frequency,
                        IntStream.range(0, n).toArray(),
                        new double[] {1, 7},
                        List.of()));
    }

    /** For x′ = −y + x² + x·y + a·x³ and y′ = x, the planar formula of Guckenheimer and Holmes is (6a + 2)/16. */
    @ParameterizedTest
    @CsvSource({"-0.334, -1", "-0.333, 1", "-0.3333333333333333, 0"})
    void quadraticAndCubicTermsBalanceAsInThePlanarFormula(double a, int expected) {
        Expr rate = X.times(X.plus(Y).plus(X.times(X).times(a))).minus(Y);
        assertThat(sign(List.of(rate, X), List.of(X, Y), 1)).isEqualTo(expected);
    }

    /** x′ = −π/2·(u + u² + c·u³) with u = x(t − 1) changes its criticality at c = (22π − 8)/(15π) = 1.29690. */
    @ParameterizedTest
    @CsvSource({"1.2968, -1", "1.2970, 1"})
    void aDelayedEquationChangesWhereItsClosedFormDoes(double c, int expected) {
        Expr u = Expr.of(Op.DELAY, X, Expr.ONE);
        Expr rate = u.times(Expr.ONE.plus(u).plus(u.times(u).times(c))).times(-Math.PI / 2);
        assertThat(sign(List.of(rate), List.of(X), Math.PI / 2)).isEqualTo(expected);
    }
}
