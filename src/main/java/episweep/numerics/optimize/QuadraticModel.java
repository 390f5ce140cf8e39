package episweep.numerics.optimize;

import episweep.numerics.linear.Vectors;
import java.util.Arrays;

/** gᵀs + ½·sᵀAs: how an objective is expected to change over a step s. A is positive semidefinite. */
@SuppressWarnings("ArrayRecordComponent") // Models are never compared.
record QuadraticModel(double[] gradient, double[][] curvature) {
    /** Keeps the step along an exactly flat direction from following the noise in the gradient. */
    private static final double LEAST_DAMPING = 1e-5;

    /** The same for the rounding of A, as a share of its largest entry. */
    private static final double ROUNDING = 1e-12;

    /** A step need only be about as long as the radius, so the damping is found to within this factor. */
    private static final double DAMPING_PRECISION = 1.5;

    /** A pair of gradients that shows less than this share of the model's curvature is not trusted. */
    private static final double LEAST_SECANT_SHARE = 0.05;

    double change(double[] step) {
        return Vectors.dot(gradient, step) + Vectors.dot(step, times(step)) / 2;
    }

    /** The best step between the limits that is no longer than the radius, by Levenberg and Marquardt's damping. */
    double[] step(double[] low, double[] high, double radius) {
        double largest = 0;
        for (int j = 0; j < gradient.length; j++) {
            largest = Math.max(largest, curvature[j][j]);
        }
        double weak = LEAST_DAMPING + ROUNDING * largest;
        double[] step = damped(low, high, weak);
        if (length(step) <= radius) {
            return step;
        }
        double strong = Math.max(weak, length(gradient) / radius);
        while (strong > DAMPING_PRECISION * weak && Double.isFinite(strong)) {
            double middle = Math.sqrt(weak) * Math.sqrt(strong);
            if (length(damped(low, high, middle)) > radius) {
                weak = middle;
            } else {
                strong = middle;
            }
        }
        return damped(low, high, strong);
    }

    private double[] damped(double[] low, double[] high, double damping) {
        int size = gradient.length;
        BoxQuadratic problem = new BoxQuadratic(size);
        for (int j = 0; j < size; j++) {
            System.arraycopy(curvature[j], 0, problem.matrix[j], 0, size);
            problem.matrix[j][j] += damping;
            problem.gradient[j] = gradient[j];
            problem.low[j] = low[j];
            problem.high[j] = high[j];
        }
        problem.solve();
        return problem.minimum;
    }

    /**
     * The model after one BFGS update, which gives it the curvature that was seen along the last step. Where residuals
     * are large, Gauss–Newton's own curvature is wrong, and it would converge only linearly.
     */
    QuadraticModel matching(double[] step, double[] gradientBefore) {
        double[] seen = new double[step.length];
        Arrays.setAll(seen, j -> gradient[j] - gradientBefore[j]);
        double[] expected = times(step);
        double seenAlong = Vectors.dot(seen, step);
        double expectedAlong = Vectors.dot(expected, step);
        if (!(expectedAlong > 0 && seenAlong > LEAST_SECANT_SHARE * expectedAlong)) {
            return this;
        }
        double[][] updated = new double[step.length][step.length];
        for (int i = 0; i < step.length; i++) {
            for (int j = 0; j < step.length; j++) {
                updated[i][j] =
                        curvature[i][j] + seen[i] * seen[j] / seenAlong - expected[i] * expected[j] / expectedAlong;
            }
        }
        return new QuadraticModel(gradient, updated);
    }

    private double[] times(double[] step) {
        double[] product = new double[step.length];
        Arrays.setAll(product, j -> Vectors.dot(curvature[j], step));
        return product;
    }

    static double length(double[] vector) {
        return Math.sqrt(Vectors.dot(vector, vector));
    }
}
