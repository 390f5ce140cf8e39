package episweep.numerics.linear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The eigenvalues of a real matrix, each with the error that rounding may have given it. The matrix is split into its
 * irreducible blocks first, which makes a chain of equal stages exact where it would be a defective eigenvalue.
 */
public final class Eigenvalues {
    /** QR iteration gives the exact eigenvalues of a matrix that differs by this share of the given one's norm. */
    private static final double BACKWARD_ERROR = 0x1p-50;

    /** Below this order, QR iteration finds all the eigenvalues as fast as Noda's finds one. */
    private static final int LEAST_FOR_PERRON = 7;

    private final FrancisQr francis;
    private final PerronRoot perron;
    private final double[] real;
    private final double[] imaginary;
    private final double[] doubt;
    private int count;

    private final boolean[] pattern;
    private int patternOrder = -1;
    private int[][] blocks = new int[0][];

    /** Room for matrices of up to this order. */
    public Eigenvalues(int capacity) {
        francis = new FrancisQr(capacity);
        perron = new PerronRoot(capacity < LEAST_FOR_PERRON ? 0 : capacity);
        real = new double[capacity];
        imaginary = new double[capacity];
        doubt = new double[capacity];
        pattern = new boolean[capacity * capacity];
    }

    /**
     * Finds the eigenvalues of a principal submatrix. False if it is not finite or the iteration did not converge.
     *
     * @param matrix row after row, {@code stride} entries to the row
     * @param chosen the rows and columns to take
     */
    public boolean compute(double[] matrix, int stride, int[] chosen) {
        return compute(matrix, stride, chosen, true, Double.NaN);
    }

    /**
     * The same, but a block with no negative entry off its diagonal may give its rightmost eigenvalue alone. If its
     * diagonal has none either, that is also its largest.
     *
     * @param threshold if this is a number, such an eigenvalue is only sure to be on the right side of it
     */
    public boolean computeRightmost(double[] matrix, int stride, int[] chosen, double threshold) {
        return compute(matrix, stride, chosen, false, threshold);
    }

    private boolean compute(double[] matrix, int stride, int[] chosen, boolean all, double threshold) {
        split(matrix, stride, chosen);
        count = 0;
        for (int[] block : blocks) {
            double[] entries = francis.matrix();
            int n = block.length;
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    entries[i * n + j] = matrix[chosen[block[i]] * stride + chosen[block[j]]];
                }
            }
            double root = all || n < LEAST_FOR_PERRON ? Double.NaN : perron.of(entries, n, threshold);
            if (Double.isFinite(root)) {
                real[count] = root;
                imaginary[count] = 0;
                doubt[count++] = n * PerronRoot.CLOSED * perron.scale();
                continue;
            }
            double norm = francis.eigenvalues(n, real, imaginary, count);
            if (!Double.isFinite(norm)) {
                return false;
            }
            for (int i = 0; i < n; i++) {
                doubt[count++] = BACKWARD_ERROR * norm;
            }
        }
        return true;
    }

    public int count() {
        return count;
    }

    public double real(int index) {
        return real[index];
    }

    public double imaginary(int index) {
        return imaginary[index];
    }

    /** A real part within this of zero has no certain sign. */
    public double doubt(int index) {
        return doubt[index];
    }

    public double modulus(int index) {
        return imaginary[index] == 0 ? Math.abs(real[index]) : StrictMath.hypot(real[index], imaginary[index]);
    }

    /** The index of the largest real part, or -1 if there is no eigenvalue. */
    public int leading() {
        int best = -1;
        for (int i = 0; i < count; i++) {
            if (best < 0 || real[i] > real[best]) {
                best = i;
            }
        }
        return best;
    }

    public double spectralRadius() {
        double radius = 0;
        for (int i = 0; i < count; i++) {
            radius = Math.max(radius, modulus(i));
        }
        return radius;
    }

    /** Forgets the eigenvalues nearest to zero: those that are known to be zero exactly. */
    public void dropZeros(int zeros) {
        for (int k = 0; k < zeros && count > 0; k++) {
            int least = 0;
            for (int i = 1; i < count; i++) {
                if (Math.abs(real[i]) + Math.abs(imaginary[i]) < Math.abs(real[least]) + Math.abs(imaginary[least])) {
                    least = i;
                }
            }
            count--;
            real[least] = real[count];
            imaginary[least] = imaginary[count];
            doubt[least] = doubt[count];
        }
    }

    /** The blocks depend on the zeros alone, so they are kept while the next matrix has the same zeros. */
    private void split(double[] matrix, int stride, int[] chosen) {
        int n = chosen.length;
        boolean same = n == patternOrder;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                boolean edge = matrix[chosen[i] * stride + chosen[j]] != 0;
                same &= pattern[i * n + j] == edge;
                pattern[i * n + j] = edge;
            }
        }
        if (!same) {
            List<BitSet> edges = new ArrayList<>();
            for (int i = 0; i < n; i++) {
                BitSet row = new BitSet(n);
                for (int j = 0; j < n; j++) {
                    row.set(j, pattern[i * n + j]);
                }
                edges.add(row);
            }
            patternOrder = n;
            blocks = StrongComponents.of(edges).toArray(int[][]::new);
        }
    }
}
