package episweep.numerics.integrate.step;

import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import java.util.Arrays;

/** Decides when a run should change from the explicit method to the stiff one. */
public final class Stiffness {
    /** A check takes the Jacobian, so it is made ever more seldom, down to once in this many steps. */
    public static final int STEPS_BETWEEN_CHECKS = 500;

    /** A fast mode that the initial state excites has died down to the tolerance after about this many steps. */
    private static final int FIRST_CHECK = 32;

    /** Accuracy holds h·|λ| near 0.3 for a mode that the steps follow. Above this, the mode has decayed and only limits them. */
    private static final double STIFF_STEP = 0.8;

    /** A stiff run takes a few hundred steps, each as costly as two or three explicit ones. */
    private static final double STEPS_WORTH_SAVING = 1500;

    private static final int ITERATIONS = 24;

    private Stiffness() {}

    /** After how many steps a run that has taken so many is next checked. */
    public static int nextCheck(int steps) {
        return steps + Math.max(FIRST_CHECK, Math.min(steps, STEPS_BETWEEN_CHECKS));
    }

    /** How many explicit steps must remain for the change to pay, with 2n² for the matrix. */
    public static double stepsWorthSaving(CompiledProblem system) {
        return Math.min(STEPS_WORTH_SAVING + 2.0 * system.variables * system.variables, RunState.STEP_BUDGET / 4.0);
    }

    /** Whether stability, not accuracy, keeps the explicit steps short, and at least {@code worthwhile} of them remain. */
    public static boolean limitsSteps(RunState run, double worthwhile) {
        int n = run.system.variables;
        if ((run.system.problem.end() - run.time) / run.stepSize < worthwhile) {
            return false;
        }
        double[] jacobian = new double[run.system.unknowns * (n + 1)];
        run.jacobian(jacobian);
        return run.stepSize * spectralRadius(jacobian, n) > STIFF_STEP;
    }

    /** By power iteration from an irregular vector. The mean growth over the later rounds serves for a complex pair too. */
    private static double spectralRadius(double[] jacobian, int n) {
        double[] vector = new double[n];
        for (int i = 0; i < n; i++) {
            vector[i] = StrictMath.cos(1 + 2.4 * i);
        }
        double[] image = new double[n];
        double logGrowth = 0;
        for (int round = 0; round < ITERATIONS; round++) {
            Arrays.fill(image, 0);
            double norm = 0;
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    image[i] += jacobian[i * (n + 1) + j] * vector[j];
                }
                norm += Math.abs(image[i]);
            }
            for (int i = 0; i < n; i++) {
                vector[i] = image[i] / norm;
            }
            logGrowth += 2 * round >= ITERATIONS ? StrictMath.log(norm) : 0;
        }
        return StrictMath.exp(2 * logGrowth / ITERATIONS);
    }
}
