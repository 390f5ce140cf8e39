package episweep.numerics.integrate.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.WrittenProblem;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.solver.Integrators;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The steppers' orders, and the classic stiff problems against SciPy's LSODA at a tolerance of 1e-12. */
class SteppersTest {
    /** Its solution is 1/(2 − sin t). */
    private static final WrittenProblem FORCED =
            WrittenProblem.of("compartments: {y: 0.5}\nequations: {y: y^2*cos(t)}", 1, 1, 1);

    @Test
    void theRungeKuttaStagesSumToTheirNodes() {
        for (int s = 0; s < Tsitouras.STAGES; s++) {
            assertThat(Arrays.stream(Tsitouras.WEIGHTS[s]).sum()).isCloseTo(Tsitouras.NODES[s], within(1e-14));
        }
    }

    @Test
    void aRungeKuttaStepHasOrderFive() {
        assertThat(order(h -> {
                    WrittenProblem one = WrittenProblem.of("compartments: {y: 1}\nequations: {y: 2*y*exp(t)}", h, 1, 1);
                    RunState run = begun(one);
                    Stepper stepper = new Tsitouras(run, new ErrorNorm(run.system));
                    stepper.attempt(h);
                    return stepper.step().to[0] - Math.exp(2 * Math.expm1(h));
                }))
                .isCloseTo(5, within(0.4));
    }

    /** So faint a wave never rejects a step, so both take every step at the longest that the forcing allows. */
    @Test
    void theLanesTakeTheStepsOfThePlainMethod() {
        WrittenProblem wave = WrittenProblem.of("compartments: {y: 1}\nequations: {y: 0.01*y*cos(t)}", 1000, 0.01, 1);
        RunState plain = begun(wave);
        SteppingLoop.finish(plain, new ErrorNorm(plain.system), false, UnaryOperator.identity());
        Solution lanes =
                Integrators.of(wave.problem(), 1).solve(List.of(wave.start())).get(0);
        assertThat(lanes.steps()).isEqualTo(plain.steps);
        assertThat(lanes.state()[0]).isCloseTo(plain.state[0], within(1e-13));
    }

    @Test
    void aRosenbrockStepHasOrderFourAndItsDenseOutputThree() {
        assertThat(order(h -> rosenbrock(h).to[0] - exact(h))).isCloseTo(4, within(0.4));
        assertThat(order(h -> rosenbrock(h).value(0, h / 3) - exact(h / 3))).isCloseTo(3, within(0.4));
    }

    @Test
    void robertsonsReactionsTakeFewSteps() {
        assertStiff("""
                compartments: {a: 1, b: 0, c: 0}
                equations: {a: -0.04*a + 1e4*b*c, b: 0.04*a - 1e4*b*c - 3e7*b^2, c: 3e7*b^2}
                """, 1e5, 2000, 1.7865921142e-2, 7.2747514684e-8, 0.98213400611);
    }

    @Test
    void hiresEndsAtItsReferenceValues() {
        assertStiff(
                """
                compartments: {a: 1, b: 0, c: 0, d: 0, e: 0, f: 0, g: 0, k: 0.0057}
                equations:
                  a: -1.71*a + 0.43*b + 8.32*c + 0.0007
                  b: 1.71*a - 8.75*b
                  c: -10.03*c + 0.43*d + 0.035*e
                  d: 8.32*b + 1.71*c - 1.12*d
                  e: -1.745*e + 0.43*f + 0.43*g
                  f: -280*f*k + 0.69*d + 1.71*e - 0.43*f + 0.69*g
                  g: 280*f*k - 1.81*g
                  k: -280*f*k + 1.81*g
                """,
                321.8122,
                4000,
                7.371312573e-4,
                1.442485726e-4,
                5.888729741e-5,
                1.175651343e-3,
                2.386356199e-3,
                6.238968253e-3,
                2.849998395e-3,
                2.850001605e-3);
    }

    @Test
    void vanDerPolRelaxesThroughItsJumps() {
        assertStiff("""
                compartments: {x: {value: 2, signed: true}, v: {value: 0, signed: true}}
                equations: {x: v, v: 1000*(1 - x^2)*v - x}
                """, 2000, 8000, 1.706167732, -8.92809701e-4);
    }

    /** An explicit method would need tens of thousands to millions of steps for these. */
    private static void assertStiff(String model, double end, int mostSteps, double... expected) {
        WrittenProblem stiff = WrittenProblem.of(model, end, 1e-8, 1e-14);
        Solution run =
                Integrators.of(stiff.problem(), 1).solve(List.of(stiff.start())).get(0);
        assertThat(run.failure()).isEmpty();
        assertThat(run.steps()).isLessThan(mostSteps);
        for (int i = 0; i < expected.length; i++) {
            assertThat(run.state()[i]).isCloseTo(expected[i], withinPercentage(1e-4));
        }
    }

    private static RunState begun(WrittenProblem written) {
        RunState run = new RunState(
                new CompiledProblem(written.problem()), List.of(), written.start(), 1, RunState.STEP_BUDGET);
        assertThat(run.begin()).isTrue();
        return run;
    }

    private static DenseOutput rosenbrock(double h) {
        RunState run = begun(FORCED);
        Stepper stepper = new Rosenbrock(run, new ErrorNorm(run.system));
        stepper.attempt(h);
        return stepper.step();
    }

    private static double exact(double time) {
        return 1 / (2 - Math.sin(time));
    }

    /** A method of order p errs by h^(p + 1) in one step. */
    private static double order(DoubleUnaryOperator error) {
        return Math.log(Math.abs(error.applyAsDouble(0.04) / error.applyAsDouble(0.02))) / Math.log(2) - 1;
    }
}
