package episweep.numerics.integrate;

import episweep.numerics.integrate.Failure.Kind;
import episweep.numerics.roots.ScalarSearch;

/** Tells a variable that the equations drive below zero from one that the error of a step has taken there. */
record Positivity(RunState course, Step step) {
    /** Fails the run and returns the time, if a variable is driven below zero before {@code until}. */
    double firstDrivenNegative(double until) {
        Equations equations = course.equations;
        double first = Double.POSITIVE_INFINITY;
        int culprit = -1;
        for (int i = 0; i < equations.variables; i++) {
            double emptied = equations.signed[i] ? Double.NaN : emptied(i, until);
            if (emptied < first) {
                first = emptied;
                culprit = i;
            }
        }
        if (culprit >= 0) {
            course.time = first;
            step.values(first, course.state);
            course.fail(Kind.NEGATIVE, culprit);
        }
        return first;
    }

    private double emptied(int i, double until) {
        double noise = course.absoluteTolerance + 1e-9 * Math.abs(step.from[i]);
        double lowest = until;
        double falling = step.slope(i, step.start);
        if (step.from[i] + falling * (until - step.start) < 0 && step.slope(i, until) > 0) {
            lowest = ScalarSearch.first(t -> step.slope(i, t) > 0, step.start, until);
        }
        if (!(step.value(i, lowest) < -noise)) {
            return Double.NaN;
        }
        double crossing = ScalarSearch.first(t -> step.value(i, t) < 0, step.start, lowest);
        return drains(i, crossing) || drains(i, lowest) ? crossing : Double.NaN;
    }

    /** Whether the variable loses even when it is empty. */
    private boolean drains(int variable, double time) {
        double[] state = new double[course.state.length];
        step.values(time, state);
        for (int i = 0; i < state.length; i++) {
            if (i == variable || (state[i] < 0 && !course.equations.signed[i])) {
                state[i] = 0;
            }
        }
        return course.equations.rates.evaluate(time, state, course.parameters)[variable] < 0;
    }
}
