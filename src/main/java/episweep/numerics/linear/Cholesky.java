package episweep.numerics.linear;

/** The factor L of a symmetric positive definite matrix A = L·Lᵀ. */
public final class Cholesky {
    /** A pivot that rounding has taken below this share of its diagonal entry is raised to it. */
    private static final double LEAST_PIVOT = 1e-15;

    private final double[][] lower;

    /** Factors the matrix with {@code ridge}, which is above 0, added to its diagonal. */
    public Cholesky(double[][] matrix, double ridge) {
        int order = matrix.length;
        lower = new double[order][order];
        for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = matrix[i][j];
                for (int k = 0; k < j; k++) {
                    sum -= lower[i][k] * lower[j][k];
                }
                lower[i][j] = i == j ? Math.sqrt(Math.max(sum, LEAST_PIVOT * matrix[i][i]) + ridge) : sum / lower[j][j];
            }
        }
    }

    /** L·v, which has the covariance A if v is white noise. */
    public double[] times(double[] vector) {
        double[] product = new double[vector.length];
        for (int i = 0; i < product.length; i++) {
            for (int k = 0; k <= i; k++) {
                product[i] += lower[i][k] * vector[k];
            }
        }
        return product;
    }

    /** vᵀ·A⁻¹·v. */
    public double inverseForm(double[] vector) {
        double[] solved = vector.clone();
        for (int i = 0; i < solved.length; i++) {
            for (int k = 0; k < i; k++) {
                solved[i] -= lower[i][k] * solved[k];
            }
            solved[i] /= lower[i][i];
        }
        return Vectors.dot(solved, solved);
    }
}
