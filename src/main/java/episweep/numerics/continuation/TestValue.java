package episweep.numerics.continuation;

/** The value of a test function at one point of a curve. Something of interest happens where its sign changes. */
public interface TestValue {
    double value();

    /** How far rounding may have moved the value. */
    double doubt();

    default boolean isCertain() {
        return Math.abs(value()) > doubt();
    }
}
