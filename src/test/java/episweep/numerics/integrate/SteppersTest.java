package episweep.numerics.integrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.numerics.compile.Kernel;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The steppers' orders, and the classic stiff problems against SciPy's LSODA at a tolerance of 1e-12. */
class SteppersTest {
    /** Its solution is 1/(2 − sin t). */
    private static final Problems FORCED = Problems.of("compartments: {y: 0.5}\nequations: {y: y^2*cos(t)}", 1, 1, 1);

    @Test
    void theRungeKuttaStagesSumToTheirNodes() {
        for (int s = 0; s < Tableau.STAGES; s++) {
            assertThat(Arrays.stream(Tableau.WEIGHTS[s]).sum()).isCloseTo(Tableau.NODES[s], within(1e-14));
        }
    }

    @Test
    void aRungeKuttaStepHasOrderFive() {
        assertThat(order(h -> {
                    Problems one = Problems.of("compartments: {y: 1}\nequations: {y: 2*y*exp(t)}", h, 1, 1);
                    Solver.Batch batch = new Solver(one.problem(), Kernel.SCALAR).batch();
                    RunState course = batch.add(new double[0], one.initial());
                    course.stride = h;
                    batch.solve();
                    return course.state()[0] - Math.exp(2 * Math.expm1(h));
                }))
                .isCloseTo(5, within(0.4));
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
        Problems stiff = Problems.of(model, end, 1e-8, 1e-14);
        RunState course = new Solver(stiff.problem(), Kernel.SCALAR).solve(new double[0], stiff.initial());
        assertThat(course.failure()).isEmpty();
        assertThat(course.steps()).isLessThan(mostSteps);
        for (int i = 0; i < expected.length; i++) {
            assertThat(course.state()[i]).isCloseTo(expected[i], withinPercentage(1e-4));
        }
    }

    private static Step rosenbrock(double h) {
        RunState course = new Solver(FORCED.problem(), Kernel.SCALAR).batch().add(new double[0], FORCED.initial());
        course.begin();
        Rosenbrock stepper = new Rosenbrock(course);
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
