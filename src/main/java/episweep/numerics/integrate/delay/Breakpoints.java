package episweep.numerics.integrate.delay;

import episweep.numerics.integrate.events.Events;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The times ahead at which a solution with delays is not smooth. A jump in the derivative of order k comes back after
 * each lag as one of order k + 1 (Bellen and Zennaro, Numerical Methods for Delay Differential Equations, 2003).
 */
final class Breakpoints {
    /** The stepper's order: it does not notice a jump in a higher derivative. */
    private static final int HIGHEST_ORDER = 5;

    /** Dozens of lags have millions of sums. Past this many, those above order 2 are left to the control of the error. */
    private static final int MOST_KEPT = 2000;

    private final double[] lags;
    private final double end;

    /** For each breakpoint, the order of the lowest derivative that jumps there. */
    private final TreeMap<Double, Integer> orders = new TreeMap<>();

    Breakpoints(double[] lags, double end) {
        this.lags = Arrays.stream(lags).filter(lag -> lag > 0).distinct().toArray();
        this.end = end;
    }

    /** Records that the derivative of this order jumps now, where order 0 is the state itself. */
    void add(double time, int order) {
        orders.merge(time, order, Math::min);
    }

    /** Carries the breakpoints of this moment forward by each lag, and returns the time of the next. */
    double pass(double time) {
        Map<Double, Integer> due = orders.headMap(time + Events.timeTolerance(time), true);
        int lowest = due.isEmpty() ? HIGHEST_ORDER : Collections.min(due.values());
        due.clear();
        if (lowest < (orders.size() < MOST_KEPT ? HIGHEST_ORDER : 2)) {
            for (double lag : lags) {
                if (time + lag < end && lag > Events.timeTolerance(time)) {
                    add(time + lag, lowest + 1);
                }
            }
        }
        return orders.isEmpty() ? Double.POSITIVE_INFINITY : orders.firstKey();
    }
}
