package episweep.epidemics.control.mesh;

/**
 * Runge–Kutta methods of order 4. Each row of coefficients ends with its diagonal entry. The search cannot use the ordinary
 * integrator's: it needs exact second derivatives of a step, which for a Rosenbrock method take third ones of the rates.
 */
@SuppressWarnings("ImmutableEnumChecker") // The coefficients are read in inner loops and never written.
public enum RungeKuttaMethod {
    /** The classical method, which keeps its order in control problems (Hager, 2000). */
    EXPLICIT(new double[] {0, 0.5, 0.5, 1}, new double[][] {{0}, {0.5, 0}, {0, 0.5, 0}, {0, 0, 1, 0}}, new double[] {
        1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6
    }),

    /** The L-stable singly diagonally implicit method of Hairer and Wanner (1996, IV.6). */
    IMPLICIT(
            new double[] {1.0 / 4, 3.0 / 4, 11.0 / 20, 1.0 / 2, 1},
            new double[][] {
                {1.0 / 4},
                {1.0 / 2, 1.0 / 4},
                {17.0 / 50, -1.0 / 25, 1.0 / 4},
                {371.0 / 1360, -137.0 / 2720, 15.0 / 544, 1.0 / 4},
                {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12, 1.0 / 4}
            },
            new double[] {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12, 1.0 / 4});

    static final int MOST_STAGES = 5;

    final double[] nodes;
    final double[][] coefficients;
    final double[] weights;

    RungeKuttaMethod(double[] nodes, double[][] coefficients, double[] weights) {
        this.nodes = nodes;
        this.coefficients = coefficients;
        this.weights = weights;
    }

    /** A rate that jumps at a node has its next value there, so a stage stays just short of a step's end. */
    double time(int stage, double start, double end) {
        return nodes[stage] == 1 && end > start ? Math.nextDown(end) : start + nodes[stage] * (end - start);
    }
}
