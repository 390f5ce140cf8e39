package episweep.sweep;

import episweep.compile.Kernel;
import episweep.solve.Problem;
import episweep.solve.Solution;
import episweep.solve.Solver;
import java.util.ArrayList;
import java.util.List;

/** Solves ordinary differential equations, many runs at a time. */
final class OrdinaryIntegration implements Integration {
    private final Solver solver;

    OrdinaryIntegration(Problem problem, Kernel kernel) {
        solver = new Solver(problem, kernel);
    }

    @Override
    public List<Solution> solve(List<Start> starts) {
        Solver.Batch batch = solver.batch();
        List<Solution> solutions = new ArrayList<>(starts.size());
        for (Start start : starts) {
            solutions.add(batch.add(start.parameters, start.initial));
        }
        batch.solve();
        return solutions;
    }
}
