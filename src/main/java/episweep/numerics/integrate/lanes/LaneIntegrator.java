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
import episweep.numerics.integrate.step.Stiffness;
import java.util.ArrayList;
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
        explicit = DormandPrinceLanes.step(system, kernel);
        forFewStiff = new Lazy<>(() -> RosenbrockLanes.step(system, Kernel.SCALAR));
        forManyStiff = kernel.isVector() ? new Lazy<>(() -> RosenbrockLanes.step(system, kernel)) : forFewStiff;
        this.stepBudget = stepBudget;
    }

    @Override
    public List<Solution> solve(List<Start> starts, double toleranceFactor) {
        List<TimeSwitch> switches = system.timeSwitches();
        List<RunState> runs = new ArrayList<>(starts.size());
        List<RunState> begun = new ArrayList<>(starts.size());
        for (Start start : starts) {
            RunState run = new RunState(system, switches, start, toleranceFactor, stepBudget);
            runs.add(run);
            if (run.begin()) {
                begun.add(run);
            }
        }
        List<RunState> stiff = new ArrayList<>();
        double worthwhile = Stiffness.stepsWorthSaving(system);
        new Lanes(explicit, begun, run -> Stiffness.limitsSteps(run, worthwhile) && stiff.add(run)).finish();
        if (!stiff.isEmpty()) {
            finishStiff(stiff);
        }
        return runs.stream().map(RunState::solution).toList();
    }

    private void finishStiff(List<RunState> runs) {
        Optional<LaneStep> step = (runs.size() < STIFF_RUNS_FOR_VECTORS ? forFewStiff : forManyStiff).get();
        if (step.isPresent()) {
            new Lanes(step.get(), runs, run -> false).finish();
        } else {
            runs.forEach(run -> SteppingLoop.finish(run, explicit.norm, true, UnaryOperator.identity()));
        }
    }
}
