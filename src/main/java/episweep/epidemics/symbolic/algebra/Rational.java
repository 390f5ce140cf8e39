package episweep.epidemics.symbolic.algebra;

import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.apache.commons.math3.fraction.BigFraction;

/** A rational number of bounded size. Commons Math does the arithmetic. */
public record Rational(BigFraction value) implements FieldElement<Rational>, Comparable<Rational> {
    public static final Rational ZERO = new Rational(BigFraction.ZERO);
    public static final Rational ONE = new Rational(BigFraction.ONE);
    public static final Rational HALF = new Rational(BigFraction.ONE_HALF);

    private static final int MOST_BITS = 200_000;

    public Rational {
        WorkLimit.require(bits(value) <= MOST_BITS);
    }

    public static Rational of(BigInteger numerator, BigInteger denominator) {
        return new Rational(new BigFraction(numerator, denominator));
    }

    /** The number as it was typed: 0.1 is one tenth, and not the nearest double. */
    public static Rational of(double number) {
        if (!Double.isFinite(number)) {
            throw new ArithmeticException("not finite");
        }
        BigDecimal digits = new BigDecimal(Numbers.exact(number));
        BigDecimal scaled = digits.setScale(Math.max(0, digits.scale()));
        return of(scaled.unscaledValue(), BigInteger.TEN.pow(scaled.scale()));
    }

    @Override
    public Rational plus(Rational other) {
        return new Rational(value.add(other.value));
    }

    @Override
    public Rational times(Rational other) {
        return new Rational(value.multiply(other.value));
    }

    @Override
    public Rational over(Rational other) {
        return new Rational(value.divide(other.value));
    }

    @Override
    public Rational negated() {
        return new Rational(value.negate());
    }

    @Override
    public boolean isZero() {
        return signum() == 0;
    }

    public Rational power(int exponent) {
        WorkLimit.require(Math.abs(exponent) * bits(value) <= MOST_BITS);
        return new Rational(value.pow(exponent));
    }

    public int signum() {
        return value.getNumerator().signum();
    }

    public BigDecimal rounded(MathContext precision) {
        return new BigDecimal(value.getNumerator()).divide(new BigDecimal(value.getDenominator()), precision);
    }

    /** Undoes {@link #of(double)}, which BigFraction's own conversion does not, as it rounds three times. */
    public double toDouble() {
        return Double.parseDouble(rounded(MathContext.DECIMAL128).toString());
    }

    @Override
    public int compareTo(Rational other) {
        return value.compareTo(other.value);
    }

    private static long bits(BigFraction value) {
        return (long) value.getNumerator().bitLength() + value.getDenominator().bitLength();
    }
}
