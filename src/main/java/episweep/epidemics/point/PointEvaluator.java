package episweep.epidemics.point;

import episweep.epidemics.control.Optimum;
import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.point.PointResult.ControlSummary;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.solver.Integrators;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    private final Optional<Runs> runs;

    /** What only an experiment that integrates needs. */
    private record Runs(
            Measurements measurements,
            Lazy<Integrator> integrator,
            Optional<ControlledRuns> control,
            Optional<OscillationTest> oscillation,
            FailureDiagnosis diagnosis) {}

    private PointEvaluator(Experiment experiment, Optional<Epidemic> epidemic, boolean integrates, long points) {
        parameterNames = experiment.model().parameterNames();
        parameterization = new Parameterization(experiment);
        dynamics = epidemic.map(CompiledEpidemic::new);
        runs = integrates ? Optional.of(compileRuns(experiment, points)) : Optional.empty();
    }

    /**
     * Analyses, integrates and classifies. Throws an {@link InputException} if the model cannot be analysed as written.
     *
     * @param points about how many will be evaluated, which changes only the speed
     */
    public static PointEvaluator of(Experiment experiment, long points) {
        Model model = experiment.model();
        List<String> changing = Stream.concat(experiment.varied().stream(), experiment.controlled().stream())
                .toList();
        Optional<Epidemic> epidemic =
                model.infection().infected().isEmpty() ? Optional.empty() : Optional.of(Epidemic.of(model, changing));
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

    /** The compiled epidemic; empty for a model that is only integrated. */
    public Optional<CompiledEpidemic> dynamics() {
        return dynamics;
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
        Iterator<Solution> solutions = runs.map(compiled -> compiled.control.isPresent()
                        ? List.<Solution>of()
                        : compiled.integrator.get().solve(starts))
                .orElse(List.of())
                .iterator();
        Optional<PointAnalyzer> analyzer = dynamics.map(PointAnalyzer::new);
        List<PointResult> results = new ArrayList<>(points.size());
        for (ParameterPoint point : points) {
            if (!point.fault().isEmpty()) {
                results.add(withoutRun(
                        analyzer.map(unused -> PointAnalysis.UNKNOWN), Optional.of(Outcome.FAILED), point.fault()));
            } else if (runs.isPresent()) {
                results.add(withRun(runs.get(), analyzer, point, solutions));
            } else {
                Optional<PointAnalysis> analysis =
                        analyzer.map(known -> known.analyse(point.parameters(), point.initial()));
                Notes notes = new Notes();
                notes.add(FailureDiagnosis.ofParameters(parameterNames, point.parameters()));
                analysis.ifPresent(found -> notes.add(found.note()));
                results.add(withoutRun(analysis, Optional.empty(), notes.text()));
            }
        }
        return results;
    }

    private Runs compileRuns(Experiment experiment, long points) {
        OdeFormulation formulation = new OdeFormulation(experiment);
        Measurements measurements = new Measurements(experiment, formulation, dynamics.map(CompiledEpidemic::epidemic));
        Optional<ControlledRuns> control =
                experiment.control().map(problem -> new ControlledRuns(problem, formulation, measurements));
        return new Runs(
                measurements,
                new Lazy<>(() -> Integrators.of(measurements.problem, points)),
                control,
                dynamics.map(compiled -> new OscillationTest(compiled.epidemic(), measurements.problem)),
                measurements.diagnosis());
    }

    private static PointResult withoutRun(Optional<PointAnalysis> analysis, Optional<Outcome> outcome, String note) {
        return new PointResult(analysis, outcome, Optional.empty(), Optional.empty(), List.of(), note);
    }

    private static PointResult withRun(
            Runs runs, Optional<PointAnalyzer> analyzer, ParameterPoint point, Iterator<Solution> solutions) {
        Optional<Optimum> optimum = runs.control.map(control -> control.solve(point.start()));
        Solution solution = optimum.isPresent() ? optimum.get().controlled().solution() : solutions.next();
        Notes notes = new Notes();
        solution.failure().ifPresent(failure -> notes.add(runs.diagnosis.of(failure)));
        Optional<PointAnalysis> analysis = analyzer.map(known -> known.analyse(point.parameters(), point.initial()));
        analysis.ifPresent(found -> notes.add(found.note()));
        Outcome outcome = Outcome.FAILED;
        Optional<RunSummary> summary = Optional.empty();
        Optional<ControlSummary> control = Optional.empty();
        if (solution.failure().isEmpty()) {
            outcome = analyzer.isEmpty()
                    ? Outcome.FINISHED
                    : new RunClassifier(analyzer.get(), runs.measurements, runs.oscillation.orElseThrow())
                            .outcome(analysis.orElseThrow(), point, solution, notes);
            summary = Optional.of(runs.measurements.summary(solution, notes));
            control = runs.control.map(solver -> solver.summary(optimum.orElseThrow(), notes));
        }
        return new PointResult(
                analysis, Optional.of(outcome), summary, control, runs.measurements.trajectory(solution), notes.text());
    }
}
