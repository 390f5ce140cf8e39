package episweep.numerics.integrate.run;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.roots.ScalarSearch;

/** Tells a variable that the equations drive below zero from one that the error of a step has taken there. */
record Positivity(RunState run, DenseOutput step) {
    /** A dip below zero within this share of the value at the step's start, or the absolute tolerance, is only error. */
    private static final double HARMLESS_DIP = 1e-9;

    /** When the equations drive a variable below zero, if they do before {@code until}; otherwise infinity. */
    double drivenNegativeAt(int i, double until) {
        double lowest = until;
        boolean headsBelowZero = step.from[i] + step.slope(i, step.start) * (until - step.start) < 0;
        if (headsBelowZero && step.slope(i, until) > 0) {
            lowest = ScalarSearch.first(t -> step.slope(i, t) > 0, step.start, until);
        }
        if (!(step.value(i, lowest) < -(run.absoluteTolerance + HARMLESS_DIP * Math.abs(step.from[i])))) {
            return Double.POSITIVE_INFINITY;
        }
        double crossing = ScalarSearch.first(t -> step.value(i, t) < 0, step.start, lowest);
        return losesWhenEmpty(i, crossing) || losesWhenEmpty(i, lowest) ? crossing : Double.POSITIVE_INFINITY;
    }

    private boolean losesWhenEmpty(int variable, double time) {
        double[] state = run.stateWithin(step, time);
        state[variable] = 0;
        return run.system.rates.evaluate(time, state, run.parameters)[variable] < 0;
    }
}
