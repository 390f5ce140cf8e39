package episweep.numerics.jump;

import java.util.stream.DoubleStream;

/**
 * Systematic rounding (Madow, 1949). The fractional parts of some values are laid end to end, and a value is rounded up
 * if its stretch holds one of the marks u, u + 1, u + 2 and so on. For a uniform u each value keeps its mean, and a total
 * that was whole is kept exactly.
 */
public final class WholeNumbers {
    /** A value this close to a whole number, or within a few of its own last places, is meant as that number. */
    private static final double ROUNDING = 1e-9;

    private WholeNumbers() {}

    public static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) <= ROUNDING + 4 * Math.ulp(value);
    }

    /** Rounds the first {@code size} values, for a first mark strictly between 0 and 1. */
    public static void round(double[] values, int size, double firstMark) {
        double laid = 0;
        for (int i = 0; i < size; i++) {
            double next = laid + fraction(values[i]);
            double below = isWhole(values[i]) ? Math.rint(values[i]) : Math.floor(values[i]);
            values[i] = below + (Math.floor(next - firstMark) - Math.floor(laid - firstMark));
            laid = next;
        }
    }

    /** From 0 to 1 in order, the first marks between which {@link #round} gives one and the same result. */
    public static double[] breaks(double[] values) {
        DoubleStream.Builder breaks = DoubleStream.builder().add(0).add(1);
        double laid = 0;
        for (double value : values) {
            laid += fraction(value);
            breaks.add(laid % 1);
        }
        return breaks.build().distinct().sorted().toArray();
    }

    private static double fraction(double value) {
        return isWhole(value) ? 0 : value - Math.floor(value);
    }
}
