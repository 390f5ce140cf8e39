package episweep.numerics.integrate.run;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.roots.ScalarSearch;
import java.util.Optional;

/** Tells a variable that the equations drive below zero from one that the error of a step has taken there. */
record Positivity(RunState run, DenseOutput step) {
    /** A dip below zero within this share of the value at the step's start, or the absolute tolerance, is only error. */
    private static final double HARMLESS_DIP = 1e-9;

    /** Setting a deeper dip than this many tolerances to zero would add people, so the step is cut short where the dip begins. */
    private static final double DEEPEST_CLIPPED = 30;

    /**
     * A variable's passage below zero.
     *
     * @param driven whether the equations take it there, and not a step that was too long
     */
    record Dip(int variable, double time, boolean driven) {}

    /** The first passage before {@code until} that cannot be mended by setting the variable to zero. */
    Optional<Dip> firstDip(double until) {
        Optional<Dip> first = Optional.empty();
        for (int i = 0; i < run.system.variables; i++) {
            Optional<Dip> dip = run.system.signed[i] ? Optional.empty() : dip(i, until);
            if (dip.isPresent() && (first.isEmpty() || dip.get().time < first.get().time)) {
                first = dip;
            }
        }
        return first;
    }

    private Optional<Dip> dip(int i, double until) {
        double lowest = until;
        boolean headsBelowZero = step.from[i] + step.startChange(i) * (until - step.start) / step.length() < 0;
        if (headsBelowZero && step.slope(i, until) > 0) {
            lowest = ScalarSearch.first(t -> step.slope(i, t) > 0, step.start, until);
        }
        double depth = -step.value(i, lowest);
        if (!(depth > run.absoluteTolerance + HARMLESS_DIP * step.from[i])) {
            return Optional.empty();
        }
        double crossing = ScalarSearch.first(t -> step.value(i, t) < 0, step.start, lowest);
        boolean driven = losesWhenEmpty(i, crossing) || losesWhenEmpty(i, lowest);
        boolean deep = depth > DEEPEST_CLIPPED * (run.absoluteTolerance + run.relativeTolerance * step.from[i]);
        return driven || deep ? Optional.of(new Dip(i, crossing, driven)) : Optional.empty();
    }

    private boolean losesWhenEmpty(int variable, double time) {
        double[] state = run.stateWithin(step, time);
        state[variable] = 0;
        return run.system.rates.evaluate(time, state, run.parameters)[variable] < 0;
    }
}
