package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;

/**
 * exp, sin and cos from operations that round the same in every lane and compiler tier: a Cody–Waite reduction, then
 * a Taylor polynomial. They are within a few units in the last place.
 */
final class Elementary {
    /** Adding this and taking it away again rounds to a whole number. */
    private static final Expr ROUNDER = Expr.constant(0x1.8p52);

    private static final double LN2 = 0x1.62e42fefa39efp-1;
    private static final double LN2_REST = 0x1.abc9e3b39803fp-56;
    private static final double PI_REST = 0x1.1a62633145c07p-53;

    private Elementary() {}

    static Expr exp(Expr argument) {
        Expr x = clamp(argument, -750, 710);
        Expr k = round(x.times(1 / LN2));
        Expr r = fma(k, -LN2_REST, fma(k, -LN2, x));
        Expr sum = Expr.constant(1 / factorial(13));
        for (int n = 12; n >= 0; n--) {
            sum = Expr.of(Op.FMA, sum, r, Expr.constant(1 / factorial(n)));
        }
        // In two factors, so that overflow and underflow come out of the multiplication.
        Expr half = round(k.times(0.5));
        return sum.times(Expr.of(Op.TWO_TO, half)).times(Expr.of(Op.TWO_TO, k.minus(half)));
    }

    static Expr sin(Expr x) {
        Expr k = round(x.times(1 / Math.PI));
        return sinAfter(x, k, k);
    }

    static Expr cos(Expr x) {
        Expr k = round(fma(x, 1 / Math.PI, Expr.constant(0.5)));
        return sinAfter(x, k.minus(Expr.constant(0.5)), k);
    }

    /** (−1)^k · sin(x − turns·π), kept within ±1 so that 1 + cos is never negative. */
    private static Expr sinAfter(Expr x, Expr turns, Expr k) {
        Expr r = fma(turns, -PI_REST, fma(turns, -Math.PI, x));
        Expr square = r.times(r);
        Expr sum = Expr.constant(1 / factorial(21));
        for (int n = 19; n >= 3; n -= 2) {
            sum = Expr.of(Op.FMA, sum, square, Expr.constant((n % 4 == 1 ? 1 : -1) / factorial(n)));
        }
        Expr value = clamp(Expr.of(Op.FMA, sum.times(square), r, r), -1, 1);
        Expr half = k.times(0.5);
        return Expr.choose(round(half).minus(half).apply(Op.EQUAL, Expr.ZERO), value, value.negated());
    }

    private static Expr clamp(Expr x, double low, double high) {
        Expr raised = Expr.choose(x.apply(Op.LESS, Expr.constant(low)), Expr.constant(low), x);
        return Expr.choose(x.apply(Op.GREATER, Expr.constant(high)), Expr.constant(high), raised);
    }

    private static Expr round(Expr x) {
        return x.plus(ROUNDER).minus(ROUNDER);
    }

    private static Expr fma(Expr a, double b, Expr c) {
        return Expr.of(Op.FMA, a, Expr.constant(b), c);
    }

    private static double factorial(int n) {
        return n < 2 ? 1 : n * factorial(n - 1);
    }
}
