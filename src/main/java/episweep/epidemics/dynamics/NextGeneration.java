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

    private final ModelAtPoint point;
    private final GenerationSlopes slopes;
    private final double[] values;
    private final SojournTimes sojourn;
    private final double[] times;
    private final double[] offspring;
    private final Eigenvalues eigenvalues;

    /** The compartments that {@link #numbers} and {@link #ranks} are for. */
    private int[] spreading = new int[0];

    /** For each of the spreading, its number among the infected. */
    private int[] numbers = new int[0];

    /** For each of the infected, its rank among the spreading, or −1. */
    private final int[] ranks;

    /** For each of the infected, its rank among those that new infections arrive in, or −1. */
    private final int[] entries;

    private Fault fault = Fault.NONE;

    public NextGeneration(ModelAtPoint point) {
        this.point = point;
        int order = point.infected.length;
        slopes = point.dynamics.generations;
        values = new double[slopes.formulas.size()];
        sojourn = new SojournTimes(order);
        times = new double[order];
        offspring = new double[order * order];
        eigenvalues = new Eigenvalues(order);
        ranks = new int[order];
        Arrays.fill(ranks, -1);
        entries = new int[order];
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
        follow(point.structure.spreading);
        point.evaluateSlopes(slopes.formulas, time, state, values);
        fault = Fault.NONE;
        sojourn.clear(spreading.length);
        Arrays.fill(entries, -1);
        for (int j = 0; j < spreading.length; j++) {
            for (int place = slopes.columnStarts[numbers[j]]; place < slopes.columnStarts[numbers[j] + 1]; place++) {
                int i = ranks[slopes.rows[place]];
                double f = values[2 * place];
                double v = values[2 * place + 1];
                if (i < 0) {
                    continue;
                } else if (!Double.isFinite(f + v)) {
                    return fail(Fault.NOT_FINITE);
                } else if (f < 0) {
                    return fail(Fault.NEGATIVE_INFECTIONS);
                } else if (i != j && v > ConservationLaws.CANCELLED * f) {
                    return fail(Fault.CROSS_LOSS);
                }
                if (v != 0) {
                    sojourn.set(i, j, v);
                }
                if (f > 0) {
                    entries[slopes.rows[place]] = 0;
                }
            }
        }
        return sojourn.factor() ? radius(threshold) : fail(Fault.NO_END);
    }

    private void follow(int[] compartments) {
        if (!Arrays.equals(compartments, spreading)) {
            spreading = compartments;
            numbers = Arrays.stream(spreading)
                    .map(i -> Arrays.binarySearch(point.infected, i))
                    .toArray();
            Arrays.setAll(ranks, k -> Math.max(-1, Arrays.binarySearch(spreading, point.infected[k])));
        }
    }

    /** Writes F − V of the last call, which is the infected's own block, into the point's Jacobian. */
    public void fillInfectedBlock() {
        int[] infected = point.infected;
        for (int i : infected) {
            for (int j : infected) {
                point.jacobian[i * point.size + j] = 0;
            }
        }
        for (int j = 0; j < infected.length; j++) {
            for (int place = slopes.columnStarts[j]; place < slopes.columnStarts[j + 1]; place++) {
                point.jacobian[infected[slopes.rows[place]] * point.size + infected[j]] =
                        values[2 * place] - values[2 * place + 1];
            }
        }
    }

    /** Only the compartments that infections arrive in matter: the small-domain matrix of Diekmann et al. (2010). */
    private double radius(double threshold) {
        int count = 0;
        for (int k = 0; k < entries.length; k++) {
            entries[k] = entries[k] < 0 ? -1 : count++;
        }
        Arrays.fill(offspring, 0, count * count, 0);
        for (int k = 0; k < entries.length; k++) {
            if (entries[k] >= 0) {
                sojourn.after(ranks[k], times);
                addOffspring(entries[k], count);
            }
        }
        if (count <= 1) {
            return count == 0 ? 0 : offspring[0];
        }
        return eigenvalues.computeRightmost(
                        offspring, count, IntStream.range(0, count).toArray(), threshold)
                ? eigenvalues.spectralRadius()
                : fail(Fault.NOT_FINITE);
    }

    /** Fills a column of the matrix with F times the times. */
    private void addOffspring(int column, int count) {
        for (int j = 0; j < spreading.length; j++) {
            if (times[j] != 0) {
                for (int place = slopes.columnStarts[numbers[j]];
                        place < slopes.columnStarts[numbers[j] + 1];
                        place++) {
                    int row = entries[slopes.rows[place]];
                    if (row >= 0) {
                        offspring[row * count + column] += values[2 * place] * times[j];
                    }
                }
            }
        }
    }

    private double fail(Fault cause) {
        fault = cause;
        return Double.NaN;
    }
}
