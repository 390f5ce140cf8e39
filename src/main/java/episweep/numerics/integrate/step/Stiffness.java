package episweep.numerics.integrate.step;

import episweep.numerics.integrate.run.RunState;

/** Decides when a run should change from the explicit method to the stiff one. */
public final class Stiffness {
    /** A check takes the Jacobian, so runs that end sooner than this are spared it. */
    public static final int STEPS_BETWEEN_CHECKS = 500;

    /** Accuracy holds h·|λ| near 0.3 for a mode that the steps follow. Above this, the mode has decayed and only limits them. */
    private static final double STIFF_STEP = 0.8;

    /** A stiff step costs as much as dozens in a lane, so this many explicit ones, and 2n² for the matrix, must remain. */
    private static final double STEPS_WORTH_SAVING = 4000;

    private static final int ITERATIONS = 24;

    private Stiffness() {}

    /** Whether stability, not accuracy, keeps the explicit steps short, and enough of them remain to matter. */
    public static boolean limitsSteps(RunState run) {
        int n = run.system.variables;
        double worthwhile = Math.min(STEPS_WORTH_SAVING + 2.0 * n * n, RunState.STEP_BUDGET / 4.0);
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
        double logGrowth = 0;
        for (int round = 0; round < ITERATIONS; round++) {
            double[] image = new double[n];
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
