package episweep.numerics.optimize;

import java.util.List;
import java.util.Optional;

/**
 * A function to minimise, in two parts: outputs, which are costly and are computed for a block of points at once, and a
 * cheap loss of those outputs. The loss is on the scale of a negative log-likelihood, on which 0.5 is one standard error.
 */
public interface Objective {
    /**
     * A loss and its quadratic model in the outputs.
     *
     * @param value infinite, or NaN, where the outputs are impossible
     * @param slopes its derivative by each output
     * @param weights for each output, the square root of a curvature that stands for its second derivative
     */
    @SuppressWarnings("ArrayRecordComponent") // Losses are never compared.
    record Loss(double value, double[] slopes, double[] weights) {}

    /** The outputs at each point; empty where they cannot be computed. Those of a point depend on it alone. */
    List<Optional<double[]>> outputs(List<double[]> points);

    Loss loss(double[] outputs);

    /** The loss alone, which may be cheaper. */
    default double value(double[] outputs) {
        return loss(outputs).value();
    }

    /** The loss at each point, which is infinite where there is none. */
    default double[] values(List<double[]> points) {
        return outputs(points).stream()
                .mapToDouble(outputs ->
                        outputs.map(this::value).filter(Double::isFinite).orElse(Double.POSITIVE_INFINITY))
                .toArray();
    }
}
