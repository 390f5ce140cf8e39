package episweep.numerics.integrate;

import episweep.numerics.compile.Kernel;
import java.util.ArrayList;
import java.util.List;

/** Solves equations whose rates jump with the state. A run that sticks at a threshold is made again, to slide along it. */
final class SwitchedIntegrator implements Integrator {
    private static final int STEPS_BEFORE_BLENDING = 50_000;

    private final Solver sharp;
    private final Solver blended;

    SwitchedIntegrator(Problem problem, Kernel kernel) {
        sharp = new Solver(Sliding.sharp(problem), kernel);
        blended = new Solver(Sliding.blended(problem), Kernel.SCALAR);
    }

    @Override
    public List<Solution> solve(List<Start> starts) {
        Solver.Batch batch = sharp.batch();
        List<Solution> solutions = new ArrayList<>(starts.size());
        for (Start start : starts) {
            solutions.add(batch.add(start.parameters(), start.initial()).limitedTo(STEPS_BEFORE_BLENDING));
        }
        batch.solve();
        Solver.Batch again = blended.batch();
        for (int k = 0; k < starts.size(); k++) {
            if (solutions.get(k).failure().filter(SwitchedIntegrator::isStuck).isPresent()) {
                solutions.set(
                        k, again.add(starts.get(k).parameters(), starts.get(k).initial()));
            }
        }
        again.solve();
        return solutions;
    }

    private static boolean isStuck(Failure failure) {
        return failure.kind() == Failure.Kind.STEP_BUDGET || failure.kind() == Failure.Kind.STALLED;
    }
}
