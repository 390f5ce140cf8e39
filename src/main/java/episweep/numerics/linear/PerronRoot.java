package episweep.numerics.linear;

import java.util.Arrays;

/**
 * The rightmost eigenvalue of an irreducible matrix that has no negative entry off its diagonal. It is real, and for any
 * positive x it lies between the least and the greatest (A·x)ᵢ/xᵢ (Collatz and Wielandt). Noda's iteration closes that
 * bracket by inverse iteration, shifted to the bracket's upper end. There σ − A is an M-matrix, so its elimination needs
 * no exchanges, keeps the zeros of a sparse matrix, and keeps x positive.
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

    /** For each row of the factors, its first and last column that is not 0. */
    private final int[] first;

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
        for (int i = 0; i < order; i++) {
            image[i] = dot(matrix, i * order, vector, 0, order);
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
        for (int i = 0; i < order; i++) {
            image[i] = vector[i] - dot(factors[i], 0, image, first[i], i);
        }
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = order - 1; i >= 0; i--) {
            image[i] = (image[i] - dot(factors[i], 0, image, i + 1, last[i] + 1)) / factors[i][i];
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

    /** Factors σ − A row by row. False if a pivot is not positive. */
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
                    double multiple = row[k] / pivotRow[k];
                    row[k] = multiple;
                    first[i] = Math.min(first[i], k);
                    for (int j = k + 1; j <= last[k]; j++) {
                        row[j] -= multiple * pivotRow[j];
                    }
                }
            }
            if (!(row[i] > 0)) {
                return false;
            }
            last[i] = order - 1;
            while (row[last[i]] == 0) {
                last[i]--;
            }
        }
        return true;
    }

    /** Σ a[offset + j]·x[j] for from ≤ j &lt; to, in four sums that do not wait for each other. */
    private static double dot(double[] a, int offset, double[] x, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int j = from;
        for (; j + 3 < to; j += 4) {
            s0 += a[offset + j] * x[j];
            s1 += a[offset + j + 1] * x[j + 1];
            s2 += a[offset + j + 2] * x[j + 2];
            s3 += a[offset + j + 3] * x[j + 3];
        }
        for (; j < to; j++) {
            s0 += a[offset + j] * x[j];
        }
        return (s0 + s1) + (s2 + s3);
    }
}
