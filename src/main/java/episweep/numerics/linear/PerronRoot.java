package episweep.numerics.linear;

import java.util.Arrays;

/**
 * The rightmost eigenvalue of an irreducible matrix that has no negative entry off its diagonal. It is real, and for any
 * positive x it lies between the least and the greatest (A·x)ᵢ/xᵢ (Collatz and Wielandt). Noda's iteration closes that
 * bracket by inverse iteration, shifted to the bracket's upper end. There σ − A is an M-matrix, so its elimination needs
 * no exchanges, keeps the zeros of a sparse matrix, and keeps x positive. It works on the transpose, which has the same
 * root, because that adds whole rows to a vector and no sum waits for the one before.
 */
final class PerronRoot {
    /** The bracket is closed at this share of the {@link #scale}, which is a few roundings. */
    static final double CLOSED = 0x1p-50;

    /** The shift stays this share of the scale above the bracket, so that no pivot is lost in rounding. */
    private static final double MARGIN = 0x1p-30;

    /** An elimination is kept for as long as each solution narrows the bracket to this share. */
    private static final double FAST_ENOUGH = 0.1;

    /** Plain multiplications are cheap, and bring the first shift close enough to save an elimination or two. */
    private static final int POWER_STEPS = 6;

    /** Only two roots that all but coincide need more. */
    private static final int MOST_SOLUTIONS = 60;

    private final double[][] factors;

    /** For each row of the factors, the columns that are not 0: the first, the first above the diagonal, and the last. */
    private final int[] first;

    private final int[] firstAbove;
    private final int[] last;
    private final double[] vector;
    private final double[] image;
    private int order;
    private double largestDiagonal;
    private double low;
    private double high;

    /** Room for matrices of up to this order. */
    PerronRoot(int capacity) {
        factors = new double[capacity][capacity];
        first = new int[capacity];
        firstAbove = new int[capacity];
        last = new int[capacity];
        vector = new double[capacity];
        image = new double[capacity];
    }

    /** The size to which the last root's rounding error is in proportion. */
    double scale() {
        return Math.abs(high) + largestDiagonal;
    }

    /**
     * The root of an n by n matrix. It is NaN if the matrix is not of this kind, or the bracket does not close.
     *
     * @param threshold if this is a number, any answer on the same side of it as the root will do
     */
    double of(double[] matrix, int n, double threshold) {
        order = n;
        if (!isMetzler(matrix)) {
            return Double.NaN;
        }
        Arrays.fill(vector, 1);
        low = Double.NEGATIVE_INFINITY;
        high = Double.POSITIVE_INFINITY;
        for (int step = 0; step < POWER_STEPS && !isKnown(threshold); step++) {
            multiply(matrix);
        }
        double shift = Double.NaN;
        for (int step = 0; step < MOST_SOLUTIONS && !isKnown(threshold); step++) {
            double width = high - low;
            if (Double.isNaN(shift)) {
                shift = high + MARGIN * scale();
                if (!eliminate(matrix, shift)) {
                    return Double.NaN;
                }
            }
            solve(shift);
            shift = high - low <= FAST_ENOUGH * width ? shift : Double.NaN;
        }
        return isKnown(threshold) ? low + (high - low) / 2 : Double.NaN;
    }

    private boolean isKnown(double threshold) {
        return Double.isFinite(high - low) && (high - low <= CLOSED * scale() || low > threshold || high < threshold);
    }

    private boolean isMetzler(double[] matrix) {
        largestDiagonal = 0;
        for (int i = 0; i < order; i++) {
            largestDiagonal = Math.max(largestDiagonal, Math.abs(matrix[i * order + i]));
            for (int j = 0; j < order; j++) {
                if (matrix[i * order + j] < 0 && i != j) {
                    return false;
                }
            }
        }
        return true;
    }

    /** A step of power iteration on A + d, where d makes the diagonal non-negative. */
    private void multiply(double[] matrix) {
        double lift = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        Arrays.fill(image, 0, order, 0);
        for (int i = 0; i < order; i++) {
            add(vector[i], matrix, i * order, image, 0, order);
        }
        for (int i = 0; i < order; i++) {
            least = Math.min(least, image[i] / vector[i]);
            most = Math.max(most, image[i] / vector[i]);
            lift = Math.max(lift, -matrix[i * order + i]);
        }
        for (int i = 0; i < order; i++) {
            image[i] += lift * vector[i];
        }
        accept(least, most);
    }

    /** A step of inverse iteration. With (σ − A)·y = x, the ratio (A·y)ᵢ/yᵢ is σ − xᵢ/yᵢ. */
    private void solve(double shift) {
        System.arraycopy(vector, 0, image, 0, order);
        for (int i = 0; i < order; i++) {
            image[i] *= factors[i][i];
            add(-image[i], factors[i], 0, image, firstAbove[i], last[i] + 1);
        }
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = order - 1; i >= 0; i--) {
            add(-image[i], factors[i], 0, image, first[i], i);
            double ratio = shift - vector[i] / image[i];
            least = ratio < least ? ratio : least;
            most = ratio > most ? ratio : most;
        }
        accept(least, most);
    }

    /** Takes the image as the next vector, with its bracket. One that is not positive throughout bounds nothing. */
    private void accept(double least, double most) {
        double sum = 0;
        boolean positive = true;
        for (int i = 0; i < order; i++) {
            sum += image[i];
        }
        double factor = 1 / sum;
        for (int i = 0; i < order; i++) {
            vector[i] = image[i] * factor;
            positive &= vector[i] >= Double.MIN_NORMAL;
        }
        low = positive ? least : Double.NaN;
        high = positive ? most : Double.NaN;
        if (!positive) {
            Arrays.fill(vector, Double.NaN);
        }
    }

    /** Factors σ − A row by row, and keeps the reciprocals of the pivots. False if a pivot is not positive. */
    private boolean eliminate(double[] matrix, double shift) {
        for (int i = 0; i < order; i++) {
            double[] row = factors[i];
            for (int j = 0; j < order; j++) {
                row[j] = -matrix[i * order + j];
            }
            row[i] += shift;
            first[i] = i;
            for (int k = 0; k < i; k++) {
                if (row[k] != 0) {
                    double[] pivotRow = factors[k];
                    double multiple = row[k] * pivotRow[k];
                    row[k] = multiple;
                    first[i] = Math.min(first[i], k);
                    add(-multiple, pivotRow, 0, row, firstAbove[k], last[k] + 1);
                }
            }
            if (!(row[i] > 0)) {
                return false;
            }
            last[i] = order - 1;
            while (row[last[i]] == 0) {
                last[i]--;
            }
            firstAbove[i] = i + 1;
            while (firstAbove[i] < last[i] && row[firstAbove[i]] == 0) {
                firstAbove[i]++;
            }
            row[i] = 1 / row[i];
        }
        return true;
    }

    /** Adds multiple·a[offset + j] to y[j] for from ≤ j &lt; to. */
    private static void add(double multiple, double[] a, int offset, double[] y, int from, int to) {
        for (int j = from; j < to; j++) {
            y[j] = Math.fma(multiple, a[offset + j], y[j]);
        }
    }
}
