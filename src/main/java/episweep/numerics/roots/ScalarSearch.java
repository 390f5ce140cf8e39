package episweep.numerics.roots;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/**
 * Bracketed searches in one variable. Commons Math's solvers stop within a tolerance on either side and throw on NaN;
 * these return a point on a known side, and take NaN as "not positive".
 */
public final class ScalarSearch {
    private static final double GOLDEN = 0.3819660112501051;

    private ScalarSearch() {}

    /** The first double in (low, high] at which a test holds that fails at {@code low} and holds at {@code high}. */
    public static double first(DoublePredicate test, double low, double high) {
        return first(test, low, high, 0);
    }

    /** The same by bisection, but only to within {@code width}. */
    public static double first(DoublePredicate test, double low, double high, double width) {
        for (int i = 0; i < 200 && high - low > width; i++) {
            double middle = low + (high - low) / 2;
            if (middle <= low || middle >= high) {
                break;
            } else if (test.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    /**
     * Where a function stops being positive, or starts, to within {@code width}: regula falsi with the Anderson–Björck
     * correction, and bisection whenever that is slow.
     */
    public static double crossing(DoubleUnaryOperator f, double a, double fa, double b, double fb, double width) {
        double previous = Math.abs(b - a);
        for (int i = 1; i <= 300 && Math.abs(b - a) > width; i++) {
            double x = b - fb * (b - a) / (fb - fa);
            boolean slow = false;
            if (i % 4 == 0) {
                slow = Math.abs(b - a) > previous / 4;
                previous = Math.abs(b - a);
            }
            if (Math.abs(x - b) < width / 2) {
                x = b + Math.copySign(width / 2, a - b);
            }
            if (slow || !(x > Math.min(a, b) && x < Math.max(a, b))) {
                x = a + (b - a) / 2;
            }
            double fx = f.applyAsDouble(x);
            if ((fx > 0) == (fb > 0)) {
                double shrink = 1 - fx / fb;
                fa *= shrink > 0 ? shrink : 0.5;
            } else {
                a = b;
                fa = fb;
            }
            b = x;
            fb = fx;
        }
        return b;
    }

    /** A local maximum between {@code low} and {@code high}, by golden sections from a point no lower than both. */
    public static double summit(DoubleUnaryOperator f, double low, double inside, double high, int sections) {
        double best = f.applyAsDouble(inside);
        for (int i = 0; i < sections; i++) {
            boolean right = high - inside > inside - low;
            double x = inside + GOLDEN * ((right ? high : low) - inside);
            double value = f.applyAsDouble(x);
            if (value > best || (value == best && !right)) {
                low = right ? inside : low;
                high = right ? high : inside;
                inside = x;
                best = value;
            } else if (right) {
                high = x;
            } else {
                low = x;
            }
        }
        return inside;
    }
}
