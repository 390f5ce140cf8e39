package episweep.epidemics.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.ControlledDynamics;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.epidemics.control.mesh.MeshStepper;
import episweep.epidemics.control.mesh.MeshTrajectory;
import episweep.epidemics.control.mesh.RungeKuttaMethod;
import episweep.epidemics.control.mesh.StepDerivatives;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The derivatives that the search relies on, for both methods of integration. */
class GradientTest {
    private static final String MODEL = """
            compartments: {S: 0.9, I: 0.1}
            parameters: {u: 0, v: 0}
            equations:
              S: 0.05 - (1 + 0.3*sin(t))*exp(-u)*S*I - v*S
              I: (1 + 0.3*sin(t))*exp(-u)*S*I - 0.3*(1 + u*v)*I
            """;
    private static final int STEPS = 8;
    private static final double LENGTH = 0.5;

    /** So heavy that the backward pass plans no step, and its gradient is the plain costate gradient. */
    private static final double FROZEN = 1e30;

    private final ControlProblemAtPoint problem = problem(new Example(MODEL, STEPS * LENGTH)
            .control("u", 0, 1)
            .control("v", 0, 1)
            .minimize("I^2*(1 + t) + u^2 + u*v*S + v^4")
            .finalCost("I/S"));
    private final MeshStepper stepper = new MeshStepper(problem, new double[2]);

    @ParameterizedTest
    @EnumSource
    void theCostateGradientAgreesWithFiniteDifferences(RungeKuttaMethod method) {
        double[] controls =
                new SplittableRandom(5).doubles(2 * (STEPS + 1), 0.1, 0.9).toArray();
        double[] gradient = new BackwardPass(problem).over(trajectory(method, controls), FROZEN).gradient;

        for (int k = 0; k < controls.length; k++) {
            double above = trajectory(method, moved(controls, k, 1e-5)).cost();
            double below = trajectory(method, moved(controls, k, -1e-5)).cost();
            assertThat(gradient[k]).isCloseTo((above - below) / 2e-5, within(1e-8));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStepsHessianAgreesWithFiniteDifferencesOfItsGradient(RungeKuttaMethod method) {
        double[] arguments = {0.7, 0.2, 0.3, 0.6, 0.8, 0.1};
        double[][] hessian = expansion(method, arguments).hessian;

        for (int a = 0; a < arguments.length; a++) {
            double[] above = expansion(method, moved(arguments, a, 1e-5)).gradient;
            double[] below = expansion(method, moved(arguments, a, -1e-5)).gradient;
            for (int b = 0; b <= a; b++) {
                assertThat(hessian[a][b]).isCloseTo((above[b] - below[b]) / 2e-5, within(1e-8));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theLocalErrorFallsWithTheFifthPowerOfTheStep(RungeKuttaMethod method) {
        MeshStepper growth = new MeshStepper(
                problem(Example.scalar("x^2*cos(t)", 1, 1).control("u", 0, 1).minimize("x")), new double[1]);
        double[] errors = new double[2];
        for (int k = 0; k < 2; k++) {
            double end = 0.3 + 0.01 / (1 + k);
            double[] from = {1 / (1 - Math.sin(0.3)), 0};
            errors[k] = growth.step(method, 0.3, end, from, from).to[0] - 1 / (1 - Math.sin(end));
        }
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(5, within(0.2));
    }

    private static ControlProblemAtPoint problem(Example example) {
        return new ControlProblemAtPoint(
                new ControlledDynamics(example.problem()), example.parameters(), example.initial());
    }

    private MeshTrajectory trajectory(RungeKuttaMethod method, double[] controls) {
        List<MeshInterval> intervals = new ArrayList<>();
        double[] point = {0.9, 0.1, 0, 0};
        double cost = 0;
        for (int k = 0; k <= STEPS; k++) {
            double[] target = {0, 0, controls[2 * k], controls[2 * k + 1]};
            MeshInterval interval = stepper.step(method, Math.max(0, k - 1) * LENGTH, k * LENGTH, point, target);
            intervals.add(interval);
            point = interval.to;
            cost += interval.cost;
        }
        return new MeshTrajectory(intervals, cost + point[1] / point[0], cost, false);
    }

    private StepDerivatives expansion(RungeKuttaMethod method, double[] arguments) {
        double[] from = {arguments[0], arguments[1], arguments[2], arguments[3]};
        MeshInterval interval =
                stepper.step(method, 1, 1 + LENGTH, from, new double[] {0, 0, arguments[4], arguments[5]});
        StepDerivatives expansion = new StepDerivatives(problem);
        expansion.expand(interval, new double[] {-0.7, 1.3});
        return expansion;
    }

    private static double[] moved(double[] values, int index, double by) {
        double[] moved = values.clone();
        moved[index] += by;
        return moved;
    }
}
