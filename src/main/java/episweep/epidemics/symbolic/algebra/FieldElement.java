package episweep.epidemics.symbolic.algebra;

/** An element of a field whose arithmetic is exact. Division by zero throws an {@link ArithmeticException}. */
public sealed interface FieldElement<T extends FieldElement<T>> permits Rational, RationalFunction {
    T plus(T other);

    T times(T other);

    T over(T other);

    T negated();

    boolean isZero();

    default T minus(T other) {
        return plus(other.negated());
    }
}
