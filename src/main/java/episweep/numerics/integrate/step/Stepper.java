package episweep.numerics.integrate.step;

import episweep.numerics.integrate.DenseOutput;

/** A one-step method, for one run. */
public interface Stepper {
    /** The last attempt. */
    DenseOutput step();

    /** Steps from the run's time and state to {@code end}, and returns the square of the {@link ErrorNorm}. */
    double attempt(double end);

    /** The like for the polynomial inside the last attempt, where the error at its end does not bound that. */
    default double interiorError() {
        return 0;
    }

    /** Tells it that the run goes on from the end of the last attempt, with nothing changed. */
    default void continueFromEnd() {}

    /** Σ weightₛ·stageₛ, for unknown i. */
    static double combine(double[] weights, double[][] stages, int i) {
        double sum = 0;
        for (int s = 0; s < weights.length; s++) {
            sum += weights[s] * stages[s][i];
        }
        return sum;
    }
}
