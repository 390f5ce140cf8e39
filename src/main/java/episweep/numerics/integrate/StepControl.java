package episweep.numerics.integrate;

/** What the steppers agree on in judging a step. */
final class StepControl {
    static final double SAFETY = 0.9;

    private StepControl() {}

    /**
     * What the sum of the squared errors, each over its tolerance, is divided by. A mean over all unknowns would let
     * one of 200 be wrong by fourteen times its tolerance; this lets none be wrong by more than twice.
     */
    static double divisor(int unknowns) {
        return Math.min(unknowns, 4);
    }
}
