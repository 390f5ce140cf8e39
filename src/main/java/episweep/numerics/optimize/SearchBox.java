package episweep.numerics.optimize;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Bounds, and the coordinates in which they are searched. A step of 1 in any coordinate is a large one. Values that
 * cannot be negative are searched in logarithms, since their order of magnitude is unknown and products become sums.
 */
public final class SearchBox {
    /** Above a lower bound of 0, the scale is logarithmic down to this share of the upper bound, and linear below. */
    private static final double FINEST_SHARE = 1e-5;

    /** How long the side is of a value that may be negative. */
    private static final double LINEAR_SIDE = 4;

    private final double[] least;
    private final double[] most;

    /** A logarithmic coordinate is log(value + shift). */
    private final double[] shift;

    private final double[] low;
    private final double[] high;

    /** Each bound is finite, and the lower is below the upper. */
    public SearchBox(double[] least, double[] most) {
        this.least = least.clone();
        this.most = most.clone();
        shift = new double[least.length];
        Arrays.setAll(shift, j -> least[j] == 0 ? FINEST_SHARE * most[j] : 0);
        low = coordinates(least);
        high = coordinates(most);
    }

    public int size() {
        return least.length;
    }

    /** The lowest coordinate. */
    public double low(int axis) {
        return low[axis];
    }

    public double high(int axis) {
        return high[axis];
    }

    public boolean contains(double[] point) {
        for (int j = 0; j < point.length; j++) {
            if (!(point[j] >= low[j] && point[j] <= high[j])) {
                return false;
            }
        }
        return true;
    }

    /** The nearest point of the box. */
    public double[] clamp(double[] point) {
        double[] inside = new double[point.length];
        Arrays.setAll(inside, j -> Math.max(low[j], Math.min(high[j], point[j])));
        return inside;
    }

    public double[] coordinates(double[] values) {
        double[] point = new double[values.length];
        Arrays.setAll(point, j -> coordinate(j, values[j]));
        return point;
    }

    private double coordinate(int axis, double value) {
        return isLinear(axis)
                ? LINEAR_SIDE * (value - least[axis]) / (most[axis] - least[axis])
                : StrictMath.log(value + shift[axis]);
    }

    /** The value at a coordinate. At the end of a side it is exactly the bound. */
    public double value(int axis, double coordinate) {
        if (coordinate <= low[axis] || coordinate >= high[axis]) {
            return coordinate <= low[axis] ? least[axis] : most[axis];
        }
        double value = isLinear(axis)
                ? least[axis] + coordinate / LINEAR_SIDE * (most[axis] - least[axis])
                : StrictMath.exp(coordinate) - shift[axis];
        return Math.max(least[axis], Math.min(most[axis], value));
    }

    public double[] values(double[] point) {
        double[] values = new double[point.length];
        Arrays.setAll(values, j -> value(j, point[j]));
        return values;
    }

    public List<double[]> values(List<double[]> points) {
        return points.stream().map(this::values).toList();
    }

    /** Up to a constant, the logarithm of the density in these coordinates of values that are uniform in the box. */
    public double logUniformDensity(double[] point) {
        double sum = 0;
        for (int j = 0; j < point.length; j++) {
            sum += isLinear(j) ? 0 : point[j];
        }
        return sum;
    }

    /**
     * A random point. A bound of 0 tells nothing of a value's order of magnitude, so half of the time that value is
     * uniform, and not its logarithm.
     */
    public double[] draw(Random random) {
        double[] point = new double[size()];
        for (int j = 0; j < point.length; j++) {
            double share = random.nextDouble();
            point[j] = least[j] == 0 && random.nextBoolean()
                    ? coordinate(j, share * most[j])
                    : low[j] + share * (high[j] - low[j]);
        }
        return point;
    }

    private boolean isLinear(int axis) {
        return least[axis] < 0;
    }
}
