package episweep.numerics.roots;

/**
 * The state of a search for a zero by regula falsi with the Anderson–Björck correction. Its caller evaluates the
 * function, so many searches can go side by side. Until two values differ in sign it is the secant method.
 */
public final class RegulaFalsi {
    private double a;
    private double fa;
    private double b;
    private double fb;
    private int trials;
    private double earlierWidth;

    /** Begins with two points and their values. */
    public RegulaFalsi(double a, double fa, double b, double fb) {
        this.a = a;
        this.fa = fa;
        this.b = b;
        this.fb = fb;
        earlierWidth = width();
    }

    public double latest() {
        return b;
    }

    public boolean isBracketed() {
        return fa > 0 != fb > 0;
    }

    /** Where the chord is zero. */
    public double estimate() {
        return b - fb * (b - a) / (fb - fa);
    }

    /** Takes in the function's value at a point. */
    public void accept(double x, double fx) {
        if (isBracketed() && fx > 0 == fb > 0) {
            double shrink = 1 - fx / fb;
            fa *= shrink > 0 ? shrink : 0.5;
        } else {
            a = b;
            fa = fb;
        }
        b = x;
        fb = fx;
    }

    double width() {
        return Math.abs(b - a);
    }

    /** The next point inside a bracket that is to close to this width: the middle, whenever the chords are slow. */
    double within(double width) {
        double x = estimate();
        boolean slow = false;
        if (++trials % 4 == 0) {
            slow = width() > earlierWidth / 4;
            earlierWidth = width();
        }
        if (Math.abs(x - b) < width / 2) {
            x = b + Math.copySign(width / 2, a - b);
        }
        return slow || !(x > Math.min(a, b) && x < Math.max(a, b)) ? a + (b - a) / 2 : x;
    }
}
