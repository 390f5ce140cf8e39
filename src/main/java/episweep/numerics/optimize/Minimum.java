package episweep.numerics.optimize;

/**
 * Where a descent ended, in the coordinates of a {@link SearchBox}.
 *
 * @param value infinite if the objective has none at the start
 * @param curvature the Gauss–Newton matrix, which for a likelihood is its information
 */
@SuppressWarnings("ArrayRecordComponent") // Minima are never compared.
public record Minimum(double[] point, double value, double[] gradient, double[][] curvature) {
    public boolean exists() {
        return Double.isFinite(value);
    }
}
