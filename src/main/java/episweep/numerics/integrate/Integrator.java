package episweep.numerics.integrate;

import episweep.numerics.compile.Kernel;
import java.util.ArrayList;
import java.util.List;

/** A way to solve a problem from many starts. Threads may share it. */
@FunctionalInterface
public interface Integrator {
    /** Vector code is slow until it is compiled, which fewer runs than this do not repay. */
    long RUNS_FOR_VECTORS = 20_000;

    /** A solution for each start. */
    List<Solution> solve(List<Start> starts);

    /** The method that a problem needs, if it is to be solved about {@code runs} times. */
    static Integrator of(Problem problem, Delays delays, long runs) {
        if (!delays.isEmpty()) {
            DelaySolver solver = new DelaySolver(problem, delays);
            return starts -> starts.stream()
                    .map(start -> solver.solve(start.parameters(), start.initial()))
                    .toList();
        } else if (Sliding.isPossible(problem)) {
            return new SwitchedIntegrator(problem, kernel(runs));
        }
        Solver solver = new Solver(problem, kernel(runs));
        return starts -> {
            Solver.Batch batch = solver.batch();
            List<Solution> solutions = new ArrayList<>(starts.size());
            starts.forEach(start -> solutions.add(batch.add(start.parameters(), start.initial())));
            batch.solve();
            return solutions;
        };
    }

    /** Every kernel gives the same bytes, so the property {@code episweep.kernel} changes only the speed. */
    static Kernel kernel(long runs) {
        return switch (System.getProperty("episweep.kernel", "auto")) {
            case "scalar" -> Kernel.SCALAR;
            case "vector" -> Kernel.vector();
            default -> runs < RUNS_FOR_VECTORS ? Kernel.SCALAR : Kernel.vector();
        };
    }
}
