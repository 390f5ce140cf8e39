package episweep.numerics.integrate.run;

import java.util.Arrays;
import java.util.List;

/**
 * The integrals of one run that are reported from each sample to the next. Each is counted anew after a sample, because a
 * late window may hold less than the rounding error of all that went before.
 */
final class Windows {
    private final int[] unknowns;

    /** What each unknown was at the last sample. */
    private final double[] atSample;

    private boolean sampled;

    Windows(List<Integer> integrals, int variables) {
        unknowns = new int[integrals.size()];
        Arrays.setAll(unknowns, k -> variables + integrals.get(k));
        atSample = new double[unknowns.length];
    }

    /** Ends the windows at a sample, and returns its readings followed by their integrals. */
    double[] close(double[] readings, double[] values) {
        if (unknowns.length == 0) {
            return readings;
        }
        double[] all = Arrays.copyOf(readings, readings.length + unknowns.length);
        for (int k = 0; k < unknowns.length; k++) {
            all[readings.length + k] = values[unknowns[k]] - atSample[k];
            atSample[k] = values[unknowns[k]];
        }
        sampled = true;
        return all;
    }

    /** Counts the state's integrals from the last sample on. False if they are so counted already. */
    boolean reopen(double[] state) {
        boolean changed = sampled;
        for (int k = 0; k < unknowns.length; k++) {
            state[unknowns[k]] -= atSample[k];
            atSample[k] = 0;
        }
        sampled = false;
        return changed;
    }
}
