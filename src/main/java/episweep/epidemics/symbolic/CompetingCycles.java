package episweep.epidemics.symbolic;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.regime.Outcome;
import episweep.input.model.Experiment;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks for a cycle that competes with a stable equilibrium, by running the model from starts all over the region. */
final class CompetingCycles {
    private static final int STARTS = 12;

    /** In this many of its own time constants, a spiral into the equilibrium has died away. */
    private static final double PATIENCE = 60;

    private CompetingCycles() {}

    /** Whether some run settles on one. {@code growth} is the equilibrium's, and negative. */
    static boolean found(Setting setting, List<Integer> live, Sampling sampling, double growth) {
        List<double[]> starts = Stream.generate(() -> sampling.draw(i -> true))
                .limit(10 * STARTS)
                .flatMap(Optional::stream)
                .limit(STARTS)
                .toList();
        double time = -PATIENCE / growth;
        if (starts.isEmpty() || !(time > 0 && Double.isFinite(time))) {
            return false;
        }
        List<String> names = live.stream().map(setting::name).toList();
        PointEvaluator evaluator =
                PointEvaluator.of(Experiment.of(setting.model, names).until(time), STARTS);
        return starts.stream().anyMatch(start -> {
            Budget.check();
            double[] values = live.stream().mapToDouble(i -> start[i]).toArray();
            return evaluator.evaluate(values).outcome().orElseThrow() == Outcome.OSCILLATING;
        });
    }
}
