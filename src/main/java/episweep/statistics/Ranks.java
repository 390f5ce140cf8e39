package episweep.statistics;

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
        double[] tops = values.clone();
        Arrays.sort(tops);
        int[] groupRanks = new int[n];
        int groups = 0;
        int start = 0;
        while (start < n) {
            int end = start + 1;
            while (end < n && Summary.tied(tops[start], tops[end], tolerance)) {
                end++;
            }
            groupRanks[groups] = start + (end - n);
            tops[groups++] = tops[end - 1];
            start = end;
        }
        int[] ranks = new int[n];
        for (int i = 0; i < n; i++) {
            int found = Arrays.binarySearch(tops, 0, groups, values[i]);
            ranks[i] = groupRanks[found < 0 ? -found - 1 : found];
        }
        return ranks;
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
