package episweep.epidemics.measure;

import episweep.numerics.integrate.Watcher;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** Integrates a value that no formula gives, up to each of some times from the one before, by adaptive Simpson's rule. */
final class Quadrature implements Watcher {
    /** A jump is closed in on by this many halvings, to 1e-9 of its step. */
    private static final int MOST_HALVINGS = 30;

    /** A value that rounding makes jump without end would be halved everywhere, so a step gets no more than this many. */
    private static final int MOST_PARTS = 1000;

    private final List<Double> ends;
    private final double relativeTolerance;
    private final double[] integrals;
    private int window;
    private int partsLeft;

    Quadrature(List<Double> ends, double relativeTolerance) {
        this.ends = ends;
        this.relativeTolerance = relativeTolerance;
        integrals = new double[ends.size()];
    }

    @Override
    public double watchesFrom() {
        return window < integrals.length ? 0 : Double.POSITIVE_INFINITY;
    }

    @Override
    public void visit(double time, double[] values) {}

    @Override
    public void follow(double start, double end, DoubleFunction<double[]> values) {
        // At its very end a step may already see the next value of a series.
        DoubleUnaryOperator value = at -> values.apply(Math.min(at, Math.nextDown(end)))[0];
        double from = start;
        while (from < end && window < integrals.length) {
            double to = Math.min(end, ends.get(window));
            if (to > from) {
                double[] three = {
                    value.applyAsDouble(from), value.applyAsDouble((from + to) / 2), value.applyAsDouble(to)
                };
                partsLeft = MOST_PARTS;
                integrals[window] += simpson(value, from, to, three, MOST_HALVINGS);
                from = to;
            }
            window += ends.get(window) <= end ? 1 : 0;
        }
    }

    /** From the values at both ends and in the middle. The halves differ from the whole by 15 times their own error. */
    private double simpson(DoubleUnaryOperator value, double from, double to, double[] three, int halvings) {
        double middle = (from + to) / 2;
        double[] left = {three[0], value.applyAsDouble((from + middle) / 2), three[1]};
        double[] right = {three[1], value.applyAsDouble((middle + to) / 2), three[2]};
        double halves = (mean(left) + mean(right)) / 2;
        double change = halves - mean(three);
        double size = Math.abs(three[0]) + Math.abs(three[1]) + Math.abs(three[2]);
        if (!(Math.abs(change) > relativeTolerance * size) || halvings == 0 || --partsLeft < 0) {
            return (halves + change / 15) * (to - from);
        }
        return simpson(value, from, middle, left, halvings - 1) + simpson(value, middle, to, right, halvings - 1);
    }

    private static double mean(double[] three) {
        return (three[0] + 4 * three[1] + three[2]) / 6;
    }

    /** It may count the time for which a condition holds, which is as delicate as the condition. */
    @Override
    public Finding finding() {
        return new Finding(integrals, true);
    }
}
