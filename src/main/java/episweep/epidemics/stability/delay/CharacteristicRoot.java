package episweep.epidemics.stability.delay;

import java.util.Comparator;

/**
 * A real root, or a conjugate pair of roots.
 *
 * @param imaginary not negative
 * @param doubt how far rounding may have moved it
 */
record CharacteristicRoot(double real, double imaginary, double doubt) {
    static final Comparator<CharacteristicRoot> RIGHTMOST_FIRST = Comparator.<CharacteristicRoot>comparingDouble(
                    root -> -root.real)
            .thenComparingDouble(CharacteristicRoot::imaginary);

    /** How many roots it stands for. */
    int count() {
        return imaginary == 0 ? 1 : 2;
    }
}
