package episweep.epidemics.dynamics;

import java.util.Arrays;

/** Solves with the matrix V of transitions. People move between few compartments, so its factors are nearly all zeros. */
final class SojournTimes {
    /** A pivot this small beside its diagonal entry is rounding error. */
    private static final double LOST_PIVOT = 0x1p-48;

    private final double[] matrix;

    /** The first and the last column of each row that may not be 0. */
    private final int[] first;

    private final int[] last;

    /** The entries of the factors that are not 0, row by row, and where in these lists each row and its diagonal are. */
    private final double[] factors;

    private final int[] columns;
    private final int[] rowStarts;
    private final int[] diagonals;
    private int n;

    /** Room for matrices of up to this order. */
    SojournTimes(int capacity) {
        matrix = new double[capacity * capacity];
        first = new int[capacity];
        last = new int[capacity];
        factors = new double[capacity * capacity];
        columns = new int[capacity * capacity];
        rowStarts = new int[capacity + 1];
        diagonals = new int[capacity];
    }

    /** Starts a matrix of zeros. */
    void clear(int order) {
        n = order;
        Arrays.fill(matrix, 0, n * n, 0);
        for (int i = 0; i < n; i++) {
            first[i] = i;
            last[i] = i;
        }
    }

    void set(int row, int column, double value) {
        matrix[row * n + column] = value;
        first[row] = Math.min(first[row], column);
        last[row] = Math.max(last[row], column);
    }

    /** Elimination without exchanges, row by row. V is an M-matrix exactly if all its pivots are positive. */
    boolean factor() {
        int count = 0;
        for (int i = 0; i < n; i++) {
            int row = i * n;
            double diagonal = matrix[row + i];
            rowStarts[i] = count;
            for (int j = first[i]; j <= last[i]; j++) {
                if (matrix[row + j] != 0) {
                    diagonals[i] = j == i ? count : diagonals[i];
                    columns[count] = j;
                    factors[count++] = j < i ? eliminate(i, j) : matrix[row + j];
                }
            }
            rowStarts[i + 1] = count;
            if (!(matrix[row + i] > LOST_PIVOT * Math.abs(diagonal))) {
                return false;
            }
        }
        return true;
    }

    /** Takes from a row the multiple of an earlier one that clears that one's column, and returns the multiple. */
    private double eliminate(int row, int pivot) {
        double multiple = matrix[row * n + pivot] / factors[diagonals[pivot]];
        for (int k = diagonals[pivot] + 1; k < rowStarts[pivot + 1]; k++) {
            matrix[row * n + columns[k]] -= multiple * factors[k];
        }
        last[row] = Math.max(last[row], last[pivot]);
        return multiple;
    }

    /** Writes the time that one case which enters a compartment spends in each. */
    void after(int entry, double[] times) {
        Arrays.fill(times, 0);
        times[entry] = 1;
        for (int i = entry + 1; i < n; i++) {
            times[i] = less(0, rowStarts[i], diagonals[i], times);
        }
        for (int i = n - 1; i >= 0; i--) {
            double rest = less(times[i], diagonals[i] + 1, rowStarts[i + 1], times);
            times[i] = rest == 0 ? 0 : rest / factors[diagonals[i]];
        }
    }

    private double less(double value, int from, int to, double[] times) {
        double rest = value;
        for (int k = from; k < to; k++) {
            rest -= factors[k] * times[columns[k]];
        }
        return rest;
    }
}
