package episweep.control;

import java.util.Optional;

/**
 * What became of one control problem.
 *
 * @param controlled the run under the best control found; none if the bounds allow no control
 * @param uncontrolled the run with each control held at its ordinary value
 */
public record Optimum(Verdict verdict, Optional<Trial> controlled, Trial uncontrolled) {
    /** Whether the control is optimal, or else why that cannot be said. */
    public enum Verdict {
        CONVERGED,
        /** The projected gradient, or the error of the mesh, stayed above the tolerance. */
        UNFINISHED,
        /** The run crosses a jump in a rate or in the cost, of which the gradient knows nothing. */
        NOT_SMOOTH,
        /** The ordinary solver gets another cost from the control than the search did. */
        UNCONFIRMED,
        /** No constant control takes the run to its end with a finite cost, so the search has nowhere to start. */
        NO_START,
        /** A lower bound is above its upper bound, or one is not finite. */
        BAD_BOUNDS
    }
}
