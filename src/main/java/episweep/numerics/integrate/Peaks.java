package episweep.numerics.integrate;

import episweep.numerics.roots.ScalarSearch;
import java.util.Arrays;

/** The highest value that each signal of one run has had, and when. */
final class Peaks {
    private static final int PARTS = 8;

    private final Equations equations;
    private final double[] parameters;
    private final int count;
    private final double[] motion;
    private final double[] signals;
    private final double[] height;
    private final double[] time;

    /** The height of the peak whose time is kept. A later one takes over only if it is higher beyond the tolerance. */
    private final double[] firstHeight;

    private int undefined = -1;

    Peaks(Equations equations, double[] parameters) {
        this.equations = equations;
        this.parameters = parameters;
        count = equations.rough.length;
        motion = new double[2 * equations.variables];
        signals = new double[2 * count];
        height = new double[count];
        time = new double[count];
        Arrays.fill(height, Double.NEGATIVE_INFINITY);
        firstHeight = height.clone();
    }

    double height(int signal) {
        return height[signal];
    }

    double time(int signal) {
        return time[signal];
    }

    /** The first signal that had no finite value, or -1. */
    int undefined() {
        return undefined;
    }

    /** What a signal must exceed to be a new peak and not a tie. */
    double toBeat(int signal) {
        double first = firstHeight[signal];
        return Double.isInfinite(first) ? first : first + equations.problem.relativeTolerance() * Math.abs(first);
    }

    /** Takes in a state at either end of a leg, where a peak needs no level slope. */
    void visit(double at, double[] state) {
        System.arraycopy(state, 0, motion, 0, equations.variables);
        equations.signals.evaluate(at, motion, parameters, signals);
        for (int k = 0; k < count; k++) {
            offer(k, at, signals[k]);
        }
    }

    /** Looks for maxima inside a step, as far as {@code until}. */
    void search(Step step, double until) {
        for (int k = 0; k < count; k++) {
            if (equations.rough[k]) {
                sample(k, step, until);
                continue;
            }
            int slope = count + k;
            double rising = signal(slope, step, step.start);
            double falling = rising > 0 ? signal(slope, step, until) : Double.NaN;
            if (falling <= 0) {
                double width = 1e-8 * (until - step.start);
                double top =
                        ScalarSearch.crossing(t -> signal(slope, step, t), step.start, rising, until, falling, width);
                offer(k, top, signal(k, step, top));
            } else if (!(rising > 0)) {
                // A stiff stepper's polynomials meet at a slight angle, so a top can fall on the joint.
                offer(k, step.start, signal(k, step, step.start));
            }
        }
    }

    private void sample(int k, Step step, double until) {
        double part = (until - step.start) / PARTS;
        double top = step.start;
        double highest = signal(k, step, top);
        for (int i = 1; i <= PARTS; i++) {
            double at = i == PARTS ? until : step.start + i * part;
            double value = signal(k, step, at);
            if (value > highest || Double.isNaN(value)) {
                top = at;
                highest = value;
            }
        }
        if (highest > height[k] - 0.1 * Math.abs(height[k]) || Double.isNaN(highest)) {
            double low = Math.max(step.start, top - part);
            top = ScalarSearch.summit(t -> signal(k, step, t), low, top, Math.min(until, top + part), 40);
            // A top at the step's end is still rising: the next step, or the leg's end, has the last word.
            if (top < until || !(signal(count + k, step, top) > 0)) {
                offer(k, top, signal(k, step, top));
            }
        }
    }

    private double signal(int index, Step step, double at) {
        step.motion(at, equations.variables, motion);
        equations.signals.evaluate(at, motion, parameters, signals);
        return signals[index];
    }

    private void offer(int k, double at, double value) {
        if (undefined < 0 && (Double.isNaN(value) || value == Double.POSITIVE_INFINITY)) {
            undefined = k;
        }
        if (value > toBeat(k)) {
            firstHeight[k] = value;
            time[k] = at;
        }
        height[k] = Math.max(height[k], value);
    }
}
