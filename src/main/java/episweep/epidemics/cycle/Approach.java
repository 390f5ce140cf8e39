package episweep.epidemics.cycle;

import episweep.epidemics.longrun.late.Undecided;
import episweep.numerics.roots.Newton;
import episweep.numerics.roots.NonlinearSystem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Follows one run until it is seen to approach a cycle. Whenever its returns nearly repeat, Newton's method solves for
 * an orbit there. That orbit counts if it is stable, and if the run is at it or closes in as fast as its multipliers say.
 */
final class Approach {
    /** The most returns in one cycle: five period doublings. */
    private static final int MOST_RETURNS_IN_CYCLE = 32;

    /** A run that has not come close to repeating itself in this many returns is given up. */
    private static final int PATIENCE = 2048;

    /** One that nearly repeats itself may be next to a bifurcation, where it closes in slowly, and gets this many. */
    private static final int LONGEST_PATIENCE = 16_384;

    /** Two returns this close, in relative terms, nearly repeat. */
    private static final double NEAR = 0.03;

    /** This close to a stable orbit, a run is at it but for the errors of its steps. */
    private static final double ARRIVED = 3e-5;

    /** How many lengths of cycle are tried at one time. */
    private static final int MOST_TRIALS = 3;

    /** A strain that has fallen below this share of the infection and keeps falling is absent from the cycle. */
    private static final double VANISHED = 1e-9;

    /** A multiplier this close to 1 belongs to a family of orbits, none of which attracts. */
    private static final double NEUTRAL = 1e-7;

    /** An orbit whose extremes agree this closely is an equilibrium that the forcing does not move. */
    private static final double STILL = 1e-8;

    private static final Newton.Tolerance SHOOTING = new Newton.Tolerance(1e-8, 1e-6, 10);

    /** A guess from which Newton's method takes a step of this many weights was no good. */
    private static final double ASTRAY = 3;

    private final RunReturns run;
    private final double exactness;
    private final double time;

    /**
     * @param exactness the tolerance factor with which an orbit is solved for; the run has that of its flow
     * @param time the run is followed at least this long before it is given up
     */
    Approach(Flow flow, List<double[]> stableStates, double exactness, double time) {
        run = new RunReturns(flow, stableStates);
        this.exactness = exactness;
        this.time = time;
    }

    /** Throws {@link Undecided} if there is none. */
    Orbit orbit() {
        boolean repeats = false;
        for (int nextTrial = 1;
                run.count < LONGEST_PATIENCE && (repeats || run.count < PATIENCE || run.time() < time); ) {
            run.advance();
            if (run.count >= nextTrial && run.returns.size() > 1) {
                nextTrial = run.count + run.count / 2;
                double[] state = withoutVanished();
                OrbitCoordinates coordinates = new OrbitCoordinates(run.back(0).flow(), state);
                int[] lengths = IntStream.rangeClosed(1, Math.min(MOST_RETURNS_IN_CYCLE, run.returns.size() / 4))
                        .filter(length ->
                                coordinates.distance(state, run.back(length).state()) < NEAR)
                        .limit(MOST_TRIALS)
                        .toArray();
                repeats = lengths.length > 0;
                for (int length : lengths) {
                    Optional<Orbit> orbit = solve(coordinates, state, length);
                    if (orbit.isPresent()) {
                        return orbit.get();
                    }
                }
            }
        }
        throw new Undecided(
                "none was found in " + run.count + (run.back(0).flow().isForced() ? " periods" : " waves")
                        + "; the run may be chaotic or quasi-periodic, or settle very slowly");
    }

    private double[] withoutVanished() {
        Flow flow = run.back(0).flow();
        double[] state = run.back(0).state().clone();
        double infection = flow.infection(state);
        int half = run.returns.size() / 2;
        for (int i : flow.equations().moving) {
            ToDoubleFunction<List<RunReturns.Return>> most =
                    some -> some.stream().mapToDouble(at -> at.state()[i]).max().orElseThrow();
            double lately = most.applyAsDouble(run.returns.subList(half, run.returns.size()));
            if (flow.equations().regrows(i)
                    && lately < VANISHED * infection
                    && lately < most.applyAsDouble(run.returns.subList(0, half)) / 2) {
                state[i] = 0;
            }
        }
        return state;
    }

    private Optional<Orbit> solve(OrbitCoordinates coordinates, double[] guess, int length) {
        Flow flow = run.back(0).flow().withTolerance(exactness);
        double period = flow.isForced()
                ? length * flow.forcing()
                : run.back(0).time() - run.back(length).time();
        double[] position = coordinates.position(guess, period, 0);
        ClosedOrbit system = new ClosedOrbit(flow, coordinates, position.clone(), period);
        if (!new Newton(position.length).solve(system, position, SHOOTING)) {
            return Optional.empty();
        }
        Shot shot = system.shot(position);
        int[] moving = flow.equations().moving;
        if (!shot.differentiate(moving) || !shot.restoresParameters() || repeatsSooner(shot, coordinates, length)) {
            return Optional.empty();
        }
        // A strain that the run never had cannot take it away from the orbit.
        int[] present = Arrays.stream(moving)
                .filter(i -> run.back(0).state()[i] != 0 || !flow.equations().regrows(i))
                .toArray();
        double[] map = shot.returnMap();
        double contraction = Multipliers.of(map, guess.length, present).largest();
        if (!(contraction < 1 - NEUTRAL && closesIn(coordinates, shot.state, length, contraction))) {
            return Optional.empty();
        }
        Orbit orbit = new Orbit(
                flow,
                shot.state,
                shot.period,
                Multipliers.of(map, guess.length, moving).largest());
        Cycle cycle = orbit.cycle();
        if (cycle.high() - cycle.low() < STILL * cycle.high()) {
            throw new Undecided(RunReturns.AT_REST);
        }
        return Optional.of(orbit);
    }

    /** Whether the orbit is a shorter one, gone round several times. That one has its own trial. */
    private boolean repeatsSooner(Shot shot, OrbitCoordinates coordinates, int length) {
        return IntStream.rangeClosed(2, length)
                .filter(laps -> length % laps == 0)
                .mapToObj(laps -> shot.flow.run(shot.flow.equations().plain.get(), shot.state, shot.period / laps))
                .anyMatch(lap -> coordinates.distance(shot.state, lap.state()) < ARRIVED);
    }

    /** Compares the last third of the kept laps with the first. Half the rate that the multipliers give is enough. */
    private boolean closesIn(OrbitCoordinates coordinates, double[] state, int length, double contraction) {
        int laps = (run.returns.size() - 1) / length + 1;
        int third = (laps + 2) / 3;
        IntToDoubleFunction farthest = first -> IntStream.range(first, first + third)
                .mapToDouble(lap ->
                        coordinates.distance(state, run.back(lap * length).state()))
                .max()
                .orElseThrow();
        double lately = farthest.applyAsDouble(0);
        double expected = farthest.applyAsDouble(laps - third) * StrictMath.pow(contraction, (laps - third) / 2.0);
        return lately < ARRIVED || (lately < NEAR && lately <= expected);
    }

    /** The shooting equations on the run's own section. */
    private final class ClosedOrbit implements NonlinearSystem {
        private final Flow flow;
        private final OrbitCoordinates coordinates;
        private final double[] guess;
        private final double period;

        ClosedOrbit(Flow flow, OrbitCoordinates coordinates, double[] guess, double period) {
            this.flow = flow;
            this.coordinates = coordinates;
            this.guess = guess;
            this.period = period;
        }

        Shot shot(double[] position) {
            double length = flow.isForced() ? period : StrictMath.exp(position[coordinates.period]);
            return new Shot(flow, coordinates, coordinates.state(position), length, run.level);
        }

        @Override
        public int[] unknowns() {
            return coordinates.unknowns;
        }

        @Override
        public void weigh(double[] position, double[] weights) {
            coordinates.weigh(position, weights);
        }

        @Override
        public boolean linearize(double[] position, double[] residual, double[] jacobian) {
            double[] weights = new double[guess.length];
            weigh(guess, weights);
            return Arrays.stream(unknowns()).allMatch(i -> Math.abs(position[i] - guess[i]) < ASTRAY * weights[i])
                    && shot(position).linearize(residual, jacobian, unknowns().length);
        }
    }
}
