package episweep.numerics.integrate;

import episweep.numerics.compile.Kernel;
import java.util.ArrayList;
import java.util.List;

/** A compiled problem, ready to be solved from many starting points. Threads may share it. */
public final class Solver {
    private final Equations equations;
    private final LaneStep method;

    public Solver(Problem problem, Kernel kernel) {
        equations = new Equations(problem);
        method = new LaneStep(equations, kernel);
    }

    /** A solver's working memory, for one thread. */
    public final class Batch {
        private final Lanes lanes = new Lanes(equations, method);
        private final TimeSwitch[] switches = equations.timeSwitches.stream()
                .map(formula -> new TimeSwitch(formula, equations.parameters, equations.problem.end()))
                .toArray(TimeSwitch[]::new);
        private final List<RunState> waiting = new ArrayList<>();

        private Batch() {}

        /** Adds a run, whose course holds its results after {@link #solve}. */
        public RunState add(double[] parameters, double[] initial) {
            RunState course = new RunState(equations, switches, parameters, initial);
            waiting.add(course);
            return course;
        }

        /** Solves all that were added since the last call. */
        public void solve() {
            lanes.run(waiting);
            waiting.clear();
        }
    }

    public Batch batch() {
        return new Batch();
    }

    /** Solves one run. */
    public RunState solve(double[] parameters, double[] initial) {
        Batch batch = batch();
        RunState course = batch.add(parameters, initial);
        batch.solve();
        return course;
    }
}
