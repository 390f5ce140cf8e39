package episweep.numerics.linear;

/**
 * Balancing, reduction to Hessenberg form, and Francis's double-shift QR iteration (Golub and Van Loan, Matrix
 * Computations, 7.4 and 7.5).
 *
 * <p>Commons Math does not balance, which loses the eigenvalues of a model in head counts, and allocates for every
 * matrix.
 */
final class FrancisQr {
    private static final double EPSILON = 0x1p-52;
    private static final int SWEEPS_FOR_ONE_EIGENVALUE = 300;

    private final double[] a;
    private int n;

    FrancisQr(int capacity) {
        a = new double[capacity * capacity];
    }

    /** Where to write the matrix, row after row. */
    double[] matrix() {
        return a;
    }

    /** Writes the eigenvalues from {@code offset} on. Returns the balanced matrix's norm, or NaN if it failed. */
    double eigenvalues(int order, double[] real, double[] imaginary, int offset) {
        n = order;
        if (!Double.isFinite(norm())) {
            return Double.NaN;
        }
        balance();
        double norm = norm();
        hessenberg();
        int high = n - 1;
        int sweeps = 0;
        while (high >= 0) {
            int low = deflate(high, norm);
            if (low == high) {
                real[offset + high] = a[high * n + high];
                imaginary[offset + high] = 0;
            } else if (low == high - 1) {
                pair(low, real, imaginary, offset + low);
            } else if (++sweeps > SWEEPS_FOR_ONE_EIGENVALUE) {
                return Double.NaN;
            } else {
                sweep(low, high, sweeps % 10 == 0);
                continue;
            }
            high = low - 1;
            sweeps = 0;
        }
        return norm;
    }

    private double norm() {
        double sum = 0;
        for (int i = 0; i < n * n; i++) {
            sum += Math.abs(a[i]);
        }
        return sum;
    }

    /** Scales rows and columns by powers of two, which is exact, until each pair is of a like size. */
    private void balance() {
        boolean changed = n > 1;
        for (int pass = 0; changed && pass < 100; pass++) {
            changed = false;
            for (int i = 0; i < n; i++) {
                double row = 0;
                double column = 0;
                for (int j = 0; j < n; j++) {
                    if (j != i) {
                        row += Math.abs(a[i * n + j]);
                        column += Math.abs(a[j * n + i]);
                    }
                }
                if (row > 0 && column > 0 && (row > 8 * column || column > 8 * row)) {
                    int power = (Math.getExponent(row) - Math.getExponent(column)) / 2;
                    double up = Double.longBitsToDouble((1023L + power) << 52);
                    double down = 1 / up;
                    double diagonal = a[i * n + i];
                    for (int j = 0; j < n; j++) {
                        a[i * n + j] *= down;
                        a[j * n + i] *= up;
                    }
                    a[i * n + i] = diagonal;
                    changed = true;
                }
            }
        }
    }

    /** By elimination with pivoting, which is half the work of reflections and skips a model's many zeros. */
    private void hessenberg() {
        for (int k = 1; k < n - 1; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(a[i * n + k - 1]) > Math.abs(a[pivot * n + k - 1])) {
                    pivot = i;
                }
            }
            if (pivot != k) {
                exchange(k, pivot);
            }
            for (int i = k + 1; i < n; i++) {
                if (a[i * n + k - 1] != 0) {
                    double factor = a[i * n + k - 1] / a[k * n + k - 1];
                    a[i * n + k - 1] = 0;
                    for (int j = k; j < n; j++) {
                        a[i * n + j] -= factor * a[k * n + j];
                    }
                    for (int j = 0; j < n; j++) {
                        a[j * n + k] += factor * a[j * n + i];
                    }
                }
            }
        }
    }

    private void exchange(int p, int q) {
        for (int j = 0; j < n; j++) {
            double kept = a[p * n + j];
            a[p * n + j] = a[q * n + j];
            a[q * n + j] = kept;
        }
        for (int j = 0; j < n; j++) {
            double kept = a[j * n + p];
            a[j * n + p] = a[j * n + q];
            a[j * n + q] = kept;
        }
    }

    /** The first row of the unreduced block that ends at {@code high}. */
    private int deflate(int high, double norm) {
        for (int k = high; k > 0; k--) {
            double beside = Math.abs(a[k * n + k]) + Math.abs(a[(k - 1) * n + k - 1]);
            if (Math.abs(a[k * n + k - 1]) <= EPSILON * (beside > EPSILON * norm ? beside : EPSILON * norm)) {
                a[k * n + k - 1] = 0;
                return k;
            }
        }
        return 0;
    }

    private void pair(int k, double[] real, double[] imaginary, int at) {
        double top = a[k * n + k];
        double bottom = a[(k + 1) * n + k + 1];
        double cross = a[k * n + k + 1] * a[(k + 1) * n + k];
        double half = (top - bottom) / 2;
        double discriminant = half * half + cross;
        double root = Math.sqrt(Math.abs(discriminant));
        if (discriminant < 0) {
            real[at] = (top + bottom) / 2;
            real[at + 1] = real[at];
            imaginary[at] = root;
            imaginary[at + 1] = -root;
        } else {
            // Each eigenvalue as a correction to its diagonal entry, so that a small one keeps its digits.
            double far = half + Math.copySign(root, half);
            double correction = far == 0 ? 0 : cross / far;
            real[at] = top + correction;
            real[at + 1] = bottom - correction;
            imaginary[at] = 0;
            imaginary[at + 1] = 0;
        }
    }

    private void sweep(int low, int high, boolean exceptional) {
        double last = a[high * n + high];
        double before = a[(high - 1) * n + high - 1];
        double cross = a[high * n + high - 1] * a[(high - 1) * n + high];
        if (exceptional) {
            double size = Math.abs(a[high * n + high - 1]) + Math.abs(a[(high - 1) * n + high - 2]);
            last += 0.75 * size;
            before = last;
            cross = -0.4375 * size * size;
        }
        double first = a[low * n + low];
        double below = a[(low + 1) * n + low];
        double x = (first - last) * (first - before) - cross + a[low * n + low + 1] * below;
        double y = below * ((a[(low + 1) * n + low + 1] - first) + (first - last) + (first - before));
        double z = below * a[(low + 2) * n + low + 1];
        for (int k = low; k < high; k++) {
            if (k > low) {
                x = a[k * n + k - 1];
                y = a[(k + 1) * n + k - 1];
                z = k + 2 <= high ? a[(k + 2) * n + k - 1] : 0;
            }
            reflect(k, low, high, x, y, z);
        }
    }

    /** Applies, on both sides, the reflection of rows k to k + 2 that turns (x, y, z) into a multiple of (1, 0, 0). */
    private void reflect(int k, int low, int high, double x, double y, double z) {
        double length = Math.copySign(Math.sqrt(x * x + y * y + z * z), x);
        if (length == 0) {
            return;
        }
        boolean three = k + 2 <= high;
        double head = x + length;
        double weight = head / length;
        double u = y / head;
        double v = z / head;
        int row = k * n;
        if (k > low) {
            a[row + k - 1] = -length;
            a[row + n + k - 1] = 0;
            if (three) {
                a[row + 2 * n + k - 1] = 0;
            }
        }
        int lastRow = Math.min(high, k + 3);
        if (three) {
            for (int at = row + k; at <= row + high; at++) {
                double along = weight * (a[at] + u * a[at + n] + v * a[at + 2 * n]);
                a[at] -= along;
                a[at + n] -= along * u;
                a[at + 2 * n] -= along * v;
            }
            for (int i = low, at = low * n + k; i <= lastRow; i++, at += n) {
                double along = weight * (a[at] + u * a[at + 1] + v * a[at + 2]);
                a[at] -= along;
                a[at + 1] -= along * u;
                a[at + 2] -= along * v;
            }
        } else {
            for (int at = row + k; at <= row + high; at++) {
                double along = weight * (a[at] + u * a[at + n]);
                a[at] -= along;
                a[at + n] -= along * u;
            }
            for (int i = low, at = low * n + k; i <= lastRow; i++, at += n) {
                double along = weight * (a[at] + u * a[at + 1]);
                a[at] -= along;
                a[at + 1] -= along * u;
            }
        }
    }
}
