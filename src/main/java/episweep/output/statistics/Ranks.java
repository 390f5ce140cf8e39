package episweep.output.statistics;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Average ranks, doubled and centred so that they are whole numbers that sum to 0. Commons Math's ranking makes an
 * object of each value and would take ten times the memory.
 */
final class Ranks {
    private Ranks() {}

    /** Values within the relative {@code tolerance} of the least of their group are tied. */
    static int[] of(double[] values, double tolerance) {
        int n = values.length;
        int[] order = order(values);
        int[] ranks = new int[n];
        int start = 0;
        while (start < n) {
            int end = start + 1;
            while (end < n && DescriptiveStatistics.tied(values[order[start]], values[order[end]], tolerance)) {
                end++;
            }
            for (int i = start; i < end; i++) {
                ranks[order[i]] = start + (end - n);
            }
            start = end;
        }
        return ranks;
    }

    /**
     * The positions of the values from least to greatest. Java sorts only bare numbers quickly, so a position rides in
     * the low half of a long: first under the high half of its value, then, where those agree, under the low half. For
     * a million values this takes a third of the time of sorting them and looking each one up.
     */
    private static int[] order(double[] values) {
        long[] keys = new long[values.length];
        Arrays.setAll(keys, i -> (orderedBits(values[i]) >> 32 << 32) | i);
        Arrays.sort(keys);
        int start = 0;
        while (start < keys.length) {
            int end = start + 1;
            while (end < keys.length && keys[end] >> 32 == keys[start] >> 32) {
                end++;
            }
            if (end - start > 1) {
                for (int i = start; i < end; i++) {
                    int position = (int) keys[i];
                    keys[i] = ((orderedBits(values[position]) << 32) ^ Long.MIN_VALUE) | position;
                }
                Arrays.sort(keys, start, end);
            }
            start = end;
        }
        int[] order = new int[keys.length];
        Arrays.setAll(order, i -> (int) keys[i]);
        return order;
    }

    private static long orderedBits(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    /** The ranks of some of the values among themselves, found by counting instead of sorting again. */
    static int[] among(int[] ranks, int[] positions) {
        int n = ranks.length;
        // Ranks differ by at least 2, so halving them keeps them apart.
        int[] below = new int[n + 1];
        for (int position : positions) {
            below[(ranks[position] + n) / 2 + 1]++;
        }
        for (int i = 0; i < n; i++) {
            below[i + 1] += below[i];
        }
        int[] among = new int[positions.length];
        for (int i = 0; i < positions.length; i++) {
            int slot = (ranks[positions[i]] + n) / 2;
            among[i] = below[slot] + below[slot + 1] - positions.length;
        }
        return among;
    }

    /** The inner products of all pairs of columns. No more than {@code held} are kept; the rest are ranked again. */
    static double[][] products(int count, IntFunction<int[]> columns, int held) {
        double[][] products = new double[count][count];
        for (int first = 0; first < count; first += held) {
            int[][] kept = new int[Math.min(held, count - first)][];
            for (int j = first; j < count; j++) {
                int[] column = columns.apply(j);
                if (j - first < kept.length) {
                    kept[j - first] = column;
                }
                for (int i = first; i <= j && i - first < kept.length; i++) {
                    products[i][j] = product(kept[i - first], column);
                    products[j][i] = products[i][j];
                }
            }
        }
        return products;
    }

    private static double product(int[] x, int[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += (double) x[i] * y[i];
        }
        return sum;
    }
}
