package episweep.numerics.integrate.lanes;

import episweep.numerics.compile.Kernel;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.events.TimeSwitch;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import java.util.ArrayList;
import java.util.List;

/** Solves ordinary differential equations in lanes. Threads may share it. */
public final class LaneIntegrator implements Integrator {
    private final LaneStep laneStep;
    private final int stepBudget;

    public LaneIntegrator(Problem problem, Kernel kernel, int stepBudget) {
        laneStep = new LaneStep(new CompiledProblem(problem), kernel);
        this.stepBudget = stepBudget;
    }

    @Override
    public List<Solution> solve(List<Start> starts, double toleranceFactor) {
        List<TimeSwitch> switches = laneStep.system.timeSwitches();
        List<RunState> runs = new ArrayList<>(starts.size());
        starts.forEach(start -> runs.add(new RunState(laneStep.system, switches, start, toleranceFactor, stepBudget)));
        new Lanes(laneStep, runs).finish();
        return runs.stream().map(RunState::solution).toList();
    }
}
