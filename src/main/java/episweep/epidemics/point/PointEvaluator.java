package episweep.epidemics.point;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.late.LateModels;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.numerics.integrate.Start;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * An experiment, compiled into a pure function from a parameter point to its result. The sweep, the commands and the
 * API all reach the engine through it. Threads may share it.
 */
public final class PointEvaluator {
    /** A simulation's tolerance over a sweep's default: one run is cheap, and is what sweeps get checked against. */
    private static final double SIMULATION_TOLERANCE = 1e-4;

    private final List<String> parameterNames;
    private final Parameterization parameterization;
    private final Optional<CompiledEpidemic> dynamics;
    private final Optional<RunEvaluator> runs;
    private final Optional<LongRunEvaluator> longRun;

    private PointEvaluator(Experiment experiment, Optional<Epidemic> epidemic, boolean integrates, long points) {
        parameterNames = experiment.model().parameterNames();
        parameterization = new Parameterization(experiment);
        dynamics = epidemic.map(CompiledEpidemic::of);
        runs = integrates ? Optional.of(new RunEvaluator(experiment, dynamics, points)) : Optional.empty();
        longRun = epidemic.flatMap(known -> LongRunEvaluator.of(experiment, known, points));
    }

    /**
     * Analyses, integrates and classifies. Throws an {@link InputException} if the model cannot be analysed as written.
     *
     * @param points about how many will be evaluated, which changes only the speed
     */
    public static PointEvaluator of(Experiment experiment, long points) {
        Model model = experiment.model();
        Optional<Epidemic> epidemic = model.infection().infected().isEmpty()
                ? Optional.empty()
                : Optional.of(Epidemic.of(model, experiment.changing()));
        return new PointEvaluator(experiment, epidemic, experiment.time() > 0, points);
    }

    /** Only integrates, and so takes a model whose infections cannot be analysed. */
    public static PointEvaluator integrating(Experiment experiment, long points) {
        return new PointEvaluator(experiment, Optional.empty(), true, points);
    }

    /** One accurate run of a model at its own values, to the last of the sampled times. */
    public static PointResult simulate(Model model, Experiment.Sampling sampling) {
        Experiment experiment = Experiment.of(model, List.of())
                .until(sampling.times().get(sampling.times().size() - 1))
                .with(Experiment.Tolerance.DEFAULT.times(SIMULATION_TOLERANCE))
                .with(sampling);
        return integrating(experiment, 1).evaluate();
    }

    /** Compiles now what the first run would have to wait for. */
    public void prepare() {
        runs.ifPresent(RunEvaluator::prepare);
    }

    /** The compiled epidemic; empty for a model that is only integrated. */
    public Optional<CompiledEpidemic> dynamics() {
        return dynamics;
    }

    /** Whether the model has infected, and events or rates that depend on t. */
    public boolean changesWithTime() {
        return dynamics.filter(known -> LateModels.changesWithTime(known.epidemic()))
                .isPresent();
    }

    /** The result at these values of the varied names. */
    public PointResult evaluate(double... values) {
        return evaluate(List.of(values)).get(0);
    }

    /** The result at each point. Their runs are integrated side by side, and none depends on another. */
    public List<PointResult> evaluate(List<double[]> values) {
        List<ParameterPoint> points = new ArrayList<>(values.size());
        List<Start> starts = new ArrayList<>(values.size());
        for (double[] varied : values) {
            ParameterPoint point = parameterization.at(varied);
            points.add(point);
            if (point.fault().isEmpty()) {
                starts.add(point.start());
            }
        }
        Iterator<RunEvaluator.MadeRun> made =
                runs.map(evaluator -> evaluator.make(starts)).orElse(List.of()).iterator();
        Optional<PointAnalyzer> analyzer = dynamics.map(PointAnalyzer::new);
        List<PointResult> results = new ArrayList<>(points.size());
        for (ParameterPoint point : points) {
            if (!point.fault().isEmpty()) {
                results.add(withoutRun(
                        analyzer.map(unused -> PointAnalysis.UNKNOWN), Optional.of(Outcome.FAILED), point.fault()));
            } else if (runs.isPresent()) {
                results.add(runs.get().result(analyzer, point, made.next()));
            } else {
                Optional<PointAnalysis> analysis =
                        analyzer.map(known -> known.analyse(point.parameters(), point.initial()));
                Notes notes = new Notes();
                notes.add(FailureDiagnosis.ofParameters(parameterNames, point.parameters()));
                analysis.ifPresent(found -> notes.add(found.note()));
                results.add(withoutRun(analysis, Optional.empty(), notes.text()));
            }
        }
        longRun.ifPresent(evaluator -> evaluator.complete(points, results));
        return results;
    }

    private static PointResult withoutRun(Optional<PointAnalysis> analysis, Optional<Outcome> outcome, String note) {
        return new PointResult(analysis, outcome, Optional.empty(), Optional.empty(), List.of(), note);
    }
}
