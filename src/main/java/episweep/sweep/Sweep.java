package episweep.sweep;

import episweep.analysis.Analyst;
import episweep.analysis.Dynamics;
import episweep.analysis.Epidemic;
import episweep.analysis.Notes;
import episweep.analysis.Outcome;
import episweep.analysis.Spectrum;
import episweep.design.Design;
import episweep.job.Job;
import episweep.solve.Solution;
import episweep.table.Computation;
import episweep.table.Rows;
import episweep.table.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A job as a pure function from run numbers to rows: the results first, then any time courses. */
public final class Sweep implements Computation {
    /** Raise it with any change that alters a result's bytes, so that old and new rows are never mixed. */
    public static final int ENGINE = 1;

    private static final int CELLS_IN_BLOCK = 200_000;

    private final Job job;
    private final Setup setup;
    private final Measures measures;
    private final Integration integration;
    private final Diagnosis diagnosis;
    private final Optional<Supplier<Classifier>> classifiers;
    private final List<Table> tables = new ArrayList<>();
    private final int variedCount;
    private final int labelCount;
    private final int firstFinal;
    private final int noteColumn;
    private final int firstAdded;

    /** Compiles a job. Throws an {@link episweep.text.InputException} if its model cannot be analysed as written. */
    public Sweep(Job job) {
        this.job = job;
        List<String> varied = job.design().names();
        variedCount = varied.size();
        labelCount = job.design().labels().size();
        setup = new Setup(job.model(), varied, job.tolerance().absolute(), job.extinction());
        List<String> controlled = job.control().stream()
                .flatMap(control -> control.controls().stream())
                .map(Job.Bounded::parameter)
                .toList();
        Optional<Epidemic> epidemic = job.model().infection().infected().isEmpty()
                ? Optional.empty()
                : Optional.of(Epidemic.of(
                        job.model(),
                        Stream.concat(varied.stream(), controlled.stream()).toList()));
        Formulation formulation = new Formulation(job.model(), varied, controlled);
        measures = new Measures(job, formulation, epidemic);
        integration = Methods.integration(job, formulation, measures);
        diagnosis = new Diagnosis(formulation, measures.delays, measures.peakNames, measures.integralNames);
        classifiers = epidemic.map(known -> classifiers(known, measures));
        Table results = ResultColumns.of(job, integration.columns());
        firstFinal = results.indexOf("final_" + job.model().compartmentNames().get(0));
        noteColumn = results.columns().size() - 1;
        firstAdded = noteColumn - integration.columns().size();
        tables.add(results);
        if (job.trajectoryInterval().isPresent()) {
            tables.add(ResultColumns.timeCourse("trajectories", job.model().compartmentNames()));
        }
        tables.addAll(integration.tables());
    }

    /** Compiles an epidemic once, and makes an analyst for each thread that asks. */
    public static Supplier<Analyst> analysts(Epidemic epidemic) {
        Dynamics dynamics = new Dynamics(epidemic);
        Supplier<Spectrum> spectra = Methods.spectra(epidemic);
        return () -> new Analyst(dynamics, spectra.get());
    }

    private static Supplier<Classifier> classifiers(Epidemic epidemic, Measures measures) {
        Supplier<Analyst> analysts = analysts(epidemic);
        Cycles cycles = new Cycles(epidemic, measures);
        return () -> new Classifier(analysts.get(), measures, cycles, epidemic.infected());
    }

    @Override
    public List<Table> tables() {
        return List.copyOf(tables);
    }

    @Override
    public long size() {
        return job.design().size();
    }

    @Override
    public int largestBlock() {
        long cells = tables.get(0).columns().size()
                + (long) measures.problem.sampleTimes().size()
                        * (measures.problem.variables().size() + 2);
        return (int) Math.max(1, Math.min(job.control().isPresent() ? 32 : 4096, CELLS_IN_BLOCK / cells));
    }

    @Override
    public List<Rows> compute(long first, int count) {
        List<Rows> output = new ArrayList<>();
        tables.forEach(table -> output.add(new Rows(table, output.isEmpty() ? count : 0)));
        Rows results = output.get(0);
        List<Start> starts = begin(first, results);
        Iterator<Solution> solutions =
                integration.solve(starts.stream().filter(this::isRun).toList()).iterator();
        Optional<Classifier> classifier = classifiers.map(Supplier::get);
        List<Rows> added = output.subList(output.size() - integration.tables().size(), output.size());
        for (int row = 0; row < count; row++) {
            Start start = starts.get(row);
            Optional<Solution> run = isRun(start) ? Optional.of(solutions.next()) : Optional.empty();
            Notes notes = new Notes();
            boolean failed = explainFailure(start, run, notes);
            Cells cells = new Cells(results, row, 1 + variedCount + labelCount);
            if (classifier.isPresent()) {
                classifier.get().write(start, run, cells, notes);
            } else if (failed || run.isPresent()) {
                cells.add((failed ? Outcome.FAILED : Outcome.FINISHED).key());
            }
            if (run.isPresent() && !failed) {
                measures.write(run.get(), new Cells(results, row, firstFinal), notes);
                integration.write(first + row + 1, run.get(), new Cells(results, row, firstAdded), added, notes);
            }
            if (run.isPresent() && job.trajectoryInterval().isPresent()) {
                writeTrajectory(first + row + 1, run.get(), output.get(1));
            }
            results.set(row, noteColumn, notes.text());
        }
        return output;
    }

    /** Writes each row's number, varied values and labels. */
    private List<Start> begin(long first, Rows results) {
        Design design = job.design();
        double[] values = new double[variedCount];
        List<Start> starts = new ArrayList<>(results.size());
        for (int row = 0; row < results.size(); row++) {
            design.values(first + row, values);
            Cells cells = new Cells(results, row, 0).add((double) (first + row + 1));
            for (double value : values) {
                cells.add(value);
            }
            if (labelCount > 0) {
                design.labelsAt(first + row).forEach(cells::add);
            }
            starts.add(setup.at(values));
        }
        return starts;
    }

    private boolean isRun(Start start) {
        return job.time() > 0 && start.fault.isEmpty();
    }

    private boolean explainFailure(Start start, Optional<Solution> run, Notes notes) {
        if (run.isEmpty()) {
            notes.add(start.fault.isEmpty() ? diagnosis.ofParameters(start.parameters) : start.fault);
            return !start.fault.isEmpty();
        }
        run.get().failure().ifPresent(failure -> notes.add(diagnosis.of(failure)));
        return run.get().failure().isPresent();
    }

    /** A failed run keeps its rows up to the failure, which show what led to it. */
    private void writeTrajectory(long run, Solution solution, Rows rows) {
        List<double[]> samples = solution.samples();
        for (int k = 0; k < samples.size(); k++) {
            Cells cells = new Cells(rows, rows.add(), 0)
                    .add((double) run)
                    .add(measures.problem.sampleTimes().get(k));
            for (int i = 0; i < measures.problem.variables().size(); i++) {
                cells.add(samples.get(k)[i]);
            }
        }
    }
}
