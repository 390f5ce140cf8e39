package episweep.epidemics.bifurcation;

/**
 * A characteristic root.
 *
 * @param lean its real part over its size, from −1 to 1. Unlike the real part it has no unit, and a slow real root
 *     cannot hide the approach of a pair to the imaginary axis.
 * @param doubt how far rounding may have moved the lean
 */
record Mode(double growth, double frequency, double lean, double doubt) {
    boolean isCertain() {
        return Math.abs(lean) > doubt;
    }
}
