package episweep.epidemics.point;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.epidemics.stability.Stability;
import episweep.numerics.integrate.Delays;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a run has settled on a cycle. A run that may have is made again with its last waves recorded, so the
 * others pay nothing. Threads may share it.
 */
final class OscillationTest {
    /** The samples crowd towards the end, with as many in each halving of the time left, to suit any period. */
    private static final int SAMPLES_IN_OCTAVE = 128;

    private static final int OCTAVES = 14;

    private final Epidemic epidemic;
    private final Problem problem;
    private final Delays delays;
    private @Nullable Recorder recorder;

    /** Solves a run with its state kept at these times. */
    private static final class Recorder {
        final Integrator integration;
        final double[] times;

        Recorder(Integrator integration, double[] times) {
            this.integration = integration;
            this.times = times;
        }
    }

    OscillationTest(Epidemic epidemic, Measurements measures) {
        this.epidemic = epidemic;
        problem = measures.problem;
        delays = measures.delays;
    }

    /** For a run that has come neither to an equilibrium nor to the end of its infection. */
    boolean isCycling(PointAnalysis portrait, ParameterPoint start, PointAnalyzer analyzer) {
        if (!mayCycle(portrait, analyzer)) {
            return false;
        }
        Recorder made = recorder();
        Solution run = made.integration.solve(List.of(start.start())).get(0);
        return run.failure().isEmpty()
                && run.samples().size() == made.times.length
                && new PoincareSection(made.times, run.samples(), epidemic.infected(), analyzer.live())
                        .repeat(slowest(portrait));
    }

    /**
     * A cycle surrounds an endemic equilibrium. If that is a stable focus, the run is taken for its spiral unless it
     * has had the time to arrive, or the model is of a kind in which a cycle can surround a stable equilibrium.
     */
    private boolean mayCycle(PointAnalysis portrait, PointAnalyzer analyzer) {
        boolean focus = false;
        for (Equilibrium equilibrium : portrait.endemic()) {
            boolean turns = equilibrium.frequency() * problem.end() > 4 * Math.PI;
            if (!equilibrium.isStable() || (turns && equilibrium.growth() * problem.end() < -10)) {
                return true;
            }
            focus |= turns;
        }
        if (!portrait.complete()) {
            return true;
        }
        return focus && (!delays.isEmpty() || !analyzer.hasClosedForm());
    }

    /** The least rate at which a spiral around an endemic equilibrium grows or decays; infinite if none is known. */
    private static double slowest(PointAnalysis portrait) {
        return portrait.endemic().stream()
                .filter(equilibrium -> equilibrium.frequency() > 0)
                .mapToDouble(equilibrium ->
                        equilibrium.stability() == Stability.MARGINAL ? 0 : Math.abs(equilibrium.growth()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private synchronized Recorder recorder() {
        if (recorder == null) {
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
            Problem recorded = new Problem(
                    problem.variables(),
                    problem.parameters(),
                    List.of(),
                    List.of(),
                    List.of(),
                    end,
                    Math.min(1e-7, problem.relativeTolerance()),
                    problem.absoluteTolerance(),
                    times);
            recorder = new Recorder(
                    Integrator.of(recorded, delays, 1),
                    times.stream().mapToDouble(Double::doubleValue).toArray());
        }
        return recorder;
    }
}
