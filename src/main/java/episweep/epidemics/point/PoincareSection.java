package episweep.epidemics.point;

import episweep.numerics.integrate.Solution.Sample;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The last waves of a run, compared on a Poincaré section: where the logarithm of the infection rises through the
 * middle of its range. That logarithm is smooth however sharp the peaks are.
 */
final class PoincareSection {
    /** A cycle may have this many waves, as after three period doublings. */
    private static final int MOST_WAVES = 8;

    /** A ripple smaller than this share of the infection may be the solver's own. */
    private static final double LEAST_AMPLITUDE = 1e-3;

    /** Around a centre, where nothing draws a run to its cycle, two cycles must agree to this share of their range. */
    private static final double NEUTRAL_DRIFT = 1e-4;

    /** Near a Hopf point, a run 1% off the cycle closes in at this share of the rate of the equilibrium's spiral. */
    private static final double DRIFT_OF_SPIRAL = 0.02;

    /** The spiral's growth in a period counts as at most this, which allows a drift of 0.5%. */
    private static final double FASTEST_SPIRAL = 0.25;

    /** A compartment that barely moves is judged beside this share of its size, and the next share of the population. */
    private static final double LEAST_RANGE = 0.01;

    private static final double NEGLIGIBLE = 1e-9;

    /** How closely a crossing is located, as a share of the samples' spacing. */
    private static final double CROSSING_WIDTH = 1e-9;

    /** How many samples an interpolating polynomial runs through. */
    private static final int STENCIL = 6;

    private final double[] times;
    private final List<double[]> states;
    private final int[] live;
    private final double[] signal;

    PoincareSection(List<Sample> samples, int[] infected, int[] live) {
        times = samples.stream().mapToDouble(Sample::time).toArray();
        states = samples.stream().map(Sample::state).toList();
        this.live = live;
        int[] counted = Arrays.stream(infected)
                .filter(i -> Arrays.binarySearch(live, i) >= 0)
                .toArray();
        signal = new double[times.length];
        for (int k = 0; k < signal.length; k++) {
            double sum = 0;
            for (int i : counted) {
                sum += states.get(k)[i];
            }
            signal[k] = StrictMath.log(sum);
        }
    }

    /**
     * Whether the last cycle repeats the one before.
     *
     * @param spiral the rate at which a spiral would grow or decay; 0 around a centre, infinite if there is none
     */
    boolean repeat(double spiral) {
        double end = times[times.length - 1];
        // The middle of the range is that of the cycle only in a window that leaves out the way there.
        for (double window = end / 2; window > end / 200; window /= 4) {
            int first = before(end - window);
            double low = Arrays.stream(signal, first, signal.length).min().orElseThrow();
            double high = Arrays.stream(signal, first, signal.length).max().orElseThrow();
            if (!(high - low > LEAST_AMPLITUDE) || Double.isInfinite(high - low)) {
                continue;
            }
            List<Double> rises = lastRises((low + high) / 2);
            for (int waves = 1; 2 * waves < rises.size(); waves++) {
                double period = rises.get(0) - rises.get(waves);
                double allowed =
                        spiral == 0 ? NEUTRAL_DRIFT : DRIFT_OF_SPIRAL * Math.min(FASTEST_SPIRAL, spiral * period);
                if (drift(rises.get(2 * waves), rises.get(waves), rises.get(0)) < allowed) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The times at which the signal rose through a level, the latest first. */
    private List<Double> lastRises(double level) {
        List<Double> rises = new ArrayList<>();
        for (int k = times.length - 1; k > 0 && rises.size() <= 2 * MOST_WAVES; k--) {
            if (signal[k - 1] <= level && signal[k] > level) {
                rises.add(ScalarSearch.crossing(
                        time -> at(time, j -> signal[j]) - level,
                        times[k - 1],
                        signal[k - 1] - level,
                        times[k],
                        signal[k] - level,
                        CROSSING_WIDTH * (times[k] - times[k - 1])));
            }
        }
        return rises;
    }

    /** The most that anything differs between two successive cycles, as a share of its own range. */
    private double drift(double start, double middle, double end) {
        double trough = trough(middle, end);
        double amplitude =
                Arrays.stream(signal, before(middle), before(end) + 1).max().orElseThrow() - trough;
        if (!(amplitude > LEAST_AMPLITUDE)) {
            return Double.POSITIVE_INFINITY;
        }
        double drift = Math.abs(trough - trough(start, middle)) / (amplitude / 2);
        drift = Math.max(drift, Math.abs((middle - start) / (end - middle) - 1));
        double[] last = states.get(times.length - 1);
        double scale = Arrays.stream(live).mapToDouble(i -> Math.abs(last[i])).sum();
        for (int i : live) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int k = before(middle); k <= before(end); k++) {
                low = Math.min(low, states.get(k)[i]);
                high = Math.max(high, states.get(k)[i]);
            }
            IntToDoubleFunction compartment = k -> states.get(k)[i];
            double range = high - low + LEAST_RANGE * Math.abs(high) + NEGLIGIBLE * scale;
            drift = Math.max(drift, Math.abs(at(end, compartment) - at(middle, compartment)) / range);
        }
        return drift;
    }

    private double trough(double from, double to) {
        int lowest = before(from) + 1;
        for (int k = lowest; k <= before(to); k++) {
            lowest = signal[k] < signal[lowest] ? k : lowest;
        }
        double after = times[Math.min(times.length - 1, lowest + 1)];
        double time = ScalarSearch.summit(t -> -at(t, k -> signal[k]), times[lowest - 1], times[lowest], after, 25);
        return at(time, k -> signal[k]);
    }

    /** The last sample at or before a time, but never the very last. */
    private int before(double time) {
        int found = Arrays.binarySearch(times, time);
        return Math.min(times.length - 2, found >= 0 ? found : -found - 2);
    }

    /** Lagrange's polynomial through the samples around a time. */
    private double at(double time, IntToDoubleFunction values) {
        int first = Math.max(0, Math.min(times.length - STENCIL, before(time) + 1 - STENCIL / 2));
        double sum = 0;
        for (int k = first; k < first + STENCIL; k++) {
            double term = values.applyAsDouble(k);
            for (int j = first; j < first + STENCIL; j++) {
                term *= j == k ? 1 : (time - times[j]) / (times[k] - times[j]);
            }
            sum += term;
        }
        return sum;
    }
}
