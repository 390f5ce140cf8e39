package episweep.numerics.jump.simulation;

import episweep.numerics.random.DiscreteVariates;
import episweep.numerics.random.SplitMix;

/**
 * One leap: how often each jump happened within it, and what can be said of the times between its ends. Each rate is taken
 * to change linearly.
 */
final class Leap {
    /** The values at the start. */
    final double[] before;

    /** For each jump, how often it happened, which is negative if it ran backwards. */
    final double[] firings;

    /** For each jump, its rate at the start and at the end. */
    final double[] firstRates;

    final double[] lastRates;

    /** For each jump, how many of its firings came before the last time that was {@linkplain #drawn drawn}. */
    final double[] drawnFirings;

    double from;
    double to;

    private final CompiledJumps process;
    private final double[] between;
    private double drawnUntil;

    Leap(CompiledJumps process) {
        this.process = process;
        before = new double[process.symbols.size()];
        between = new double[before.length];
        firings = new double[process.jumps];
        firstRates = new double[process.jumps];
        lastRates = new double[process.jumps];
        drawnFirings = new double[process.jumps];
    }

    /** Begins a leap from these values, with no firings yet. */
    void begin(double start, double end, double[] values) {
        from = start;
        to = end;
        drawnUntil = start;
        System.arraycopy(values, 0, before, 0, before.length);
        for (int j = 0; j < firings.length; j++) {
            firings[j] = 0;
            drawnFirings[j] = 0;
        }
    }

    /** The mean values at a time, given those at both ends. The array is used again. */
    double[] expected(double time) {
        System.arraycopy(before, 0, between, 0, before.length);
        for (int j = 0; j < firings.length; j++) {
            if (firings[j] != 0) {
                process.apply(j, firings[j] * shareBefore(j, time), between);
            }
        }
        return between;
    }

    /** Random whole values at a time, given both ends and the earlier times that were drawn. The array is used again. */
    double[] drawn(double time, SplitMix random) {
        System.arraycopy(before, 0, between, 0, before.length);
        for (int j = 0; j < firings.length; j++) {
            double rest = firings[j] - drawnFirings[j];
            if (rest != 0) {
                double past = shareBefore(j, drawnUntil);
                double chance = (shareBefore(j, time) - past) / (1 - past);
                drawnFirings[j] += Math.copySign(DiscreteVariates.binomial(Math.abs(rest), chance, random), rest);
            }
            process.apply(j, drawnFirings[j], between);
        }
        drawnUntil = time;
        return between;
    }

    /** The chance that a firing of a jump lies before a time. */
    private double shareBefore(int jump, double time) {
        double part = (time - from) / (to - from);
        double first = Math.abs(firstRates[jump]);
        double last = Math.abs(lastRates[jump]);
        return part * (2 * first + (last - first) * part) / (first + last);
    }
}
