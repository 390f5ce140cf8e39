package episweep.numerics.linear;

/** Gaussian elimination with scaled partial pivoting, on a matrix stored row after row. */
public final class Lu {
    /** A pivot this small beside the terms that made it is rounding error. */
    private static final double LOST = 0x1p-48;

    private final double[] a;
    private final double[] made;
    private final double[] rowScale;
    private final int[] swaps;
    private int n;

    /** Room for matrices of up to this order. */
    public Lu(int capacity) {
        a = new double[capacity * capacity];
        made = new double[capacity * capacity];
        rowScale = new double[capacity];
        swaps = new int[capacity];
    }

    /** Where to write the matrix before {@link #factor}: entry (i, j) at {@code i * order + j}. */
    public double[] matrix() {
        return a;
    }

    /** Factors the matrix in place. False if it is singular to working precision, or not finite. */
    public boolean factor(int order) {
        n = order;
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (int at = i * n; at < i * n + n; at++) {
                made[at] = Math.abs(a[at]);
                sum += made[at];
            }
            if (!(sum > 0 && sum < Double.POSITIVE_INFINITY)) {
                return false;
            }
            rowScale[i] = 1 / sum;
        }
        for (int k = 0; k < n; k++) {
            if (!pivot(k)) {
                return false;
            }
            double inverse = 1 / a[k * n + k];
            for (int i = k + 1; i < n; i++) {
                if (a[i * n + k] != 0) {
                    double factor = a[i * n + k] * inverse;
                    a[i * n + k] = factor;
                    for (int j = k + 1; j < n; j++) {
                        double product = factor * a[k * n + j];
                        a[i * n + j] -= product;
                        made[i * n + j] += Math.abs(product);
                    }
                }
            }
        }
        return true;
    }

    /** Replaces the right-hand side by the solution. */
    public void solve(double[] b) {
        for (int i = 0; i < n; i++) {
            double sum = b[swaps[i]];
            b[swaps[i]] = b[i];
            for (int j = 0; j < i; j++) {
                sum -= a[i * n + j] * b[j];
            }
            b[i] = sum;
        }
        for (int i = n - 1; i >= 0; i--) {
            double sum = b[i];
            for (int j = i + 1; j < n; j++) {
                sum -= a[i * n + j] * b[j];
            }
            b[i] = sum / a[i * n + i];
        }
    }

    /** The sign of the determinant of the matrix that was factored. */
    public int determinantSign() {
        int sign = 1;
        for (int k = 0; k < n; k++) {
            sign *= (a[k * n + k] < 0) == (swaps[k] == k) ? -1 : 1;
        }
        return sign;
    }

    private boolean pivot(int k) {
        int best = -1;
        double largest = 0;
        for (int i = k; i < n; i++) {
            double size = Math.abs(a[i * n + k]);
            if (size > LOST * made[i * n + k] && size * rowScale[i] > largest) {
                largest = size * rowScale[i];
                best = i;
            }
        }
        if (best < 0) {
            return false;
        }
        swaps[k] = best;
        if (best != k) {
            swap(rowScale, k, best);
            for (int j = 0; j < n; j++) {
                swap(a, k * n + j, best * n + j);
                swap(made, k * n + j, best * n + j);
            }
        }
        return true;
    }

    private static void swap(double[] values, int i, int j) {
        double kept = values[i];
        values[i] = values[j];
        values[j] = kept;
    }
}
