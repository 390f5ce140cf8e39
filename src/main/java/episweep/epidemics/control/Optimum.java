package episweep.epidemics.control;

import episweep.numerics.integrate.Solution;

/** The run under the best control found, and the run with each control held at its ordinary value. */
public record Optimum(Verdict verdict, CostedRun controlled, CostedRun uncontrolled) {
    /** Whether the control is optimal, or else why that cannot be said. */
    public enum Verdict {
        CONVERGED,
        /** The projected gradient, or the error of the mesh, stayed above the tolerance. */
        UNFINISHED,
        /** The run crosses a jump in a rate or in the cost, of which the gradient knows nothing. */
        NOT_SMOOTH,
        /** The ordinary integrator gets another cost from the control than the search did. */
        UNCONFIRMED,
        /** No constant control within the bounds takes the search to the end with a finite cost. */
        NO_START
    }

    /**
     * A run, in whose observables each control has its value of that moment. One more integral follows the problem's
     * own: a multiple of the running cost.
     *
     * @param cost not finite if the run failed or the final cost has no value
     */
    public record CostedRun(Solution solution, double cost) {}
}
