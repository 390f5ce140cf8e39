package episweep.epidemics.cycle;

import episweep.epidemics.longrun.late.Undecided;
import episweep.numerics.integrate.Solution;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Takes a run further and further, and keeps its latest returns to a Poincaré section. Under forcing those are its states
 * a period apart. Otherwise they are where the infection rises through the middle of its range, on a logarithmic scale.
 */
final class RunReturns {
    static final String AT_REST = "the run comes to rest";
    static final String DIES_OUT = "the infection dies out, or falls below 1e-250";

    /** How many returns are kept. */
    private static final int KEPT = 128;

    private static final double LEAST_INFECTION = 1e-250;

    /** This share of the population has no effect on the rest. */
    private static final double TRACE = 1e-12;

    /** A ripple smaller than this share of the infection may be the solver's own. */
    private static final double FLAT = 1e-5;

    /** A leg with too few waves is followed by a longer one, but only this often. It then spans 4²⁴ of the fastest rate's times. */
    private static final int MOST_STRETCHES = 24;

    /** A run that stays this close to a stable equilibrium for a whole leg, and draws closer, will arrive. */
    private static final double NEAR_REST = 0.01;

    /** The section moves once it is within this share of the range from a peak or a trough. */
    private static final double MARGIN = 0.25;

    /** How closely a crossing is located, as a share of the samples' spacing. */
    private static final double CROSSING_WIDTH = 1e-8;

    /** A state on the section, with the flow that leads on from it. */
    @SuppressWarnings("ArrayRecordComponent") // Returns are compared by their distance.
    record Return(double time, Flow flow, double[] state) {}

    /** The latest last. */
    final List<Return> returns = new ArrayList<>();

    /** How many there have been. */
    int count;

    /** The infection on the section, if there is no forcing. */
    double level = Double.NaN;

    private final List<double[]> stableStates;
    private Return now;
    private double span;
    private int stretches;

    /** @param stableStates the stable equilibria that are known */
    RunReturns(Flow flow, List<double[]> stableStates) {
        this.stableStates = stableStates;
        now = new Return(0, flow, flow.start());
        span = CycleEquations.RETURNS_IN_LEG * (flow.isForced() ? flow.forcing() : shortestTime(flow));
    }

    /** How long the run has gone on. */
    double time() {
        return now.time;
    }

    /** The return that came this many before the latest. */
    Return back(int steps) {
        return returns.get(returns.size() - 1 - steps);
    }

    /** The fewest returns after which the latest leg repeats the one before, to within a relative distance. */
    OptionalInt repetition(double distance) {
        int leg = CycleEquations.RETURNS_IN_LEG;
        OrbitCoordinates coordinates = new OrbitCoordinates(now.flow, now.state);
        return IntStream.rangeClosed(1, returns.size() < 2 * leg ? 0 : leg / 2)
                .filter(length -> IntStream.range(0, leg)
                        .allMatch(k -> coordinates.distance(back(k).state, back(k + length).state) < distance))
                .findFirst();
    }

    /** Adds a leg. Throws {@link Undecided} if the run shows that it approaches no cycle. */
    void advance() {
        Flow flow = now.flow;
        Solution run = flow.run(
                (flow.isForced() ? flow.equations().forcedLeg : flow.equations().freeLeg).get(), now.state, span);
        if (run.failure().isPresent()) {
            throw new Undecided("none was found, because the run could not be followed far enough");
        }
        List<Return> leg = new ArrayList<>(List.of(now));
        run.samples().forEach(at -> leg.add(new Return(now.time + at.time() * span, flow.after(at), at.state())));
        now = leg.get(leg.size() - 1);
        if (!(flow.infection(now.state) > LEAST_INFECTION)) {
            throw new Undecided(DIES_OUT);
        } else if (flow.isForced()) {
            returns.addAll(leg.subList(1, leg.size()));
            count += leg.size() - 1;
            if (isFading()) {
                throw new Undecided(DIES_OUT);
            }
        } else {
            readWaves(leg);
        }
        returns.subList(0, Math.max(0, returns.size() - KEPT)).clear();
    }

    /** Whether a trace of infection has fallen in every period, while all else repeats itself. */
    private boolean isFading() {
        Flow flow = now.flow;
        double[] first = returns.get(0).state;
        return flow.infection(now.state) < TRACE * flow.scale()
                && IntStream.range(1, returns.size())
                        .allMatch(k -> flow.infection(back(k - 1).state) < flow.infection(back(k).state))
                && Arrays.stream(flow.equations().moving)
                        .allMatch(i ->
                                Math.abs(now.state[i] - first[i]) <= FLAT * Math.abs(first[i]) + TRACE * flow.scale());
    }

    private void readWaves(List<Return> leg) {
        double[] signal = leg.stream().mapToDouble(at -> height(at.state)).toArray();
        double low = Arrays.stream(signal).min().orElseThrow();
        double high = Arrays.stream(signal).max().orElseThrow();
        if (stableStates.stream().anyMatch(rest -> closesIn(leg, rest))) {
            throw new Undecided(AT_REST);
        } else if (!(Math.abs(StrictMath.log(level) - (low + high) / 2) < (0.5 - MARGIN) * (high - low))) {
            level = StrictMath.exp((low + high) / 2);
            returns.clear();
        }
        double section = StrictMath.log(level);
        int[] rises = IntStream.range(1, high - low > FLAT ? signal.length : 0)
                .filter(k -> signal[k - 1] <= section && signal[k] > section)
                .toArray();
        count += rises.length;
        if (rises.length > 3 * CycleEquations.RETURNS_IN_LEG) {
            returns.clear();
            span /= 4;
            return;
        }
        for (int k : rises) {
            returns.add(crossing(leg.get(k - 1), leg.get(k), section));
        }
        if (rises.length < CycleEquations.RETURNS_IN_LEG / 2) {
            span *= 4;
            if (++stretches > MOST_STRETCHES) {
                throw new Undecided(high - low > FLAT ? "none was found, and the run keeps drifting" : AT_REST);
            }
        }
    }

    private Return crossing(Return before, Return after, double section) {
        Flow flow = before.flow;
        double width = after.time - before.time;
        DoubleFunction<Solution.Sample> at = time ->
                flow.run(flow.equations().plain.get(), before.state, time).last();
        double time = ScalarSearch.crossing(
                elapsed -> height(at.apply(elapsed).state()) - section,
                0,
                height(before.state) - section,
                width,
                height(after.state) - section,
                CROSSING_WIDTH * width);
        Solution.Sample there = at.apply(time);
        return new Return(before.time + time, flow.after(there), there.state());
    }

    private boolean closesIn(List<Return> leg, double[] rest) {
        double[] state = Arrays.copyOf(rest, now.state.length);
        double[] farthest = new double[2];
        for (int k = 0; k < leg.size() && farthest[0] < NEAR_REST; k++) {
            for (int i : Vectors.indices(now.flow.equations().form.live())) {
                double size = state[i] == 0 ? now.flow.infection(state) : Math.abs(state[i]);
                int half = 2 * k / leg.size();
                farthest[half] = Math.max(farthest[half], Math.abs(leg.get(k).state[i] - state[i]) / size);
            }
        }
        return farthest[0] < NEAR_REST && farthest[1] < Math.max(FLAT, farthest[0] / 2);
    }

    private double height(double[] state) {
        return StrictMath.log(Math.max(LEAST_INFECTION, now.flow.infection(state)));
    }

    /** The time in which the infection would change by its own size, at the fastest that any variable can drive it. */
    private static double shortestTime(Flow flow) {
        double[] trend = flow.equations().trend.evaluate(0, flow.start(), flow.parameters());
        double fastest = Arrays.stream(flow.equations().infected)
                .mapToDouble(i -> Math.abs(trend[i + 1]))
                .filter(Double::isFinite)
                .sum();
        double[] lags = flow.equations().lags.evaluate(0, flow.start(), flow.parameters());
        return Arrays.stream(lags).reduce(fastest > 0 ? Math.min(1, 1 / fastest) : 1, Math::min);
    }
}
