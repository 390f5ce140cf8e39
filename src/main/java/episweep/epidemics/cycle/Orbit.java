package episweep.epidemics.cycle;

import episweep.epidemics.longrun.late.Undecided;
import episweep.numerics.integrate.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A periodic solution, by one state on it.
 *
 * @param multiplier the largest modulus of a non-trivial Floquet multiplier
 */
@SuppressWarnings("ArrayRecordComponent") // Orbits are compared by their cycles.
record Orbit(Flow flow, double[] state, double period, double multiplier) {
    /** Throws {@link Undecided} if the run fails. */
    Cycle cycle() {
        List<String> counted =
                flow.equations().form.model().epidemic().model.infection().counted();
        CycleBranch.Extent extent = extents(List.of(counted)).get(0);
        return new Cycle(period, extent.low(), extent.high(), multiplier);
    }

    /** Without forcing, the same orbit from where its infection is highest. */
    Orbit fromPeak() {
        List<String> infected = Arrays.stream(flow.equations().infected)
                .mapToObj(flow.equations().form.model().epidemic()::name)
                .toList();
        return later(peaks(List.of(infected)).get(0).time() * period);
    }

    /** The same orbit from its state after this time. Under forcing it then needs a flow of that phase. */
    Orbit later(double time) {
        if (time == 0) {
            return this;
        }
        Solution.Sample there =
                flow.run(flow.equations().plain.get(), state, time).last();
        return new Orbit(flow.after(there), there.state(), period, multiplier);
    }

    /** The least and the greatest value of each of some sums of compartments; NaN for one that accumulates. */
    List<CycleBranch.Extent> extents(List<List<String>> sums) {
        List<Solution.Peak> peaks = peaks(sums);
        return IntStream.range(0, sums.size())
                .mapToObj(k -> flow.equations().accumulates(sums.get(k))
                        ? new CycleBranch.Extent(Double.NaN, Double.NaN)
                        : new CycleBranch.Extent(
                                0.0 - peaks.get(2 * k + 1).height(),
                                peaks.get(2 * k).height()))
                .toList();
    }

    private List<Solution.Peak> peaks(List<List<String>> sums) {
        Solution run = flow.run(flow.equations().extremes(sums), state, period);
        if (run.failure().isPresent()) {
            throw new Undecided("the extremes of the cycle could not be found");
        }
        return run.peaks();
    }
}
