package episweep.epidemics.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.control.Optimum.Verdict;
import episweep.numerics.integrate.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Problems whose optimum is known exactly, and problems that must not be called solved. */
class ClosedFormTest {
    static Optimum solved(Example example, double cost, double relative) {
        Optimum optimum = example.solve();
        assertThat(optimum.verdict()).isEqualTo(Verdict.CONVERGED);
        assertThat(optimum.controlled().cost()).isCloseTo(cost, within(relative * Math.abs(cost)));
        return optimum;
    }

    /** The solution of −P' = 2aP − P²/r + 1 with P = last when no time is left. */
    private static double riccati(double a, double r, double last, double left) {
        double rate = Math.sqrt(a * a + 1 / r);
        double tanh = Math.tanh(rate * left);
        return (last * rate + (a * last + 1) * tanh) / (rate + (last / r - a) * tanh);
    }

    @ParameterizedTest(name = "a = {0}, r = {1}, final weight {2}, time {3}")
    @CsvSource({
        "-1, 1, 0, 2",
        "0.5, 2, 3, 2",
        "-0.01, 1, 0, 5000",
        "-1, 1e-6, 0, 100",
        "1, 1, 0, 30",
        "-1e5, 1e-10, 0, 10"
    })
    void aLinearQuadraticProblemCostsWhatTheRiccatiEquationSays(double a, double r, double last, double end) {
        Example example = Example.scalar("a*x + u", 1, end)
                .set("a", a)
                .control("u", -10 / Math.sqrt(r), 10 / Math.sqrt(r))
                .minimize("x^2 + " + r + "*u^2")
                .finalCost(last + "*x^2");
        solved(example, riccati(a, r, last, end), 3e-6);
    }

    @Test
    void itsControlIsTheRiccatiFeedbackAndComesCloserWithTheTolerance() {
        Example example = Example.scalar("0.5*x + u", 1, 2)
                .control("u", -10, 10)
                .minimize("x^2 + 2*u^2")
                .finalCost("3*x^2");
        for (double tolerance : new double[] {1e-6, 1e-8}) {
            Optimum optimum = solved(example.tolerance(tolerance), riccati(0.5, 2, 3, 2), 3 * tolerance);
            for (int k = 0; k <= 100; k++) {
                double feedback = -riccati(0.5, 2, 3, 2 - k / 50.0) / 2 * example.at(optimum, k, "x");
                assertThat(example.at(optimum, k, "u")).isCloseTo(feedback, within(3 * Math.sqrt(tolerance)));
            }
        }
    }

    @Test
    void theDoubleIntegratorCostsWhatTheAlgebraicRiccatiEquationSays() {
        String model = """
                compartments: {x: {value: 1, signed: true}, y: {value: 2, signed: true}}
                parameters: {u: 0}
                equations: {x: y, y: u}
                """;
        // P = [[√3, 1], [1, √3]]
        solved(new Example(model, 40).control("u", -50, 50).minimize("x^2 + y^2 + u^2"), 5 * Math.sqrt(3) + 4, 3e-6);
    }

    @Test
    void aCostLinearInTheControlSwitchesBetweenTheBoundsAtTheRightTime() {
        // Reinvest everything until one unit of time is left, then consume everything.
        Example example = Example.scalar("u*x", 1, 3.3).control("u", 0, 1).minimize("(u - 1)*x");
        Optimum optimum = solved(example, -Math.exp(2.3), 3e-6);

        for (int k = 0; k <= 100; k++) {
            assertThat(example.at(optimum, k, "u")).isEqualTo(0.033 * k < 2.3 ? 1 : 0);
        }
        assertThat(optimum.controlled().solution().peaks().get(0).height())
                .isCloseTo(Math.exp(2.3), within(1e-3 * Math.exp(2.3)));
    }

    @Test
    void aSingularArcIsFollowedWithoutChattering() {
        // Full speed to the moving target, which x meets at t = 0.8 and then keeps to.
        Example example = Example.scalar("u", 1, 4).control("u", -1, 1).minimize("(x - t/4)^2");
        Optimum optimum = solved(example, 0.8 / 3, 3e-6);

        assertThat(example.at(optimum, 15, "u")).isEqualTo(-1);
        for (int k = 30; k <= 100; k++) {
            assertThat(example.at(optimum, k, "u")).isCloseTo(0.25, within(0.01));
        }
    }

    @Test
    void aPeakBetweenTheNodesIsLocated() {
        Example example = Example.scalar("u", 0, 3).control("u", -2, 2).minimize("(u - cos(t))^2 + 1e-3");
        Optimum optimum = solved(example, 3e-3, 1e-5);

        assertThat(optimum.controlled().solution().peaks().get(0).height()).isCloseTo(1, within(1e-6));
        assertThat(optimum.controlled().solution().peaks().get(0).time()).isCloseTo(Math.PI / 2, within(1e-4));
        assertThat(optimum.controlled().solution().state()[0]).isCloseTo(Math.sin(3), within(1e-5));
        assertThat(optimum.controlled().solution().integrals()[0]).isCloseTo(1 - Math.cos(3), within(1e-5));
    }

    @Test
    void aShortWindowInALongRunIsUsed() {
        Example example =
                Example.scalar("u", 0, 100).control("u", -5, 5).minimize("u^2 - if(t > 30.1 and t < 30.2, 2*u, 0)");
        assertThat(solved(example, -0.1, 1e-9).controlled().solution().state()[0])
                .isCloseTo(0.1, within(1e-5));
    }

    @Test
    void aLargeConstantInTheCostDoesNotPassForConvergence() {
        Example example = Example.scalar("u - x", 1, 2).control("u", -3, 3).minimize("1e4 + x^2 + u^2");
        assertThat(example.solve().controlled().cost() - 2e4).isCloseTo(riccati(-1, 1, 0, 2), within(1e-5));
    }

    @Test
    void aCostThatCanBeBroughtToZeroConverges() {
        Optimum optimum = Example.scalar("u", 0, 2)
                .control("u", -1, 1)
                .finalCost("(x - 1)^2")
                .solve();
        assertThat(optimum.verdict()).isEqualTo(Verdict.CONVERGED);
        assertThat(optimum.controlled().solution().state()[0]).isCloseTo(1, within(1e-6));
    }

    @Test
    void aStiffStateAtRestStillHasTheRightGradient() {
        solved(Example.scalar("-1e5*(x - u)", 0, 10).control("u", 0, 10).minimize("(x - 1)^2 + u^2"), 5, 1e-5);
    }

    @Test
    void aCostWithoutValueOrSlopeAtABoundIsMinimised() {
        Optimum optimum = solved(
                Example.scalar("-u", 1, 2)
                        .control("u", 0, 3)
                        .minimize("-log(u)")
                        .finalCost("-x"),
                1,
                1e-6);
        assertThat(optimum.uncontrolled().cost()).isNaN();

        solved(Example.scalar("u", 0, 2).control("u", 0, 1).minimize("u - sqrt(u)"), -0.5, 1e-6);
    }

    @Test
    void aJumpInTheCostIsReportedAndASmoothJointIsNot() {
        Example example = Example.scalar("1 - u", 0, 2).control("u", 0, 0.2);
        assertThat(example.minimize("if(x > 1, 10, 0) + u^2").solve().verdict()).isEqualTo(Verdict.NOT_SMOOTH);
        assertThat(example.minimize("if(x > 1, (x - 1)^2, 0) + u^2").solve().verdict())
                .isEqualTo(Verdict.CONVERGED);
    }

    @Test
    void aSearchThatAnEmptyCompartmentStopsKeepsItsBestControl() {
        String model = "{compartments: {x: 1}, parameters: {u: 0}, equations: {x: -u}}";
        Optimum optimum =
                new Example(model, 5).control("u", 0, 1).minimize("x + 0.1*u^2").solve();

        assertThat(optimum.verdict()).isEqualTo(Verdict.UNFINISHED);
        assertThat(optimum.controlled().solution().failure()).isEmpty();
        assertThat(optimum.controlled().cost())
                .isLessThan(optimum.uncontrolled().cost() - 1);
    }

    @Test
    void aRunThatBlowsUpUnderEveryControlFails() {
        Optimum optimum =
                Example.scalar("x^2 + u", 1, 2).control("u", 0, 1).minimize("x").solve();

        assertThat(optimum.verdict()).isEqualTo(Verdict.NO_START);
        Failure failure = optimum.controlled().solution().failure().orElseThrow();
        assertThat(failure.time()).isCloseTo(1, within(1e-4));
    }
}
