package episweep.numerics.integrate;

/**
 * Why a run stopped early.
 *
 * @param culprit the index of the event or the peak, where the kind says so. Otherwise it counts the integrals and then
 *     the variables, and is {@link #NO_CULPRIT} if none is to blame.
 * @param diagnostics the values of {@link Observables#diagnostics} at a state where the fault shows
 */
@SuppressWarnings("ArrayRecordComponent") // Failures are never compared.
public record Failure(Kind kind, double time, int culprit, double[] diagnostics) {
    public static final int NO_CULPRIT = -1;

    /** Whether the steps could not get on, which may be the method's fault and not the problem's. */
    public boolean isStuck() {
        return kind == Kind.STEP_BUDGET || kind == Kind.STALLED;
    }

    /** What went wrong. */
    public enum Kind {
        NOT_FINITE,
        RATE_NOT_FINITE,
        /** Of a peak. */
        PEAK_NOT_FINITE,
        NEGATIVE,
        /** The step shrank to nothing: a blow-up or a singularity. */
        STALLED,
        STEP_BUDGET,
        /** Of an event. */
        ENDLESS_EVENTS,
        /** An event's time is undefined, or its period is not positive. */
        BAD_EVENT_TIME,
        /** A condition on time changes too densely to be located. */
        UNRESOLVED_FORCING,
        /** The bounds of a control are out of order, or not finite. */
        BAD_BOUNDS
    }

    /** Carries a fault from where it is found to the run, which makes a failure of it. */
    public static final class Found extends RuntimeException {
        private static final long serialVersionUID = 1;

        public final Kind kind;
        public final int culprit;

        public Found(Kind kind, int culprit) {
            super(null, null, false, false);
            this.kind = kind;
            this.culprit = culprit;
        }
    }
}
