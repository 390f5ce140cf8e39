package episweep.sweep;

import episweep.epidemics.chance.Replicate;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.point.PointResult.ControlSummary;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.PointAnalysis;
import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.sweep.table.Column;
import episweep.sweep.table.Columns;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The columns of the results and of the time courses, in their order. */
final class ResultColumns {
    /**
     * A row of the results.
     *
     * @param solved the value that the job solved for, or NaN
     * @param replicate present in a job with chance; the point's index is then that of the run
     */
    record Run(Design.Point point, double solved, PointResult result, Optional<Replicate> replicate) {}

    /** A row of a time course. */
    record RunAtTime(long index, Snapshot snapshot) {}

    static final String RUN_MEANING = "the run's number, from 1";

    private ResultColumns() {}

    static Columns<Run> results(Job job, boolean changesWithTime) {
        Columns<Run> solved = new Columns<>();
        job.solve()
                .ifPresent(solve -> solved.number(solve.name(), "as it was solved for", Run::solved)
                        .yielding());
        Columns<Run> columns = new Columns<Run>()
                .count("run", RUN_MEANING, run -> run.point.index() + 1)
                .part(Run::point, DesignColumns.of(job.design()))
                .part(run -> run, solved)
                .part(run -> run, Replicates.number(job))
                .part(Run::result, computed(job, changesWithTime))
                .part(run -> run, Replicates.chances(job));
        Set<String> names = new HashSet<>();
        for (Column column : columns.table("results").columns()) {
            if (!names.add(column.name())) {
                throw new InputException(
                        Location.of(job.name()),
                        "the results would have two columns named \"" + column.name() + "\"",
                        "give the output or the compartment another name");
            }
        }
        return columns;
    }

    /** The columns that follow from a point. */
    static Columns<PointResult> computed(Job job, boolean changesWithTime) {
        return computed(job.experiment()).part(result -> result, LongRunColumns.of(job, changesWithTime));
    }

    /** Whether a computed column comes from the analysis alone. */
    static boolean isAnalytic(String column, Model model) {
        return !model.infection().infected().isEmpty()
                && threshold()
                                .part(analysis -> analysis, equilibria(new CompartmentColumns(model)))
                                .table("")
                                .indexOf(column)
                        >= 0;
    }

    /** Whether a computed column is measured along the run. */
    static boolean needsRun(String column, Experiment experiment) {
        return measured(experiment, !experiment.model().infection().infected().isEmpty())
                        .table("")
                        .indexOf(column)
                >= 0;
    }

    /**
     * The columns {@code run} and {@code t}, the compartments, and the date if the model has a start.
     *
     * @param readings the names of the snapshots' readings, if those come before the compartments
     * @param sampling its columns come after them
     */
    static Columns<RunAtTime> timeCourse(
            List<String> readings, Experiment.Sampling sampling, Model model, boolean byLevel) {
        Set<String> taken = new HashSet<>(Set.of("run", "t"));
        model.start().ifPresent(start -> taken.add(DateColumn.NAME));
        sampling.columns().forEach(column -> taken.add(column.name()));
        Columns<Snapshot> values = new Columns<Snapshot>()
                .number("t", "the time", Snapshot::time)
                .numbers("", distinct(readings, "param_", taken), "at that time", Snapshot::readings)
                .part(Snapshot::state, new CompartmentColumns(model).named(taken, "param_", "at that time", byLevel));
        for (Experiment.Sampling.NamedReading column : sampling.columns()) {
            int place =
                    column.place() + (column.integral() ? sampling.readings().size() : 0);
            values.number(
                    column.name(),
                    column.integral()
                            ? "the job's own integral since the row before"
                            : "the job's own value at that time",
                    snapshot -> snapshot.readings()[place]);
        }
        return new Columns<RunAtTime>()
                .count("run", RUN_MEANING, row -> row.index + 1)
                .part(RunAtTime::snapshot, values.part(Snapshot::time, DateColumn.of(model)));
    }

    private static Columns<PointResult> computed(Experiment experiment) {
        CompartmentColumns compartments = new CompartmentColumns(experiment.model());
        boolean epidemic = !experiment.model().infection().infected().isEmpty();
        Columns<PointResult> columns = new Columns<>();
        if (epidemic) {
            columns.optional(PointResult::analysis, threshold());
        }
        columns.text(
                "outcome",
                "what the run did by its end",
                result -> result.outcome().map(Outcome::key).orElse(""));
        if (epidemic) {
            columns.optional(PointResult::analysis, equilibria(compartments));
        }
        columns.optional(PointResult::run, measured(experiment, epidemic));
        if (experiment.control().isPresent()) {
            columns.optional(PointResult::control, control());
        }
        return columns.text("note", "why a run failed or a value is missing", PointResult::note);
    }

    private static Columns<PointAnalysis> threshold() {
        return new Columns<PointAnalysis>()
                .number("r0", "the reproduction number at the disease-free equilibrium", PointAnalysis::r0)
                .number(
                        "r_initial",
                        "the same at the initial values, without their infected",
                        PointAnalysis::initialReproduction)
                .text(
                        "regime",
                        "which equilibria exist and are stable",
                        analysis -> analysis.regime().key());
    }

    private static Columns<PointAnalysis> equilibria(CompartmentColumns compartments) {
        Columns<Equilibrium> diseaseFree = new Columns<Equilibrium>()
                .text(
                        "dfe_stability",
                        "the stability of the disease-free equilibrium",
                        rest -> rest.stability().key())
                .number("dfe_growth", "the largest real part of its eigenvalues", Equilibrium::growth);
        Columns<Equilibrium> endemic = new Columns<Equilibrium>()
                .text(
                        "endemic_stability",
                        "the stability of the chief endemic equilibrium",
                        rest -> rest.stability().key())
                .number("endemic_growth", "the largest real part of its eigenvalues", Equilibrium::growth)
                .number("endemic_frequency", "the imaginary part of that eigenvalue", Equilibrium::frequency);
        return new Columns<PointAnalysis>()
                .optional(PointAnalysis::diseaseFree, diseaseFree)
                .count(
                        "endemic_count",
                        "how many non-negative equilibria have infection",
                        analysis -> analysis.complete() ? analysis.endemic().size() : Double.NaN)
                .optional(PointAnalysis::chiefEndemic, endemic)
                .optional(PointAnalysis::diseaseFree, state("dfe_", compartments, "at the disease-free equilibrium"))
                .optional(
                        PointAnalysis::chiefEndemic,
                        state("endemic_", compartments, "at the chief endemic equilibrium"));
    }

    private static Columns<Equilibrium> state(String prefix, CompartmentColumns compartments, String where) {
        return new Columns<Equilibrium>().part(Equilibrium::state, compartments.totals(prefix, where));
    }

    private static Columns<RunSummary> measured(Experiment experiment, boolean epidemic) {
        Columns<RunSummary> columns = new Columns<RunSummary>()
                .part(
                        RunSummary::finalState,
                        new CompartmentColumns(experiment.model()).totals("final_", "at the end"));
        if (epidemic) {
            columns.number("peak_infected", "the most infected at one time", RunSummary::peakInfected)
                    .number("peak_time", "when that first was", RunSummary::peakTime)
                    .number("total_infections", "the integral of new infections", RunSummary::totalInfections);
        }
        for (int k = 0; k < experiment.outputs().size(); k++) {
            int index = k;
            Experiment.Output output = experiment.outputs().get(k);
            columns.number(output.name(), "the job's own " + output.measure().key(), run -> run.outputs()[index]);
        }
        return columns;
    }

    private static Columns<ControlSummary> control() {
        return new Columns<ControlSummary>()
                .number("cost", "the cost under the best control found", ControlSummary::cost)
                .number(
                        "cost_uncontrolled",
                        "the cost with each control held at its ordinary value",
                        ControlSummary::uncontrolledCost)
                .number(
                        "averted_infections",
                        "the infections at the ordinary values, less those under control",
                        ControlSummary::avertedInfections)
                .flag(
                        "control_converged",
                        "whether the control meets the conditions for a minimum",
                        ControlSummary::converged);
    }

    /** The names, each with the prefix where it is taken. Case counts, so that a compartment T stands beside the time t. */
    static List<String> distinct(List<String> names, String prefix, Set<String> taken) {
        List<String> distinct = new ArrayList<>();
        for (String name : names) {
            String own = name;
            while (!taken.add(own)) {
                own = prefix + own;
            }
            distinct.add(own);
        }
        return distinct;
    }
}
