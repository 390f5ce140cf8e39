package episweep.numerics.integrate;

import java.util.List;

/**
 * Why a run stopped early.
 *
 * @param culprit the index of an unknown (the variables, then the integrals); of an event for {@link Kind#TIMETABLE}
 *     and {@link Kind#ENDLESS_EVENTS}; of a peak for {@link Kind#PEAK_NOT_FINITE}; or -1
 * @param state a state at which the fault shows
 * @param parameters as the events had left them
 */
public record Failure(Kind kind, double time, int culprit, List<Double> state, List<Double> parameters) {
    /** What went wrong. */
    public enum Kind {
        NOT_FINITE,
        RATE_NOT_FINITE,
        PEAK_NOT_FINITE,
        NEGATIVE,
        /** The step shrank to nothing: a blow-up or a singularity. */
        STALLED,
        STEP_BUDGET,
        ENDLESS_EVENTS,
        TIMETABLE,
        /** A condition on time changes too densely to be located. */
        UNRESOLVED_FORCING,
        /** The bounds of a control are out of order, or not finite. */
        BAD_BOUNDS
    }
}
