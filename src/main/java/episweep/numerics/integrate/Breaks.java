package episweep.numerics.integrate;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * The times ahead at which a solution with delays is not smooth. A jump in the derivative of order k comes back after
 * each lag as one of order k + 1 (Bellen and Zennaro, Numerical Methods for Delay Differential Equations, 2003).
 */
final class Breaks {
    /** The stepper's order: it does not notice a jump in a higher derivative. */
    private static final int HIGHEST_ORDER = 5;

    /** Dozens of lags have millions of sums. Past this many, the faint ones are left to the control of the error. */
    private static final int CROWD = 2000;

    private final double[] lags;
    private final double end;
    private final TreeMap<Double, Integer> orders = new TreeMap<>();

    Breaks(double[] lags, double end) {
        this.lags = Arrays.stream(lags).filter(lag -> lag > 0).distinct().toArray();
        this.end = end;
    }

    /**
     * Passes the breaks of this moment, and returns the time of the next.
     *
     * @param order of the lowest derivative that jumps now for another reason, where 0 is the state itself
     */
    double pass(double time, int order) {
        int lowest = order;
        Map<Double, Integer> due = orders.headMap(time + Events.slack(time), true);
        for (int known : due.values()) {
            lowest = Math.min(lowest, known);
        }
        due.clear();
        if (lowest < (orders.size() < CROWD ? HIGHEST_ORDER : 2)) {
            for (double lag : lags) {
                if (time + lag < end && lag > Events.slack(time)) {
                    orders.merge(time + lag, lowest + 1, Math::min);
                }
            }
        }
        return orders.isEmpty() ? Double.POSITIVE_INFINITY : orders.firstKey();
    }
}
