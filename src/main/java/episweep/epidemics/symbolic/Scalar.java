package episweep.epidemics.symbolic;

/** An element of a field whose arithmetic is exact. Division by zero throws an {@link ArithmeticException}. */
sealed interface Scalar<T extends Scalar<T>> permits Ratio, Fraction {
    T plus(T other);

    T times(T other);

    T over(T other);

    T negated();

    boolean isZero();

    default T minus(T other) {
        return plus(other.negated());
    }
}
