package episweep.numerics.optimize;

import java.util.Arrays;

/** Minimises gᵀd + ½·dᵀAd over a box around 0. If A is indefinite, it finds a local minimum that lies downhill. */
public final class BoxQuadratic {
    private static final int ROUNDS = 12;

    /** A pivot this small beside its diagonal entry is rounding error. */
    private static final double LOST = 1e-13;

    public final double[][] matrix;
    public final double[] gradient;
    public final double[] low;
    public final double[] high;
    public final double[] minimum;

    private final int size;
    private final boolean[] free;
    private final double[][] cholesky;
    private final double[] direction;

    public BoxQuadratic(int size) {
        this.size = size;
        matrix = new double[size][size];
        gradient = new double[size];
        low = new double[size];
        high = new double[size];
        minimum = new double[size];
        free = new boolean[size];
        cholesky = new double[size][size];
        direction = new double[size];
    }

    /** The most that slope·d + ½·curvature·d² falls below 0 for d between the bounds. */
    public static double fall(double slope, double curvature, double low, double high) {
        double d = downhill(0, slope, curvature, low, high);
        return -d * (slope + curvature * d / 2);
    }

    /** Sweeps over the coordinates to find which are at their bounds, with Newton's step in the others. */
    public void solve() {
        Arrays.fill(minimum, 0);
        for (int round = 0; round < ROUNDS; round++) {
            for (int j = 0; j < size; j++) {
                minimum[j] = downhill(minimum[j], slope(j), matrix[j][j], low[j], high[j]);
            }
            factor();
            if (newtonStep() && boundsHold()) {
                return;
            }
        }
        factor();
    }

    /** Replaces a change of the gradient by the change of the minimum, in which bounded coordinates stay put. */
    public void respond(double[] change) {
        for (int j = 0; j < size; j++) {
            double sum = -change[j];
            for (int r = 0; r < j; r++) {
                sum -= cholesky[j][r] * change[r];
            }
            change[j] = free[j] ? sum * cholesky[j][j] : 0;
        }
        for (int j = size - 1; j >= 0; j--) {
            double sum = change[j];
            for (int r = j + 1; r < size; r++) {
                sum -= cholesky[r][j] * change[r];
            }
            change[j] = free[j] ? sum * cholesky[j][j] : 0;
        }
    }

    private static double downhill(double from, double slope, double curvature, double low, double high) {
        if (curvature > 0) {
            double vertex = from - slope / curvature;
            return vertex < low ? low : vertex > high ? high : vertex;
        }
        if (slope == 0) {
            return curvature == 0 ? from : high - from > from - low ? high : low;
        }
        return slope > 0 ? low : high;
    }

    private double slope(int j) {
        double sum = gradient[j];
        for (int r = 0; r < size; r++) {
            sum += matrix[j][r] * minimum[r];
        }
        return sum;
    }

    /** Factors the block of the free coordinates, keeping the diagonal inverted. */
    private void factor() {
        for (int j = 0; j < size; j++) {
            double[] line = cholesky[j];
            double pivot = matrix[j][j];
            for (int r = 0; r < j; r++) {
                double sum = matrix[j][r];
                for (int q = 0; q < r; q++) {
                    sum -= line[q] * cholesky[r][q];
                }
                line[r] = sum * cholesky[r][r];
                pivot -= line[r] * line[r];
            }
            free[j] = minimum[j] > low[j] && minimum[j] < high[j] && pivot > LOST * Math.abs(matrix[j][j]);
            line[j] = free[j] ? 1 / Math.sqrt(pivot) : 0;
        }
    }

    /** False if a bound cut the step short. */
    private boolean newtonStep() {
        for (int j = 0; j < size; j++) {
            direction[j] = slope(j);
        }
        respond(direction);
        double share = 1;
        for (int j = 0; j < size; j++) {
            double room = (direction[j] > 0 ? high[j] : low[j]) - minimum[j];
            if (Math.abs(share * direction[j]) > Math.abs(room)) {
                share = room / direction[j];
            }
        }
        for (int j = 0; j < size; j++) {
            minimum[j] += share * direction[j];
        }
        return share == 1;
    }

    private boolean boundsHold() {
        for (int j = 0; j < size; j++) {
            if (!free[j] && (slope(j) > 0 ? minimum[j] > low[j] : slope(j) < 0 && minimum[j] < high[j])) {
                return false;
            }
        }
        return true;
    }
}
