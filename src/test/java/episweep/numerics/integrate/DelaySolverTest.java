package episweep.numerics.integrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Models;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelaySolverTest {
    private static final String DECAY = "{x: -x(t - tau)}";

    private static DelaySolver solver(String compartments, String equations, double end, double tolerance) {
        Model model = Models.parse(
                "compartments: " + compartments + "\nparameters: {tau: 1}\nequations: " + equations, "test.yaml");
        List<Problem.Variable> variables = IntStream.range(0, model.state().size())
                .mapToObj(i ->
                        new Problem.Variable(model.state().get(i), model.rates().get(i), true, Expr.ZERO))
                .toList();
        Problem problem = new Problem(
                variables,
                List.of(Expr.symbol("tau")),
                List.of(),
                List.of(),
                List.of(),
                end,
                tolerance,
                Expr.constant(1e-3 * tolerance),
                List.of());
        return new DelaySolver(problem, Delays.in(problem, List.of()));
    }

    private static RunState run(DelaySolver solver, double tau, double... initial) {
        RunState course = solver.course(new double[] {tau}, initial);
        DelayedSteps steps = solver.steps(course);
        assertTrue(course.begin());
        steps.finish();
        assertEquals(List.of(), course.failure().stream().toList());
        return course;
    }

    /** The method of steps gives x′ = −x(t − τ) the solution Σ (−1)ᵏ·(t − (k − 1)τ)ᵏ/k!, over positive brackets. */
    private static double decay(double time, double tau) {
        MathContext digits = new MathContext(60);
        BigDecimal sum = BigDecimal.ZERO;
        BigDecimal factorial = BigDecimal.ONE;
        for (int k = 0; k < 120 && time > (k - 1) * tau; k++) {
            BigDecimal base =
                    new BigDecimal(tau).multiply(BigDecimal.valueOf(k - 1L)).subtract(new BigDecimal(time));
            sum = sum.add(base.pow(k, digits).divide(factorial, digits));
            factorial = factorial.multiply(BigDecimal.valueOf(k + 1L));
        }
        return sum.doubleValue();
    }

    /** The error at t = 12 with steps of one length, which divides the lag. */
    private static double errorWithSteps(int perLag) {
        DelaySolver solver = solver("{x: 1}", DECAY, 12, 1e-12);
        RunState course = solver.course(new double[] {1}, new double[] {1});
        DelayedSteps steps = solver.steps(course);
        assertTrue(course.begin());
        for (int k = 1; k <= 12 * perLag; k++) {
            steps.attempt((double) k / perLag);
            assertEquals(k < 12 * perLag, steps.accept());
        }
        return Math.abs(course.state[0] - decay(12, 1));
    }

    @Test
    void halvingTheStepShowsOrderFive() {
        for (int perLag = 16; perLag <= 32; perLag *= 2) {
            assertEquals(5, Math.log(errorWithSteps(perLag) / errorWithSteps(2 * perLag)) / Math.log(2), 0.25);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-300, 1e-17, 1e-9, 1e-3, 0.05, 0.3, 1, 1.5, 4, 7, 1e9})
    void everyLagKeepsTheToleranceInFewSteps(double tau) {
        for (double tolerance : new double[] {1e-6, 1e-10}) {
            RunState course = run(solver("{x: 1}", DECAY, 4, tolerance), tau, 1);
            double exact = decay(4, tau);
            assertEquals(exact, course.state[0], 10 * tolerance * Math.max(Math.abs(exact), 0.05));
            assertTrue(course.steps < (tolerance > 1e-8 ? 50 : 200), course.steps + " steps");
        }
    }

    /** Up to t = 4 the solution is a polynomial of degree 4 at most between multiples of the lag. */
    @Test
    void stepsThatLandOnTheBreaksAreExactOnPolynomials() {
        assertEquals(decay(4, 1), run(solver("{x: 1}", DECAY, 4, 1e-2), 1, 1).state[0], 1e-14);
    }

    @Test
    void theHistoryIsNoLongerThanTheLongestLagThatEndsInTheRun() {
        DelaySolver solver = solver("{x: 1}", "{x: 2*x*(1 - x(t - tau)) + 0.001*x(t - 5000)}", 2000, 1e-6);
        RunState course = run(solver, 1, 0.5);
        assertTrue(course.steps > 5000);
        assertTrue(Objects.requireNonNull(course.history).depth() < 20);
    }

    /** As k grows, y becomes x, and x′ = −x(t − τ) with an error of order 1/k. */
    @ParameterizedTest
    @CsvSource({"0", "0.001", "0.3", "1"})
    void aStiffVariableIsReadRightBetweenSteps(double tau) {
        RunState course = run(solver("{x: 1, y: 1}", "{x: -y(t - tau), y: 1e9*(x - y)}", 6, 1e-7), tau, 1, 1);
        assertEquals(decay(6, tau), course.state[0], 2e-7);
        assertTrue(course.steps < 2000, course.steps + " steps");
    }

    /** Here y is right at the end of a step however long, so the error of the step says nothing of its inside. */
    @Test
    void aStiffVariableThatFollowsAForcingKeepsItsShape() {
        DelaySolver solver = solver("{x: 0, y: 0}", "{x: y(t - tau), y: 1e9*(t/(1 + t^2) - y)}", 100, 1e-7);
        assertEquals(Math.log(1 + 40 * 40) / 2, run(solver, 60, 0, 0).state[0], 2e-6);
    }

    @Test
    void aWaveThatComesBackToAStateAtRestIsNotSteppedOver() {
        // A bell of area 1 near t = 14, long after which nothing moves.
        DelaySolver solver = solver(
                "{x: 1e-6, y: 0}",
                "{x: x*(1 - x), y: x(t - tau)*(1 - x(t - tau)) - 1e-6*(1 - 1e-6)*(t < tau)}",
                2000,
                1e-8);
        assertEquals(1 - 1e-6, run(solver, 1000, 1e-6, 0).state[1], 1e-4);
    }
}
