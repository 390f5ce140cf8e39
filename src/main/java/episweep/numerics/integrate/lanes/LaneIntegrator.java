package episweep.numerics.integrate.lanes;

import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.events.TimeSwitch;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.step.SteppingLoop;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Solves ordinary differential equations in lanes: explicitly, and once a run is stiff by Rosenbrock's method. Threads may share it. */
public final class LaneIntegrator implements Integrator {
    /** For fewer stiff runs than this in a block, most lanes would idle. */
    private static final int STIFF_RUNS_FOR_VECTORS = 8;

    private final CompiledProblem system;
    private final LaneStep explicit;
    private final Lazy<Optional<LaneStep>> forManyStiff;
    private final Lazy<Optional<LaneStep>> forFewStiff;
    private final int stepBudget;

    public LaneIntegrator(Problem problem, Kernel kernel, int stepBudget) {
        system = new CompiledProblem(problem);
        explicit = TsitourasLanes.step(system, kernel);
        forFewStiff = new Lazy<>(() -> RosenbrockLanes.step(system, Kernel.SCALAR));
        forManyStiff = kernel.isVector() ? new Lazy<>(() -> RosenbrockLanes.step(system, kernel)) : forFewStiff;
        this.stepBudget = stepBudget;
    }

    @Override
    public List<Solution> solve(List<Start> starts, double toleranceFactor) {
        List<TimeSwitch> switches = system.timeSwitches();
        RunQueue queue = new RunQueue(
                starts.size(), k -> new RunState(system, switches, starts.get(k), toleranceFactor, stepBudget));
        new Lanes(explicit, queue, true).finish();
        int stiff = queue.startOver();
        if (stiff > 0) {
            finishStiff(queue, (stiff < STIFF_RUNS_FOR_VECTORS ? forFewStiff : forManyStiff).get());
        }
        return queue.solutions();
    }

    private void finishStiff(RunQueue queue, Optional<LaneStep> step) {
        if (step.isPresent()) {
            new Lanes(step.get(), queue, false).finish();
            return;
        }
        for (int number = queue.next(); number >= 0; number = queue.next()) {
            SteppingLoop.finish(queue.run(number), explicit.norm, true, UnaryOperator.identity());
            queue.finish(number);
        }
    }
}
