package episweep.numerics.integrate;

import java.util.List;

/** A compiled problem, ready to be solved from many starts. Threads may share it. */
public interface Integrator {
    /** A solution for each start, with both of the problem's tolerances multiplied by a factor. */
    List<Solution> solve(List<Start> starts, double toleranceFactor);

    default List<Solution> solve(List<Start> starts) {
        return solve(starts, 1);
    }
}
