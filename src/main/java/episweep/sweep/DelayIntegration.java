package episweep.sweep;

import episweep.solve.DelaySolver;
import episweep.solve.Solution;
import java.util.List;

/** Solves delay differential equations, one run at a time. */
record DelayIntegration(DelaySolver solver) implements Integration {
    @Override
    public List<Solution> solve(List<Start> starts) {
        return starts.stream()
                .map(start -> solver.solve(start.parameters, start.initial))
                .toList();
    }
}
