package episweep.epidemics.point;

import episweep.epidemics.cycle.CycleFinder;
import episweep.epidemics.cycle.CycleModels;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.LongRunAnalyzer;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.longrun.late.LateModels;
import episweep.input.model.Experiment;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The part of a point's evaluation that looks beyond the end of its run. Threads may share it. */
final class LongRunEvaluator {
    private final double tolerance;
    private final Optional<LongRunAnalyzer> analyzer;
    private final Optional<CycleModels> cycles;

    private LongRunEvaluator(Experiment experiment, Epidemic epidemic, long points) {
        LateModels models = new LateModels(epidemic.model, experiment.varied(), experiment.time());
        tolerance = experiment.tolerance().relative();
        analyzer = LateModels.changesWithTime(epidemic)
                ? Optional.of(new LongRunAnalyzer(models, tolerance, points))
                : Optional.empty();
        cycles = experiment.cycles() ? Optional.of(new CycleModels(models)) : Optional.empty();
    }

    /** Empty if there is nothing to add to a result. */
    static Optional<LongRunEvaluator> of(Experiment experiment, Epidemic epidemic, long points) {
        return LateModels.changesWithTime(epidemic) || experiment.cycles()
                ? Optional.of(new LongRunEvaluator(experiment, epidemic, points))
                : Optional.empty();
    }

    /** Replaces the result of each point that the model allows. */
    void complete(List<ParameterPoint> points, List<PointResult> results) {
        int[] allowed = IntStream.range(0, points.size())
                .filter(k -> points.get(k).fault().isEmpty())
                .toArray();
        if (analyzer.isPresent()) {
            Iterator<LongRunVerdict> verdicts = analyzer.get()
                    .analyse(Arrays.stream(allowed).mapToObj(points::get).toList())
                    .iterator();
            for (int k : allowed) {
                results.set(k, results.get(k).with(verdicts.next()));
            }
        }
        if (cycles.isPresent()) {
            CycleFinder finder = new CycleFinder(cycles.get(), tolerance);
            for (int k : allowed) {
                results.set(k, results.get(k).with(finder.verdict(points.get(k))));
            }
        }
    }
}
