package episweep.input.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExactFunctionsTest {
    private static Expr parse(String text) {
        return Parser.parse(Phrase.of(text, Location.of("test")), new Scope(List.of("x"), List.of(), List.of()));
    }

    @Test
    void everyWholePowerHasItsExactLogarithmAndRoot() {
        for (long base = 2; base <= 300; base++) {
            int exponent = 1;
            for (long power = base; power < 1L << 53; power *= base) {
                double x = (double) power;
                assertThat(ExactFunctions.logbase(x, (double) base)).isEqualTo(exponent);
                assertThat(ExactFunctions.logbase(1 / x, (double) base)).isEqualTo(-exponent);
                assertThat(ExactFunctions.nthroot(x, exponent)).isEqualTo((double) base);
                if (power < 1e12) {
                    assertThat(ExactFunctions.logbase(x - 1, (double) base)).isLessThan(exponent);
                    assertThat(ExactFunctions.nthroot(x - 1, exponent)).isLessThan((double) base);
                }
                exponent++;
            }
        }
    }

    @Test
    void everyPowerOfTenHasItsExactLogarithm() {
        for (int exponent = -300; exponent <= 300; exponent++) {
            double power = Double.parseDouble("1e" + exponent);
            assertThat(parse("log10(x)").evaluate(0, name -> power)).isEqualTo(exponent);
            assertThat(ExactFunctions.logbase(power, 10)).isEqualTo(exponent);
            assertThat(ExactFunctions.logbase(power, 0.1)).isEqualTo(-exponent);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nthroot(-32, 5) | -2
            nthroot(-16, 4) | NaN
            nthroot(0, 3) | 0
            nthroot(8, 1.5) | 4
            nthroot(8, -3) | 0.5
            nthroot(0.001, 3) | 0.1
            logbase(0, 2) | -Infinity
            logbase(-1, 2) | NaN
            factorial(0) | 1
            factorial(20) | 2432902008176640000
            factorial(170) | 7.257415615307999e306
            factorial(171) | Infinity
            factorial(2.5) | NaN
            factorial(-1) | NaN
            """)
    void aFunctionHasItsValue(String formula, Double expected) {
        assertThat(Double.valueOf(parse(formula).evaluate(0, name -> 0))).isEqualTo(expected);
    }

    /** At x = 2 each passes through a whole value, where a rounded result must not flatten the slope. */
    @ParameterizedTest
    @ValueSource(strings = {"log10(50*x)", "logbase(4*x, x)", "nthroot(8*x, x)", "nthroot(-4*x, 3)"})
    void aDerivativeIsTheDifferenceQuotient(String text) {
        Expr formula = parse(text);
        double quotient = (formula.evaluate(0, name -> 2.00001) - formula.evaluate(0, name -> 1.99999)) / 2e-5;
        assertThat(formula.derivative(Expr.symbol("x")).evaluate(0, name -> 2))
                .isCloseTo(quotient, withinPercentage(1e-6));
        assertThat(Printer.text(formula)).isEqualTo(text);
    }
}
