package episweep.input.expression;

import java.math.BigInteger;

/**
 * Functions whose result is exact where it is a whole number, so that a floor or a comparison after them is right.
 * The usual formulas miss: log(125)/log(5) is 3.0000000000000004, and 1000^(1/3) is 9.999999999999998.
 */
public final class ExactFunctions {
    /** n! for every n up to 170, after which a double overflows. Each is rounded once. */
    private static final double[] FACTORIALS = factorials(170);

    private ExactFunctions() {}

    public static double logbase(double x, double base) {
        double logarithm = StrictMath.log10(x) / StrictMath.log10(base);
        double whole = Math.rint(logarithm);
        // A base such as 0.1 is itself rounded, and a power of it multiplies that error by the exponent.
        double allowed = base == Math.rint(base) && whole >= 0 ? 0 : Math.abs(whole) * Math.ulp(x);
        return Math.abs(StrictMath.pow(base, whole) - x) <= allowed ? whole : logarithm;
    }

    /** The real root, which a negative number has only for an odd degree. */
    public static double nthroot(double x, double degree) {
        if (degree == 3) {
            return StrictMath.cbrt(x);
        }
        if (x < 0 && Math.abs(degree % 2) == 1) {
            return -nthroot(-x, degree);
        }
        double root = StrictMath.pow(x, 1 / degree);
        // One Newton step on root^degree = x removes the error of having rounded 1/degree.
        double correction = root * ((StrictMath.pow(root, degree) - x) / x) / degree;
        return Double.isFinite(correction) ? root - correction : root;
    }

    /** NaN unless n is a whole number from 0 up. */
    public static double factorial(double n) {
        if (n < 0 || n != Math.rint(n)) {
            return Double.NaN;
        }
        return n < FACTORIALS.length ? FACTORIALS[(int) n] : Double.POSITIVE_INFINITY;
    }

    private static double[] factorials(int largest) {
        double[] table = new double[largest + 1];
        BigInteger product = BigInteger.ONE;
        for (int n = 0; n <= largest; n++) {
            table[n] = product.doubleValue();
            product = product.multiply(BigInteger.valueOf(n + 1L));
        }
        return table;
    }
}
