package episweep.numerics.linear;

import java.util.BitSet;

/** Sums over arrays, and sets of their indices. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** The sum of the absolute values of the chosen entries. */
    public static double norm(double[] values, int[] chosen) {
        double sum = 0;
        for (int i : chosen) {
            sum += Math.abs(values[i]);
        }
        return sum;
    }

    public static boolean hasNaN(double[] values) {
        for (double value : values) {
            if (Double.isNaN(value)) {
                return true;
            }
        }
        return false;
    }

    /** The members of a set, ascending. */
    public static int[] indices(BitSet set) {
        int[] indices = new int[set.cardinality()];
        for (int k = 0, i = set.nextSetBit(0); i >= 0; i = set.nextSetBit(i + 1)) {
            indices[k++] = i;
        }
        return indices;
    }

    public static BitSet setOf(int... indices) {
        BitSet set = new BitSet();
        for (int index : indices) {
            set.set(index);
        }
        return set;
    }
}
