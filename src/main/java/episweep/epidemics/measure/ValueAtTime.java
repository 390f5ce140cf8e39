package episweep.epidemics.measure;

import episweep.numerics.integrate.Watcher;
import episweep.numerics.integrate.events.Events;
import java.util.function.DoubleFunction;

/** Reads a value and a time, and finds the value at that time, after any event there. It is NaN outside the run. */
final class ValueAtTime implements Watcher {
    private boolean begun;
    private double wanted;
    private double value = Double.NaN;

    @Override
    public double watchesFrom() {
        return wanted;
    }

    @Override
    public void visit(double time, double[] values) {
        if (!begun) {
            begun = true;
            wanted = values[1] >= 0 ? values[1] : Double.POSITIVE_INFINITY;
        }
        if (wanted <= time + Events.timeTolerance(time)) {
            take(values);
        }
    }

    @Override
    public void follow(double start, double end, DoubleFunction<double[]> values) {
        if (wanted < end - Events.timeTolerance(end)) {
            take(values.apply(Math.max(start, wanted)));
        }
    }

    private void take(double[] values) {
        value = values[0];
        wanted = Double.POSITIVE_INFINITY;
    }

    @Override
    public Finding finding() {
        return new Finding(value, false);
    }
}
