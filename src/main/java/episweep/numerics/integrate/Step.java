package episweep.numerics.integrate;

import org.jspecify.annotations.Nullable;

/**
 * An accepted step, with the polynomial that runs through it. At θ = (t − start)/length and η = 1 − θ that is
 * from + θ·((to − from) + η·(second + θ·(third + η·fourth))), a form that every stepper's dense output has.
 */
public final class Step {
    final double[] from;
    final double[] to;
    final double[] second;
    final double[] third;
    final double[] fourth;
    double start;
    double end;

    /** With delays, where the unknowns that are delayed values are read. */
    @Nullable
    History history;

    Step(int size) {
        from = new double[size];
        to = new double[size];
        second = new double[size];
        third = new double[size];
        fourth = new double[size];
    }

    /** Sets a variable's polynomial from the Runge–Kutta slopes at both ends and the dense combination of all. */
    void fit(int i, double firstSlope, double lastSlope, double denseSlope) {
        double length = end - start;
        double change = to[i] - from[i];
        second[i] = length * firstSlope - change;
        third[i] = change - length * lastSlope - second[i];
        fourth[i] = length * denseSlope;
    }

    double value(int i, double time) {
        if (history != null && history.holds(i)) {
            return history.value(i, time, this);
        }
        if (time == end) {
            return to[i];
        }
        double theta = (time - start) / (end - start);
        double eta = 1 - theta;
        return from[i] + theta * (to[i] - from[i] + eta * (second[i] + theta * (third[i] + eta * fourth[i])));
    }

    double slope(int i, double time) {
        if (history != null && history.holds(i)) {
            return history.slope(i, time, this);
        }
        double length = end - start;
        double theta = (time - start) / length;
        double eta = 1 - theta;
        double sum = to[i] - from[i] + (eta - theta) * (second[i] + 2 * theta * eta * fourth[i]);
        return (sum + theta * (2 * eta - theta) * third[i]) / length;
    }

    void values(double time, double[] into) {
        for (int i = 0; i < from.length; i++) {
            into[i] = value(i, time);
        }
    }

    /** The first {@code count} values, followed by their slopes. */
    void motion(double time, int count, double[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = value(i, time);
            into[count + i] = slope(i, time);
        }
    }
}
