package episweep.epidemics.point;

import episweep.epidemics.control.Optimum;
import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.point.PointResult.ControlSummary;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.point.ToleranceCheck.CheckedRun;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.input.model.Experiment;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.solver.Integrators;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The part of a point's evaluation that integrates: it makes the runs, and reads a result from each. Threads may share it. */
final class RunEvaluator {
    private final Measurements measurements;
    private final FailureDiagnosis diagnosis;
    private final Lazy<ToleranceCheck> integration;
    private final Optional<ControlledRuns> control;
    private final Optional<OscillationTest> oscillation;

    /** A run that has been made, and under control the optimum that it belongs to. */
    record MadeRun(CheckedRun checked, Optional<Optimum> optimum) {}

    RunEvaluator(Experiment experiment, Optional<CompiledEpidemic> dynamics, long points) {
        Optional<Epidemic> epidemic = dynamics.map(CompiledEpidemic::epidemic);
        OdeFormulation formulation = new OdeFormulation(experiment, epidemic);
        measurements = new Measurements(experiment, formulation, dynamics);
        diagnosis = measurements.diagnosis();
        integration = new Lazy<>(() -> new ToleranceCheck(Integrators.of(measurements.problem, points), measurements));
        control = experiment.control().map(problem -> new ControlledRuns(problem, formulation, measurements));
        oscillation = epidemic.map(known -> new OscillationTest(known, measurements.problem));
    }

    void prepare() {
        if (control.isEmpty()) {
            integration.get();
        }
    }

    List<MadeRun> make(List<Start> starts) {
        if (control.isEmpty()) {
            return integration.get().solve(starts).stream()
                    .map(run -> new MadeRun(run, Optional.empty()))
                    .toList();
        }
        return starts.stream()
                .map(control.get()::solve)
                .map(optimum -> new MadeRun(
                        new CheckedRun(optimum.controlled().solution(), Optional.empty()), Optional.of(optimum)))
                .toList();
    }

    /** Analyses a point, and adds what its run shows. */
    PointResult result(Optional<PointAnalyzer> analyzer, ParameterPoint point, MadeRun made) {
        Solution run = made.checked.solution();
        Notes notes = new Notes();
        run.failure().ifPresent(failure -> notes.add(diagnosis.of(failure)));
        Optional<PointAnalysis> analysis = analyzer.map(known ->
                known.analyse(point.parameters(), point.initial(), run.failure().isEmpty() ? run.state() : null));
        analysis.ifPresent(found -> notes.add(found.note()));
        List<Snapshot> trajectory = measurements.trajectory(run);
        if (run.failure().isPresent()) {
            return new PointResult(
                    analysis,
                    Optional.of(Outcome.FAILED),
                    Optional.empty(),
                    Optional.empty(),
                    untilUnderflow(trajectory, run),
                    notes.text());
        }
        RunSummary summary = measurements.summary(run);
        Optional<ControlSummary> controls = control.map(solver -> solver.summary(made.optimum.orElseThrow(), notes));
        Function<Solution, Outcome> outcomeOf =
                solution -> analyzer.map(known -> outcome(known, analysis.orElseThrow(), point, solution))
                        .orElse(Outcome.FINISHED);
        Optional<Outcome> outcome = Optional.of(outcomeOf.apply(run));
        String doubt = "";
        if (made.checked.other().isPresent()) {
            Solution other = made.checked.other().get();
            RunComparison comparison = new RunComparison(measurements, point.start(), run, other);
            summary = comparison.summary;
            trajectory = comparison.trajectory;
            outcome = outcome.filter(
                    found -> analyzer.isEmpty() || (other.failure().isEmpty() && found == outcomeOf.apply(other)));
            doubt = comparison.agreesButForTimes() ? "" : disagreement(other);
        }
        if (!Double.isNaN(run.underflowTime())) {
            doubt = "a compartment fell below 1e-280 at t = " + Numbers.brief(run.underflowTime())
                    + " and could not be followed, so all that a later wave could change is empty; try a shorter time";
            summary = summary.emptied();
            outcome = outcome.filter(found -> analyzer.isEmpty());
            controls = controls.map(found -> new ControlSummary(
                    Double.NaN, found.uncontrolledCost(), Double.NaN, false, untilUnderflow(found.course(), run)));
        }
        notes.add(doubt);
        if (doubt.isEmpty()) {
            measurements.explain(summary, notes);
        }
        return new PointResult(
                analysis, outcome, Optional.of(summary), controls, untilUnderflow(trajectory, run), notes.text());
    }

    private String disagreement(Solution other) {
        return other.failure().isPresent()
                ? "the values are empty because at a tighter tolerance "
                        + diagnosis.of(other.failure().get())
                : "values that keep changing with the tolerance, as in chaos, are empty; try a shorter time";
    }

    /** The outcome of a run that did not fail, right after the analysis of its point. */
    private Outcome outcome(PointAnalyzer analyzer, PointAnalysis analysis, ParameterPoint point, Solution run) {
        double late = measurements.lateInfection(run);
        boolean lingers = late > 0 && late >= point.extinction();
        if (measurements.isTimeVarying()) {
            return lingers ? Outcome.PERSISTING : Outcome.DISEASE_FREE;
        }
        Outcome outcome =
                analyzer.outcome(analysis, point.parameters(), point.initial(), run.state(), point.extinction());
        if (outcome == Outcome.TRANSIENT || (outcome == Outcome.DISEASE_FREE && lingers)) {
            return oscillation.orElseThrow().isCycling(analysis, point, analyzer)
                    ? Outcome.OSCILLATING
                    : Outcome.TRANSIENT;
        }
        return outcome;
    }

    private static List<Snapshot> untilUnderflow(List<Snapshot> snapshots, Solution run) {
        return Double.isNaN(run.underflowTime())
                ? snapshots
                : snapshots.stream()
                        .map(snapshot -> snapshot.time() > run.underflowTime() ? snapshot.emptied() : snapshot)
                        .toList();
    }
}
