package episweep.numerics.roots;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/**
 * Bracketed searches in one variable. Commons Math's solvers stop within a tolerance on either side and throw on NaN;
 * these return a point on a known side, and take NaN as "not positive".
 */
public final class ScalarSearch {
    private static final double GOLDEN = 0.3819660112501051;

    private static final int MOST_TRIALS = 300;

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
        RegulaFalsi search = new RegulaFalsi(a, fa, b, fb);
        for (int i = 0; i < MOST_TRIALS && search.width() > width; i++) {
            double x = search.within(width);
            search.accept(x, f.applyAsDouble(x));
        }
        return search.latest();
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
