package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.input.expression.NumberTables;
import episweep.input.expression.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the next change of a piecewise constant formula of time, to the last bit. A {@code ScalarSearch} needs a bracket
 * and would pass over a change that is soon undone. This search discards only the times on which interval arithmetic
 * proves the formula constant, so it misses no pulse, however brief. For one thread.
 */
public final class TimeSwitch {
    /** A change takes about 130 evaluations. Far more mean that the bounds never close in, as for sin(1/t) near 0. */
    private static final int EVALUATION_BUDGET = 100_000;

    private static final int MOST_CACHED = 10_000;

    private final IntervalExtension formula;
    private final double end;

    /** The next change after each time. Most runs of a sweep share these, and a search costs as much as a hundred steps. */
    private final Map<Double, Double> cache = new HashMap<>();

    private int evaluations;

    private TimeSwitch(IntervalExtension formula, double end) {
        this.formula = formula;
        this.end = end;
    }

    public static List<TimeSwitch> of(List<Expr> switches, List<Expr> parameters, double end) {
        return switches.stream()
                .map(formula -> new TimeSwitch(new IntervalExtension(formula, parameters), end))
                .toList();
    }

    /**
     * The first change of any switch after a time: infinite if there is none by the end, and NaN if it cannot be told.
     *
     * @param changes the next change of each switch, which the caller keeps from call to call; at first 0
     */
    public static double nextChange(List<TimeSwitch> switches, double[] changes, double time, double[] parameters) {
        double first = Double.POSITIVE_INFINITY;
        for (int k = 0; k < changes.length; k++) {
            changes[k] = changes[k] <= time ? switches.get(k).nextChange(time, parameters) : changes[k];
            first = Math.min(first, changes[k]);
        }
        return first;
    }

    /** The first change after {@code from} and up to {@code to}: infinite if there is none, and NaN if it cannot be told. */
    public double firstChange(double from, double to, double[] parameters) {
        if (formula.setParameters(parameters)) {
            cache.clear();
        }
        return changeBetween(from, to);
    }

    private double nextChange(double time, double[] parameters) {
        Expr written = formula.formula();
        if (written.op() == Op.RANK && written.arg(1).equals(Expr.TIME)) {
            // A series says itself when it next changes: at the first of its times that has not yet come.
            double table = written.arg(0).value();
            double next = NumberTables.entry(table, NumberTables.rank(table, time));
            return next <= end ? next : Double.POSITIVE_INFINITY;
        }
        if (formula.setParameters(parameters) || cache.size() > MOST_CACHED) {
            cache.clear();
        }
        return cache.computeIfAbsent(time, from -> changeBetween(from, end));
    }

    private double changeBetween(double from, double to) {
        evaluations = 0;
        return search(
                Double.doubleToLongBits(from) + 1, Double.doubleToLongBits(to), formula.constantValue(from, from));
    }

    /** Non-negative doubles are ordered as their bits are, so halving the bits ends within 63 levels. */
    private double search(long first, long last, double present) {
        if (++evaluations > EVALUATION_BUDGET) {
            return Double.NaN;
        } else if (first > last
                || formula.constantValue(Double.longBitsToDouble(first), Double.longBitsToDouble(last)) == present) {
            return Double.POSITIVE_INFINITY;
        } else if (first == last) {
            return Double.longBitsToDouble(first);
        }
        long middle = first + (last - first) / 2;
        double early = search(first, middle, present);
        return early == Double.POSITIVE_INFINITY ? search(middle + 1, last, present) : early;
    }
}
