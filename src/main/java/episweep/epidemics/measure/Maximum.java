package episweep.epidemics.measure;

import episweep.numerics.integrate.Watcher;
import episweep.numerics.roots.ScalarSearch;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** Finds the greatest of a value that has no slope as a formula, or else when that first was. */
final class Maximum implements Watcher {
    /** A step is looked at in this many parts. */
    private static final int PARTS = 4;

    /** Golden sections narrow a bracket by 0.618 each, so these locate a maximum to 1e-7 of a step. */
    private static final int GOLDEN_SECTIONS = 32;

    /** Values that differ by no more than this share, which is rounding, are a tie. */
    private static final double TIE = 1e-12;

    private final boolean findsTime;
    private double height = Double.NEGATIVE_INFINITY;
    private double time;

    Maximum(boolean findsTime) {
        this.findsTime = findsTime;
    }

    @Override
    public double watchesFrom() {
        return Double.isNaN(height) ? Double.POSITIVE_INFINITY : 0;
    }

    @Override
    public void visit(double at, double[] values) {
        offer(at, values[0]);
    }

    /** At its very end a step may already see the next value of a series, which the next interval opens with. */
    @Override
    public void follow(double start, double stepEnd, DoubleFunction<double[]> values) {
        DoubleUnaryOperator value = at -> values.apply(at)[0];
        double end = Math.max(start, Math.nextDown(stepEnd));
        double part = (end - start) / PARTS;
        double top = start;
        double highest = value.applyAsDouble(start);
        double lowest = highest;
        for (int i = 1; i <= PARTS; i++) {
            double at = i == PARTS ? end : start + i * part;
            double now = value.applyAsDouble(at);
            top = now > highest ? at : top;
            highest = Math.max(highest, now);
            lowest = Math.min(lowest, now);
        }
        if (highest + (highest - lowest) > height && mayRiseBeside(top, highest, start, end, value)) {
            top = ScalarSearch.summit(
                    value, Math.max(start, top - part), top, Math.min(end, top + part), GOLDEN_SECTIONS);
            highest = value.applyAsDouble(top);
        }
        offer(top == end ? stepEnd : top, highest);
    }

    /** One look just inside an end of a step spares the search in each of the many steps that only rise or fall. */
    private static boolean mayRiseBeside(
            double top, double highest, double start, double end, DoubleUnaryOperator value) {
        double inside = top + (top == start ? 1 : -1) * Math.sqrt(TIE) * (end - start);
        return (top != start && top != end) || value.applyAsDouble(inside) > highest;
    }

    private void offer(double at, double value) {
        if (value - TIE * Math.abs(value) > height) {
            time = at;
        }
        height = Math.max(height, value);
    }

    /** A top is flat, so the time of one is always checked at a tighter tolerance. */
    @Override
    public Finding finding() {
        return new Finding(findsTime && !Double.isNaN(height) ? time : height, findsTime);
    }
}
