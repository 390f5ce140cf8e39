package episweep.input.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
    private static final Scope SCOPE =
            new Scope(List.of("a", "b", "β", "μ1", "tau"), List.of("S", "I"), List.of("force"));

    private static Expr parse(String text, Scope scope) {
        return Parser.parse(Phrase.of(text, Location.of("f")), scope);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 - 2 - 3 | -4
            8/4/2 | 1
            2**-1*4 | 2
            -2^-2 | -0.25
            (-2)^2 | 4
            2*-3 | -6
            .5 + 5. + 1E-1 | 5.6
            1.1% | 0.011
            0,25e1 | 2.5
            exp(0,0) | 1
            min(1,2) | 1
            mod(1, -7) | -6
            2×10⁻² | 0.02
            1e−2 | 0.01
            3² ÷ 2 | 4.5
            not 1 > 2 and 0 or 0 | 0
            1 or 1 and 0 | 1
            1 < 5 < 3 | 0
            if(2 ≥ 2, 7, 8) | 7
            floor(-0.5) + ln(1) + atan(0) | -1
            cos(pi) | -1
            1-0.25 | 0.75
            2×100 | 200
            73/2/365 | 0.1
            """)
    void arithmeticFollowsTheConventionsOfPaper(String text, double value) {
        assertThat(Parser.number(Phrase.of(text, Location.of("f")), "it")).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            β·S·I − µ₁×S | β*S*I - μ1*S
            I(t) | I
            I(t - tau - 1) | I(t - (tau + 1))
            ((a))+(b*S) | a + b*S
            a - (b - S) | a - (b - S)
            a*(b*S) | a*(b*S)
            max(max(1,2), max(a, b), S) | max(1, 2, max(a, b), S)
            (1/12)/2000 | (1/12/2000)
            1 < t <= 2 | 1 < t and t <= 2
            """)
    void aFormulaIsPrintedPlainly(String text, String printed) {
        assertThat(Printer.text(parse(text, SCOPE))).isEqualTo(printed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            βSI | 1 | did you mean "β*S*I"?
            a*beta | 3 | did you mean "β"?
            2S | 2 | write 2*S
            β S | 3 | write β*S
            a(1 - b) | 1 | write a*(...)
            S(1 - b) | 1 | write S*(...)
            force(t - tau) | 1 | only a compartment can be delayed
            a*(b + S | 3 | never closed
            a + b) | 6 | closes nothing
            a + | 4 | ends too early
            a + * b | 5 | a value is missing
            sqr(a) | 1 | did you mean "sqrt"?
            if(a, b) | 1 | takes 3 values, not 2
            t = 5 | 3 | written ==
            t % 7 | 3 | mod(a, b)
            10 % 7 | 4 | mod(a, b)
            1,000 | 1 | write 1.000 or 1000
            1 000 | 3 | without spaces
            max(0,5*S, 1) | 6 | may be a decimal comma
            1e999 | 1 | too large
            1e-999 | 1 | too small
            30 days | 4 | without its unit
            2020-03-15 | 1 | a date
            15/3/2020 | 1 | a date
            0.1–0.5 | 1 | a range
            1.2 × 10−3*S | 4 | lost its superscript
            2×105 | 2 | lost its superscript
            10−6 | 1 | lost its superscript
            """)
    void aFaultIsShownWhereItIs(String text, int column, String words) {
        assertThatThrownBy(() -> parse(text, SCOPE))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("f:1:" + column + ": ")
                .hasMessageContaining(words);
    }

    @Test
    void aDeclaredNameWinsOverABuiltInOne() {
        Scope scope = new Scope(List.of("pi", "t", "exp", "not", "or"), List.of(), List.of());
        assertThat(parse("pi + t + exp*exp(0) + not + or + time()", scope).evaluate(100, name -> 1))
                .isEqualTo(105);
    }

    @Test
    void aPrintedFormulaReadsBackAsTheSameFormula() {
        Random random = new Random(1);
        List<Scope> scopes =
                List.of(SCOPE, new Scope(List.of("t", "pi", "not", "and", "min", "e"), List.of("S", "I"), List.of()));
        for (int i = 0; i < 2000; i++) {
            Scope scope = scopes.get(i % 2);
            Expr formula = randomFormula(random, List.copyOf(scope.names()), 4);
            String text = Printer.text(formula, scope.names());
            assertThat(parse(text, scope)).as(text).isSameAs(formula);
            String latex = Printer.latex(formula);
            assertThat(latex.chars().map(c -> c == '{' ? 1 : c == '}' ? -1 : 0).sum())
                    .as(latex)
                    .isZero();
        }
    }

    private static Expr randomFormula(Random random, List<String> names, int depth) {
        Op op = Op.values()[random.nextInt(depth == 0 ? Op.DELAY.ordinal() : Op.FMA.ordinal())];
        double[] constants = {
            0,
            1,
            -2,
            Math.PI,
            -Math.PI,
            random.nextDouble(),
            Math.scalb(random.nextGaussian(), random.nextInt(2000) - 1000)
        };
        Expr[] args = new Expr[op.arity()];
        Arrays.setAll(args, i -> randomFormula(random, names, depth - 1));
        return switch (op) {
            case CONSTANT -> Expr.constant(constants[random.nextInt(constants.length)]);
            case SYMBOL -> Expr.symbol(names.get(random.nextInt(names.size())));
            case DELAY -> Expr.of(op, Expr.symbol("I"), args[1]);
            default -> Expr.of(op, args);
        };
    }

    @Test
    void anyTextGivesAFormulaOrAMessage() {
        String[] pieces =
                "a|S|I|t|(|(|)|)|,|+|-|*|/|^|<|==|!| |not |min(|if(|I(t - |1|0|.|e|%|²|⁻|−|𝛽|\n|time|₁".split("\\|");
        Random random = new Random(2);
        int read = 0;
        for (int i = 0; i < 8000; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(9), 0, pieces.length).forEach(piece -> text.append(pieces[piece]));
            Expr formula;
            try {
                formula = parse(text.toString(), SCOPE);
            } catch (InputException e) {
                assertThat(e.getMessage()).startsWith("f:1:");
                continue;
            }
            assertThat(parse(Printer.text(formula), SCOPE)).as(text.toString()).isSameAs(formula);
            read++;
        }
        assertThat(read).isGreaterThan(200);
    }

    @Test
    void aLongSumNeedsNoStack() {
        String sum = "a" + " + b".repeat(30_000);
        assertThat(Printer.text(parse(sum, SCOPE))).isEqualTo(sum);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            β*S*I/(μ1 + tau) | \\frac{\\beta \\, S \\, I}{\\mu_{1} + \\tau}
            (a/b)^2 - (S - 1e-9) | \\left(\\frac{a}{b}\\right)^{2} - \\left(S - 1 \\times 10^{-9}\\right)
            a*2*(-b) | a \\cdot 2 \\, \\left(-b\\right)
            sqrt(force)*I(t - tau) | \\sqrt{\\mathrm{force}} \\, I(t - \\tau)
            """)
    void latexIsSetAsInAPaper(String text, String latex) {
        assertThat(Printer.latex(parse(text, SCOPE))).isEqualTo(latex);
    }
}
