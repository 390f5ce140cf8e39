package episweep.numerics.integrate.delay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.WrittenProblem;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.step.ErrorNorm;
import episweep.numerics.integrate.step.Stepper;
import episweep.numerics.integrate.step.Tsitouras;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelayIntegratorTest {
    private static final String DECAY = "{x: -x(t - tau)}";

    private static Problem problem(String compartments, String equations, double end, double tolerance) {
        String signed = compartments.replaceAll(": ([^,}]+)", ": {value: $1, signed: true}");
        String model = "compartments: " + signed + "\nparameters: {tau: 1}\nequations: " + equations;
        return WrittenProblem.of(model, end, tolerance, 1e-3 * tolerance).problem();
    }

    private static DelayRun run(Problem problem, double tau, double... initial) {
        DelayIntegrator integrator = new DelayIntegrator(problem, RunState.STEP_BUDGET);
        DelayRun run = integrator.finish(integrator.newRun(new Start(new double[] {tau}, initial), 1));
        assertEquals(Optional.empty(), run.solution().failure());
        return run;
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
        DelayRun run = new DelayIntegrator(problem("{x: 1}", DECAY, 12, 1e-12), RunState.STEP_BUDGET)
                .newRun(new Start(new double[] {1}, new double[] {1}), 1);
        Stepper stepper = new Tsitouras(run, new ErrorNorm(run.system));
        assertTrue(run.begin());
        for (int k = 1; k <= 12 * perLag; k++) {
            stepper.attempt((double) k / perLag);
            assertEquals(k < 12 * perLag, run.advance(stepper.step()) != RunState.Next.DONE);
            stepper.continueFromEnd();
        }
        return Math.abs(run.state[0] - decay(12, 1));
    }

    /** y = sin t, so y(t − 1) peaks at 1 + π/2, in the middle of a step. */
    @Test
    void aDelayedValuePeaksOneLagAfterItsSource() {
        WrittenProblem wave = WrittenProblem.of(
                "compartments: {y: {value: 0, signed: true}, z: 0}\nequations: {y: cos(t), z: y(t - 1)}",
                4,
                1e-8,
                1e-12);
        Problem problem = wave.problem();
        Observables peak = new Observables(
                problem.symbols(), List.of(), problem.delayedValues(), List.of(), List.of(), List.of(), 0);
        Solution run = new DelayIntegrator(problem.observing(peak), RunState.STEP_BUDGET)
                .solve(List.of(wave.start()))
                .get(0);
        assertEquals(1, run.peaks().get(0).height(), 1e-6);
        assertEquals(1 + Math.PI / 2, run.peaks().get(0).time(), 1e-4);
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
            DelayRun run = run(problem("{x: 1}", DECAY, 4, tolerance), tau, 1);
            double exact = decay(4, tau);
            assertEquals(exact, run.state[0], 10 * tolerance * Math.max(Math.abs(exact), 0.05));
            assertTrue(run.steps < (tolerance > 1e-8 ? 50 : 200), run.steps + " steps");
        }
    }

    /** Up to t = 4 the solution is a polynomial of degree 4 at most between multiples of the lag. */
    @Test
    void stepsThatLandOnTheBreaksAreExactOnPolynomials() {
        assertEquals(decay(4, 1), run(problem("{x: 1}", DECAY, 4, 1e-2), 1, 1).state[0], 1e-14);
    }

    @Test
    void theHistoryIsNoLongerThanTheLongestLagThatEndsInTheRun() {
        Problem problem = problem("{x: 1}", "{x: 2*x*(1 - x(t - tau)) + 0.001*x(t - 5000)}", 2000, 1e-6);
        DelayRun run = run(problem, 1, 0.5);
        assertTrue(run.steps > 5000);
        assertTrue(run.history.depth(0) + run.history.depth(1) < 20);
    }

    /** As k grows, y becomes x, and x′ = −x(t − τ) with an error of order 1/k. */
    @ParameterizedTest
    @CsvSource({"0", "0.001", "0.3", "1"})
    void aStiffVariableIsReadRightBetweenSteps(double tau) {
        DelayRun run = run(problem("{x: 1, y: 1}", "{x: -y(t - tau), y: 1e9*(x - y)}", 6, 1e-7), tau, 1, 1);
        assertEquals(decay(6, tau), run.state[0], 2e-7);
        assertTrue(run.steps < 2000, run.steps + " steps");
    }

    /** Here y is right at the end of a step however long, so the error of the step says nothing of its inside. */
    @Test
    void aStiffVariableThatFollowsAForcingKeepsItsShape() {
        Problem problem = problem("{x: 0, y: 0}", "{x: y(t - tau), y: 1e9*(t/(1 + t^2) - y)}", 100, 1e-7);
        assertEquals(Math.log(1 + 40 * 40) / 2, run(problem, 60, 0, 0).state[0], 2e-6);
    }

    @Test
    void aWaveThatComesBackToAStateAtRestIsNotSteppedOver() {
        // A bell of area 1 near t = 14, long after which nothing moves.
        Problem problem = problem(
                "{x: 1e-6, y: 0}",
                "{x: x*(1 - x), y: x(t - tau)*(1 - x(t - tau)) - 1e-6*(1 - 1e-6)*(t < tau)}",
                2000,
                1e-8);
        assertEquals(1 - 1e-6, run(problem, 1000, 1e-6, 0).state[1], 1e-4);
    }
}
