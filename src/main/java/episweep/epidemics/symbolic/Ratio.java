package episweep.epidemics.symbolic;

import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.apache.commons.math3.fraction.BigFraction;

/** A rational number. */
record Ratio(BigFraction value) implements Scalar<Ratio>, Comparable<Ratio> {
    static final Ratio ZERO = new Ratio(BigFraction.ZERO);
    static final Ratio ONE = new Ratio(BigFraction.ONE);
    static final Ratio HALF = new Ratio(BigFraction.ONE_HALF);

    private static final int MOST_BITS = 200_000;

    Ratio {
        Budget.require(value.getNumerator().bitLength() + value.getDenominator().bitLength() <= MOST_BITS);
    }

    static Ratio of(BigInteger numerator, BigInteger denominator) {
        return new Ratio(new BigFraction(numerator, denominator));
    }

    /** The number as it was typed: 0.1 is one tenth, and not the nearest double. */
    static Ratio of(double number) {
        if (!Double.isFinite(number)) {
            throw new ArithmeticException("not finite");
        }
        BigDecimal digits = new BigDecimal(Numbers.exact(number));
        BigDecimal scaled = digits.setScale(Math.max(0, digits.scale()));
        return of(scaled.unscaledValue(), BigInteger.TEN.pow(scaled.scale()));
    }

    @Override
    public Ratio plus(Ratio other) {
        return isZero() ? other : new Ratio(value.add(other.value));
    }

    @Override
    public Ratio times(Ratio other) {
        return new Ratio(value.multiply(other.value));
    }

    @Override
    public Ratio over(Ratio other) {
        return new Ratio(value.divide(other.value));
    }

    @Override
    public Ratio negated() {
        return new Ratio(value.negate());
    }

    @Override
    public boolean isZero() {
        return signum() == 0;
    }

    Ratio power(int exponent) {
        Budget.require((long) Math.abs(exponent)
                        * (numerator().bitLength() + denominator().bitLength())
                <= MOST_BITS);
        Ratio power = of(numerator().pow(Math.abs(exponent)), denominator().pow(Math.abs(exponent)));
        return exponent < 0 ? ONE.over(power) : power;
    }

    int signum() {
        return numerator().signum();
    }

    BigInteger numerator() {
        return value.getNumerator();
    }

    BigInteger denominator() {
        return value.getDenominator();
    }

    BigDecimal rounded(MathContext precision) {
        return new BigDecimal(numerator()).divide(new BigDecimal(denominator()), precision);
    }

    double toDouble() {
        return Double.parseDouble(rounded(MathContext.DECIMAL128).toString());
    }

    @Override
    public int compareTo(Ratio other) {
        return minus(other).signum();
    }
}
