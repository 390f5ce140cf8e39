package episweep.numerics.integrate.solver;

import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import java.util.ArrayList;
import java.util.List;

/** Makes a run again by {@link LogarithmicScaling} if it lost to underflow a trace that might have grown back. */
record TraceIntegrator(Integrator ordinary, Lazy<Integrator> scaled) implements Integrator {
    /** A logarithm's tolerance is relative to its size, which is in the hundreds, so the run is this much tighter. */
    private static final double LOGARITHM_FACTOR = 0.01;

    @Override
    public List<Solution> solve(List<Start> starts, double toleranceFactor) {
        List<Solution> solutions = new ArrayList<>(ordinary.solve(starts, toleranceFactor));
        for (int k = 0; k < starts.size(); k++) {
            if (!Double.isNaN(solutions.get(k).underflowTime())) {
                Solution followed = scaled.get()
                        .solve(List.of(starts.get(k)), LOGARITHM_FACTOR * toleranceFactor)
                        .get(0);
                solutions.set(k, followed.failure().isEmpty() ? followed.after(solutions.get(k)) : solutions.get(k));
            }
        }
        return solutions;
    }
}
