package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Start;
import episweep.numerics.jump.JumpProblem;
import episweep.numerics.jump.SamplePath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A jump process, compiled. A path depends on its start and its key alone. Threads may share it. */
public final class JumpSimulator {
    /** A run fails after this many steps, so that one which grows without end does not hold up its job for ever. */
    public static final long STEP_BUDGET = 10_000_000_000L;

    /** Lanes are about this many times as fast as scalar steps, so with a smaller share of them in use they do not pay. */
    private static final int LANE_GAIN = 5;

    /** A run that took fewer steps than this in a lane before it halted stays out of the lanes for a while. */
    private static final int SHORT_STAY = 3;

    /** How many steps that is. */
    private static final int SCALAR_STAY = 32;

    /** The steps after which {@link #exactSteps} extrapolates. */
    private static final int PILOT_STEPS = 100_000;

    /** Roughly what a scalar step costs on one core: a fixed part, and a part for each operation of the rates. */
    private static final double SECONDS_A_STEP = 25e-9;

    private static final double SECONDS_AN_OPERATION = 0.5e-9;

    private final CompiledJumps process;
    private final CompiledRecording recording;
    private final boolean suitsLanes;
    private final double scalarSeconds;
    private final Lazy<LeapLimits> leapLimits;
    private final Lazy<Optional<LaneJump>> laneJump;

    /** Where a run begins, and the key of its random numbers. */
    public record Launch(Start start, long key) {}

    /** The kernel changes only the speed. It is asked for when the lanes are first needed. */
    public JumpSimulator(JumpProblem problem, Supplier<Kernel> kernel) {
        process = new CompiledJumps(problem);
        recording = new CompiledRecording(process);
        suitsLanes = LaneJump.suits(process, recording);
        scalarSeconds = SECONDS_A_STEP + Expr.postOrder(process.boundFormulas).size() * SECONDS_AN_OPERATION;
        leapLimits = new Lazy<>(() -> new LeapLimits(process));
        laneJump = new Lazy<>(
                () -> suitsLanes ? Optional.of(new LaneJump(process, recording, kernel.get())) : Optional.empty());
    }

    /** Whether something that is followed along the path uses the gauge, while a rate changes smoothly with time. */
    public boolean missesGaugeChanges() {
        return recording.followsGauge && !process.forcings.isEmpty();
    }

    /** How many exact paths are simulated side by side. */
    public int lanes() {
        return laneJump.get().map(step -> step.layout.kernel().lanes()).orElse(1);
    }

    /** A path for each launch, in which every jump happens singly. */
    public List<SamplePath> exact(List<Launch> launches) {
        return laneJump.get()
                .map(step -> new LaneSchedule(new JumpLanes(step), launches).paths())
                .orElseGet(() -> stepwise(launches));
    }

    /** The same paths, without the lanes. */
    List<SamplePath> stepwise(List<Launch> launches) {
        Searches searches = Searches.of(process, recording);
        return launches.stream()
                .map(launch -> {
                    JumpRun run = begun(launch, searches, 0);
                    advance(run, run::step, STEP_BUDGET);
                    return run.path();
                })
                .toList();
    }

    /** A path for each launch, in leaps wherever the counts are large. */
    public List<SamplePath> leaping(List<Launch> launches) {
        Searches searches = Searches.of(process, recording);
        return launches.stream()
                .map(launch -> {
                    JumpRun run = begun(launch, searches, TauLeaping.FORCING_CHANGE);
                    advance(run, new TauLeaping(process, leapLimits.get(), run)::step, STEP_BUDGET);
                    return run.path();
                })
                .toList();
    }

    /** About how many steps an exact path takes, from the mean of a leaping path for each of these launches. */
    public double exactSteps(List<Launch> launches) {
        Searches searches = Searches.of(process, recording);
        double steps = 0;
        for (Launch launch : launches) {
            JumpRun run = begun(launch, searches, TauLeaping.FORCING_CHANGE);
            TauLeaping leaping = new TauLeaping(process, leapLimits.get(), run);
            advance(run, leaping::step, PILOT_STEPS);
            steps += leaping.exactWork() * (run.hasEnded() ? 1 : process.problem.end() / run.time);
        }
        return Math.min(STEP_BUDGET, steps / launches.size());
    }

    /** About how long one core takes for a step. It reads no clock, and may be out by a factor of three. */
    public double secondsForStep(boolean leaping) {
        return leaping
                ? scalarSeconds * TauLeaping.LEAST_JUMPS
                : suitsLanes ? scalarSeconds / LANE_GAIN : scalarSeconds;
    }

    private JumpRun begun(Launch launch, Searches searches, double slack) {
        JumpRun run = new JumpRun(process, recording, searches, launch.start, launch.key, slack);
        guarded(run, run::begin);
        return run;
    }

    /** Steps until the run ends, or has taken this many steps in all. */
    private static void advance(JumpRun run, Runnable step, long until) {
        try {
            long last = Math.min(until, STEP_BUDGET);
            while (!run.hasEnded() && run.steps < last) {
                step.run();
            }
            if (!run.hasEnded() && run.steps >= STEP_BUDGET) {
                run.fail(Failure.Kind.STEP_BUDGET, Failure.NO_CULPRIT);
            }
        } catch (Failure.Found found) {
            run.fail(found.kind, found.culprit);
        }
    }

    private static void guarded(JumpRun run, Runnable action) {
        try {
            action.run();
        } catch (Failure.Found found) {
            run.fail(found.kind, found.culprit);
        }
    }

    /** Passes some launches through the lanes, and refills each lane when its run ends. */
    private final class LaneSchedule {
        private final Searches searches = Searches.of(process, recording);
        private final JumpLanes lanes;
        private final List<Launch> launches;
        private final SamplePath[] paths;
        private final @Nullable JumpRun[] runs;

        /** For each lane, the place of its run among the launches, and that run's steps when it was loaded. */
        private final int[] places;

        private final long[] loadedAt;
        private int launched;
        private int finished;

        LaneSchedule(JumpLanes lanes, List<Launch> launches) {
            this.lanes = lanes;
            this.launches = launches;
            paths = new SamplePath[launches.size()];
            runs = new JumpRun[lanes.count];
            places = new int[lanes.count];
            loadedAt = new long[lanes.count];
        }

        List<SamplePath> paths() {
            for (int lane = 0; lane < runs.length; lane++) {
                refill(lane);
            }
            while (finished < launched && (launched - finished) * LANE_GAIN >= runs.length) {
                batch();
            }
            for (int lane = 0; lane < runs.length; lane++) {
                JumpRun run = runs[lane];
                if (run != null) {
                    lanes.unload(lane, run);
                    guarded(run, run::settle);
                    advance(run, run::step, STEP_BUDGET);
                    paths[places[lane]] = run.path();
                }
            }
            return Arrays.asList(paths);
        }

        private void batch() {
            for (int lane = 0; lane < runs.length; lane++) {
                JumpRun run = runs[lane];
                if (run != null) {
                    lanes.supply(lane, run);
                }
            }
            lanes.advance();
            for (int lane = 0; lane < runs.length; lane++) {
                JumpRun run = runs[lane];
                if (run != null) {
                    int taken = lanes.taken(lane);
                    run.steps += taken;
                    if (taken < LaneJump.BATCH || isNearBudget(run)) {
                        resume(lane, run);
                    }
                }
            }
        }

        /** Takes the step at which a lane halted. */
        private void resume(int lane, JumpRun run) {
            lanes.unload(lane, run);
            guarded(run, run::settle);
            boolean brief = run.steps - loadedAt[lane] < SHORT_STAY;
            advance(run, run::step, run.steps + (brief ? SCALAR_STAY : 1));
            if (isNearBudget(run)) {
                advance(run, run::step, STEP_BUDGET);
            }
            if (run.hasEnded()) {
                finish(places[lane], run);
                refill(lane);
            } else {
                load(lane, run);
            }
        }

        private void refill(int lane) {
            runs[lane] = null;
            while (runs[lane] == null && launched < paths.length) {
                places[lane] = launched++;
                JumpRun run = begun(launches.get(places[lane]), searches, 0);
                if (run.hasEnded()) {
                    finish(places[lane], run);
                } else {
                    load(lane, run);
                }
            }
        }

        private void load(int lane, JumpRun run) {
            runs[lane] = run;
            loadedAt[lane] = run.steps;
            lanes.load(lane, run);
        }

        private void finish(int place, JumpRun run) {
            paths[place] = run.path();
            finished++;
        }

        private static boolean isNearBudget(JumpRun run) {
            return run.steps + LaneJump.BATCH >= STEP_BUDGET;
        }
    }
}
