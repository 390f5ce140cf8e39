package episweep.numerics.integrate;

/** Decides when a run should leave its lane for the stiff solver. */
final class Stiffness {
    private static final int ITERATIONS = 24;

    private Stiffness() {}

    /** Whether stability, not accuracy, keeps the explicit steps short, and enough of them remain to matter. */
    static boolean holdsBack(RunState course) {
        Equations equations = course.equations;
        int n = equations.variables;
        // A stiff step factors a matrix, and costs as much as dozens of steps in a lane.
        double worthwhile = Math.min(4000 + 2.0 * n * n, RunState.STEP_BUDGET / 4.0);
        if ((equations.problem.end() - course.time) / course.stride < worthwhile) {
            return false;
        }
        double[] jacobian = new double[equations.size * (n + 1)];
        course.linearise(jacobian);
        return course.stride * spectralRadius(jacobian, n) > 0.8;
    }

    /** By power iteration; the mean growth over many rounds serves for a complex pair too. */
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
