package episweep.epidemics.cycle;

import java.util.List;
import episweep.numerics.integrate.Solution;
import episweep.epidemics.longrun.late.Undecided;

/**
 * A periodic solution, by one state on it.
 *
 * @param multiplier the largest modulus of a non-trivial Floquet multiplier
 */
@SuppressWarnings("ArrayRecordComponent") // Orbits are compared by their cycles.
record Orbit(Flow flow, double[] state, double period, double multiplier) {
    /** Throws {@link Undecided} if the run fails. */
    Cycle cycle() {
        List<Solution.Peak> peaks = peaks();
        boolean counted = !flow.equations().accumulates(flow.equations().form.model().epidemic().model.infection().counted());
        return new Cycle(
                period, counted ? -peaks.get(2).height() : Double.NaN, counted ? peaks.get(1).height() : Double.NaN, multiplier);
    }

    /** Without forcing, the same orbit from where its infection is highest. */
    Orbit fromPeak() {
        double share = flow.isForced() ? 0 : peaks().get(0).time();
        if (share == 0) {
            return this;
        }
        Solution.Sample there = flow.run(flow.equations().plain.get(), state, share * period).last();
        return new Orbit(flow.after(there), there.state(), period, multiplier);
    }

    private List<Solution.Peak> peaks() {
        Solution run = flow.run(flow.equations().extremes.get(), state, period);
        if (run.failure().isPresent()) {
            throw new Undecided("the extremes of the cycle could not be found");
        }
        return run.peaks();
    }
}
