package episweep.epidemics.dynamics;

import java.util.Arrays;
import java.util.List;

/** Rates and their Jacobian at one set of parameters. The arrays hold what was evaluated last. One thread uses it. */
public abstract class VectorField {
    /** A rate this small beside its terms is lost in their rounding. */
    public static final double AT_REST = 1e-12;

    public final int size;
    public final double[] rates;

    /** Row after row, with delayed values taken as present ones. */
    public final double[] jacobian;

    protected VectorField(int size) {
        this.size = size;
        rates = new double[size];
        jacobian = new double[size * size];
    }

    /** Fills {@link #rates}. */
    public abstract void evaluateRates(double[] state);

    /** Fills {@link #rates} and {@link #jacobian}. */
    public abstract void linearize(double[] state);

    /**
     * Copies the equilibrium equations of some compartments from the last linearization. A conserved total takes the
     * place of its keeper's equation, which would make the Jacobian singular.
     *
     * @param members ascending; only the first {@code count} are taken
     * @param reference a state at which the totals have the values to keep
     * @param matrix {@code members.length} entries to a row
     */
    public void copyEquations(
            int[] members,
            int count,
            List<ConservedTotal> totals,
            double[] state,
            double[] reference,
            double[] residual,
            double[] matrix) {
        int stride = members.length;
        for (int r = 0; r < count; r++) {
            int row = members[r] * size;
            for (int c = 0; c < count; c++) {
                matrix[r * stride + c] = jacobian[row + members[c]];
            }
            residual[r] = rates[members[r]];
        }
        for (int k = 0; k < totals.size(); k++) {
            ConservedTotal total = totals.get(k);
            int r = Arrays.binarySearch(members, 0, count, total.keeper());
            if (r >= 0) {
                double[] gradient = total.gradient(state);
                for (int c = 0; c < count; c++) {
                    matrix[r * stride + c] = members[c] < gradient.length ? gradient[members[c]] : 0;
                }
                residual[r] = total.of(state) - total.of(reference);
            }
        }
    }

    /**
     * The largest rate among these compartments, as a share of the terms that make it.
     *
     * @param floor a rate whose terms are below this share of the largest term is measured as if they had that size
     */
    public double imbalance(double[] state, int[] members, double floor) {
        linearize(state);
        double[] magnitudes = new double[members.length];
        double largest = 0;
        for (int k = 0; k < members.length; k++) {
            for (int j : members) {
                magnitudes[k] += state[j] == 0 ? 0 : Math.abs(jacobian[members[k] * size + j] * state[j]);
            }
            largest = Math.max(largest, magnitudes[k]);
        }
        double imbalance = 0;
        for (int k = 0; k < members.length; k++) {
            double rate = Math.abs(rates[members[k]]);
            imbalance = rate == 0 ? imbalance : Math.max(imbalance, rate / (magnitudes[k] + floor * largest));
        }
        return imbalance;
    }

    /** The sum of the last Jacobian's finite entries among these compartments, by size. No eigenvalue is larger. */
    public double fastestRate(int[] members) {
        double sum = 0;
        for (int i : members) {
            for (int j : members) {
                sum += Double.isFinite(jacobian[i * size + j]) ? Math.abs(jacobian[i * size + j]) : 0;
            }
        }
        return sum;
    }
}
