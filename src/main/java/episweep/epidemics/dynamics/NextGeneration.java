package episweep.epidemics.dynamics;

import episweep.numerics.linear.Eigenvalues;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The reproduction number as the spectral radius of F·V⁻¹ (van den Driessche and Watmough, 2002). Their conditions
 * are checked, for without them the number is no threshold.
 */
public final class NextGeneration {
    /** Why there is no number. */
    public enum Fault {
        NONE(""),
        NOT_FINITE("the rates have no finite slope where nobody is infected"),
        NEGATIVE_INFECTIONS("new infections are negative"),
        CROSS_LOSS("one infected compartment takes from another that is empty"),
        NO_END("the infected do not die out even without new infections; if they breed, give new_infections");

        public final String reason;

        Fault(String reason) {
            this.reason = reason;
        }
    }

    /** An R0 this close to 1 is at the threshold. */
    public static final double THRESHOLD_WIDTH = 1e-12;

    /** A pivot this small beside its diagonal entry is rounding error. */
    private static final double LOST_PIVOT = 0x1p-48;

    private final ModelAtPoint point;
    private final int order;
    private final int[] place;
    private final double[] matrices;
    private final double[] transitions;
    private final double[] sojourn;
    private final double[] offspring;
    private final int[] entries;

    /** The columns in which the factors of V are not 0, row by row, and where in this list each row and its diagonal are. */
    private final int[] nonZeros;

    private final int[] rowStarts;
    private final int[] diagonals;
    private final Eigenvalues eigenvalues;
    private Fault fault = Fault.NONE;

    public NextGeneration(ModelAtPoint point) {
        this.point = point;
        order = point.infected.length;
        place = new int[point.size];
        for (int k = 0; k < order; k++) {
            place[point.infected[k]] = k;
        }
        matrices = new double[2 * order * order];
        transitions = new double[order * order];
        sojourn = new double[order];
        offspring = new double[order * order];
        entries = new int[order];
        nonZeros = new int[order * order];
        rowStarts = new int[order + 1];
        diagonals = new int[order];
        eigenvalues = new Eigenvalues(order);
    }

    /** What kept the last call from giving a number. */
    public Fault fault() {
        return fault;
    }

    /** The number in a state without infection, or NaN. */
    public double at(double time, double[] state) {
        return number(time, state, Double.NaN);
    }

    /** Some number that is above the threshold exactly if the reproduction number is, or NaN. It is quicker to find. */
    public double roughlyAt(double time, double[] state) {
        return number(time, state, 1 + THRESHOLD_WIDTH);
    }

    private double number(double time, double[] state, double threshold) {
        int[] spreading = point.structure.spreading;
        int n = spreading.length;
        point.evaluateSlopes(point.dynamics.generations, time, state, matrices);
        fault = Fault.NONE;
        int entryCount = 0;
        for (int i = 0; i < n; i++) {
            boolean entry = false;
            for (int j = 0; j < n; j++) {
                int at = place[spreading[i]] * order + place[spreading[j]];
                double f = matrices[at];
                double v = matrices[order * order + at];
                if (!Double.isFinite(f + v)) {
                    return fail(Fault.NOT_FINITE);
                } else if (f < 0) {
                    return fail(Fault.NEGATIVE_INFECTIONS);
                } else if (i != j && v > ConservationLaws.CANCELLED * f) {
                    return fail(Fault.CROSS_LOSS);
                }
                transitions[i * n + j] = v;
                entry |= f > 0;
            }
            if (entry) {
                entries[entryCount++] = i;
            }
        }
        return factor(n) ? radius(spreading, entryCount, threshold) : fail(Fault.NO_END);
    }

    /** Writes F − V of the last call, which is the infected's own block, into the point's Jacobian. */
    public void fillInfectedBlock() {
        int[] infected = point.infected;
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                point.jacobian[infected[i] * point.size + infected[j]] =
                        matrices[i * order + j] - matrices[(order + i) * order + j];
            }
        }
    }

    /** Only the compartments that infections arrive in matter: the small-domain matrix of Diekmann et al. (2010). */
    private double radius(int[] spreading, int entryCount, double threshold) {
        int n = spreading.length;
        listNonZeros(n);
        Arrays.fill(offspring, 0, entryCount * entryCount, 0);
        for (int b = 0; b < entryCount; b++) {
            Arrays.fill(sojourn, 0);
            sojourn[entries[b]] = 1;
            solve(n, entries[b]);
            for (int j = 0; j < n; j++) {
                if (sojourn[j] != 0) {
                    int column = place[spreading[j]];
                    for (int a = 0; a < entryCount; a++) {
                        offspring[a * entryCount + b] +=
                                matrices[place[spreading[entries[a]]] * order + column] * sojourn[j];
                    }
                }
            }
        }
        if (entryCount <= 1) {
            return entryCount == 0 ? 0 : offspring[0];
        }
        return eigenvalues.computeRightmost(
                        offspring, entryCount, IntStream.range(0, entryCount).toArray(), threshold)
                ? eigenvalues.spectralRadius()
                : fail(Fault.NOT_FINITE);
    }

    /** Elimination without exchanges. V is an M-matrix exactly if all its pivots are positive. */
    private boolean factor(int n) {
        double[] v = transitions;
        for (int k = 0; k < n; k++) {
            sojourn[k] = v[k * n + k];
        }
        for (int k = 0; k < n; k++) {
            if (!(v[k * n + k] > LOST_PIVOT * Math.abs(sojourn[k]))) {
                return false;
            }
            for (int i = k + 1; i < n; i++) {
                if (v[i * n + k] != 0) {
                    double factor = v[i * n + k] / v[k * n + k];
                    v[i * n + k] = factor;
                    for (int j = k + 1; j < n; j++) {
                        v[i * n + j] -= factor * v[k * n + j];
                    }
                }
            }
        }
        return true;
    }

    /** People move between few compartments, so the factors of V are nearly all zeros. */
    private void listNonZeros(int n) {
        int count = 0;
        for (int i = 0; i < n; i++) {
            rowStarts[i] = count;
            for (int j = 0; j < n; j++) {
                if (j == i) {
                    diagonals[i] = count;
                }
                if (transitions[i * n + j] != 0) {
                    nonZeros[count++] = j;
                }
            }
        }
        rowStarts[n] = count;
    }

    /** Turns one case that enters a compartment into the time that it spends in each. */
    private void solve(int n, int entry) {
        for (int i = entry + 1; i < n; i++) {
            for (int k = rowStarts[i]; k < diagonals[i]; k++) {
                sojourn[i] -= transitions[i * n + nonZeros[k]] * sojourn[nonZeros[k]];
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int k = diagonals[i] + 1; k < rowStarts[i + 1]; k++) {
                sojourn[i] -= transitions[i * n + nonZeros[k]] * sojourn[nonZeros[k]];
            }
            if (sojourn[i] != 0) {
                sojourn[i] /= transitions[i * n + i];
            }
        }
    }

    private double fail(Fault cause) {
        fault = cause;
        return Double.NaN;
    }
}
