package episweep.epidemics.point;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.epidemics.stability.Stability;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.solver.Integrators;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells whether a run has settled on a cycle. A run that may have is made again with its last waves recorded, so the
 * others pay nothing. Threads may share it.
 */
final class OscillationTest {
    /** The samples crowd towards the end, with as many in each halving of the time left, to suit any period. */
    private static final int SAMPLES_IN_OCTAVE = 128;

    private static final int OCTAVES = 14;

    /** The recording is at least this accurate, because successive waves are compared to 1e-4 of their range. */
    private static final double LOOSEST_TOLERANCE = 1e-7;

    /** A spiral that has shrunk by this many powers of e has arrived, so a run that is still away is on something else. */
    private static final double ARRIVED = 10;

    private final Epidemic epidemic;
    private final Problem problem;
    private final boolean hasDelays;
    private final Lazy<Integrator> recorder = new Lazy<>(this::compileRecorder);

    OscillationTest(Epidemic epidemic, Problem problem) {
        this.epidemic = epidemic;
        this.problem = problem;
        hasDelays = !problem.delayedValues().isEmpty();
    }

    /** For a run that has come neither to an equilibrium nor to the end of its infection. */
    boolean isCycling(PointAnalysis analysis, ParameterPoint point, PointAnalyzer analyzer) {
        if (!mayCycle(analysis, analyzer)) {
            return false;
        }
        Solution run = recorder.get().solve(List.of(point.start())).get(0);
        return run.failure().isEmpty()
                && new PoincareSection(run.samples(), epidemic.infected(), analyzer.live()).repeat(slowest(analysis));
    }

    /**
     * A cycle surrounds an endemic equilibrium. If that is a stable focus, the run is taken for its spiral unless it
     * has had the time to arrive, or the model is of a kind in which a cycle can surround a stable equilibrium.
     */
    private boolean mayCycle(PointAnalysis analysis, PointAnalyzer analyzer) {
        boolean focus = false;
        for (Equilibrium equilibrium : analysis.endemic()) {
            boolean turns = equilibrium.frequency() * problem.end() > 4 * Math.PI;
            if (!equilibrium.isStable() || (turns && equilibrium.growth() * problem.end() < -ARRIVED)) {
                return true;
            }
            focus |= turns;
        }
        if (!analysis.complete()) {
            return true;
        }
        return focus && (hasDelays || !analyzer.hasClosedForm());
    }

    /** The least rate at which a spiral around an endemic equilibrium grows or decays; infinite if none is known. */
    private static double slowest(PointAnalysis analysis) {
        return analysis.endemic().stream()
                .filter(equilibrium -> equilibrium.frequency() > 0)
                .mapToDouble(equilibrium ->
                        equilibrium.stability() == Stability.MARGINAL ? 0 : Math.abs(equilibrium.growth()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private Integrator compileRecorder() {
        List<Double> times = new ArrayList<>();
        double end = problem.end();
        for (int octave = 0; octave <= OCTAVES; octave++) {
            double left = Math.scalb(end, -octave);
            double span = octave < OCTAVES ? left / 2 : left;
            for (int k = 0; k < SAMPLES_IN_OCTAVE; k++) {
                times.add(end - left + span * k / SAMPLES_IN_OCTAVE);
            }
        }
        times.add(end);
        double tolerance = Math.min(LOOSEST_TOLERANCE, problem.relativeTolerance());
        return Integrators.of(
                problem.observing(new Observables(problem.symbols(), times)).withTolerance(tolerance), 1);
    }
}
