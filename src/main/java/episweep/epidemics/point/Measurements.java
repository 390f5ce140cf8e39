package episweep.epidemics.point;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.measure.Readout;
import episweep.epidemics.measure.Watches;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Notes;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Experiment;
import episweep.input.model.Experiment.Measure;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** What is measured along each run: the problem that asks the integrator for it, and how it is read from a solution. */
final class Measurements {
    /** A run that has no equilibrium to be compared with is judged by its infected after this share of its time. */
    private static final double LATE = 0.9;

    private static final String ON_PLATEAU = " is empty because the peak is a plateau, level within the tolerance";

    final Problem problem;

    /** The error scale of each variable, as a formula of the state. */
    final Lazy<Formulas> errorScales;

    private final Experiment experiment;
    private final boolean epidemic;
    private final OutputPlan plan;

    /** The readings that the sampling asks for. Their parts come first among the problem's readings. */
    private final Readout sampled;

    private final List<OutputPlan.SampleReader> windows;

    /** The place of the first control among the readings. */
    private final int firstControl;

    private final List<ToDoubleFunction<Solution>> outputs;
    private final ToDoubleFunction<Solution> peakInfected;
    private final ToDoubleFunction<Solution> peakTime;
    private final ToDoubleFunction<Solution> totalInfections;
    private final ToDoubleFunction<Solution> lateInfection;
    private final boolean timeVarying;

    Measurements(Experiment experiment, OdeFormulation formulation, Optional<CompiledEpidemic> dynamics) {
        this.experiment = experiment;
        Model model = experiment.model();
        Optional<Epidemic> disease = dynamics.map(CompiledEpidemic::epidemic);
        epidemic = disease.isPresent();
        Watches watches = new Watches(
                model,
                new Lazy<>(
                        () -> dynamics.orElseGet(() -> CompiledEpidemic.of(Epidemic.of(model, experiment.changing())))),
                experiment.tolerance().relative());
        ToDoubleFunction<Solution> unknown = solution -> Double.NaN;
        plan = new OutputPlan(watches, experiment.time());
        peakInfected = disease.map(known -> plan.peak(known.prevalence(), "peak_infected"))
                .orElse(unknown);
        peakTime = disease.map(known -> plan.peakTime(known.prevalence(), "peak_infected"))
                .orElse(unknown);
        totalInfections = disease.map(known -> plan.integral(known.incidence(), "total_infections"))
                .orElse(unknown);
        Experiment.Sampling sampling = experiment.sampling();
        sampled = watches.readout(sampling.readings());
        plan.read(sampled.parts);
        firstControl =
                plan.read(experiment.controlled().stream().map(Expr::symbol).toList());
        outputs = experiment.outputs().stream().map(plan::output).toList();
        windows = sampling.integrals().stream()
                .map(formula -> plan.window(formula, sampling.times()))
                .toList();
        timeVarying = disease.filter(Epidemic::dependsOnTime).isPresent()
                || !model.events().isEmpty()
                || experiment.control().isPresent();
        Expr late = timeVarying ? since(Expr.constant(LATE * experiment.time()), infected(model)) : pendingInfection();
        lateInfection = epidemic && !late.is(0) ? plan.peak(late, "the infected") : solution -> 0;
        List<Expr> diagnostics =
                FailureDiagnosis.suspects(model).stream().map(Expr::symbol).toList();
        problem = formulation.problem(
                disease.map(Epidemic::regrowthSums).orElseGet(() -> errorScalesWithoutAnalysis(experiment)),
                plan.observables(diagnostics, sampleTimes()),
                experiment.time(),
                experiment.tolerance().relative());
        errorScales = new Lazy<>(() -> new Formulas(
                problem.variables().stream().map(Problem.Variable::errorScale).toList(), problem.symbols(), List.of()));
    }

    FailureDiagnosis diagnosis() {
        List<String> cost = experiment.control().isPresent() ? List.of("cost") : List.of();
        return new FailureDiagnosis(experiment.model(), plan.peaks.names, Problem.concat(plan.integrals.names, cost));
    }

    /** Whether the rates change with time, so that a run has no equilibrium to be compared with. */
    boolean isTimeVarying() {
        return timeVarying;
    }

    /**
     * If the run is {@linkplain #isTimeVarying time-varying}, the most infected in the last tenth of its time. Otherwise
     * the most infected that a delay has yet to pass on when it ends.
     */
    double lateInfection(Solution solution) {
        return lateInfection.applyAsDouble(solution);
    }

    /** The samples that a run reached, with the sampling's readings and then its integrals, which at time 0 are NaN. */
    List<Snapshot> trajectory(Solution solution) {
        if (experiment.sampling().times().isEmpty()) {
            return List.of();
        }
        int values = experiment.sampling().readings().size();
        Readout.Reader reader = sampled.newReader();
        List<Snapshot> snapshots = new ArrayList<>(solution.samples().size());
        for (Solution.Sample sample : solution.samples()) {
            double[] all = Arrays.copyOf(reader.values(sample.time(), sample.readings(), 0), values + windows.size());
            for (int k = 0; k < windows.size(); k++) {
                all[values + k] =
                        sample.time() == 0 ? Double.NaN : windows.get(k).at(solution, snapshots.size());
            }
            snapshots.add(new Snapshot(sample.time(), sample.state(), all));
        }
        return snapshots;
    }

    /** Whether one of the readings of the {@link #trajectory} is an integral. */
    boolean isWindow(int reading) {
        return reading >= experiment.sampling().readings().size();
    }

    /** The samples, with the controls as their readings. */
    List<Snapshot> controls(Solution solution) {
        return snapshots(solution, firstControl, experiment.controlled().size());
    }

    /** Of a run that did not fail. A peak on a plateau has no time, and a condition that never holds has an infinite one. */
    RunSummary summary(Solution solution) {
        double[] values = new double[outputs.size()];
        Arrays.setAll(values, k -> outputs.get(k).applyAsDouble(solution));
        return new RunSummary(
                solution.state(),
                peakInfected.applyAsDouble(solution),
                peakTime.applyAsDouble(solution),
                totalInfections(solution),
                values);
    }

    /** Says why a summary lacks a value. */
    void explain(RunSummary summary, Notes notes) {
        if (epidemic && Double.isNaN(summary.peakTime())) {
            notes.add("peak_time" + ON_PLATEAU);
        }
        for (int k = 0; k < outputs.size(); k++) {
            double value = summary.outputs()[k];
            if (!Double.isFinite(value)) {
                notes.add("the output \"" + experiment.outputs().get(k).name() + "\"" + whyEmpty(measureOf(k), value));
            }
        }
    }

    private static String whyEmpty(Measure measure, double value) {
        return switch (measure) {
            case PEAK_TIME -> ON_PLATEAU;
            case FIRST_TIME ->
                Double.isNaN(value)
                        ? " is empty because its condition is undefined, or is met only within the tolerance"
                        : " is empty because its condition never holds";
            case VALUE -> " is not finite, or its time lies outside the run";
            case PEAK, LOWEST, INTEGRAL, FINAL -> " is not finite";
        };
    }

    Measure measureOf(int output) {
        return experiment.outputs().get(output).measure();
    }

    /** Whether a value that is reported may be off by far more than the tolerance, as the time of a shallow peak may. */
    boolean isDelicate(Solution solution) {
        return plan.isDelicate(solution);
    }

    /** NaN without an epidemic, or if the run failed. */
    double totalInfections(Solution solution) {
        return solution.failure().isEmpty() ? totalInfections.applyAsDouble(solution) : Double.NaN;
    }

    /** Controls are always sampled: by default at times a power of ten apart, of which there are 100 to 1,000. */
    private List<Double> sampleTimes() {
        if (experiment.control().isEmpty() || !experiment.sampling().times().isEmpty()) {
            return experiment.sampling().times();
        }
        BigDecimal end = new BigDecimal(Numbers.exact(experiment.time()));
        double every = BigDecimal.ONE
                .scaleByPowerOfTen(end.precision() - end.scale() - 3)
                .doubleValue();
        return Experiment.Sampling.every(every, experiment.time(), List.of()).times();
    }

    private static List<Snapshot> snapshots(Solution solution, int firstReading, int count) {
        return solution.samples().stream()
                .map(sample -> new Snapshot(
                        sample.time(),
                        sample.state(),
                        Arrays.copyOfRange(sample.readings(), firstReading, firstReading + count)))
                .toList();
    }

    /** The infected whose past feeds the infected, each during the last lag of the run. */
    private Expr pendingInfection() {
        Model model = experiment.model();
        List<String> infected = model.infection().infected();
        List<Expr> rates = model.rates();
        List<Expr> ofInfected = infected.stream()
                .map(model.compartmentNames()::indexOf)
                .map(rates::get)
                .toList();
        return Expr.sum(Expr.postOrder(ofInfected).stream()
                .filter(node ->
                        node.op() == Op.DELAY && infected.contains(node.arg(0).name()))
                .map(delayed -> since(Expr.constant(experiment.time()).minus(delayed.arg(1)), delayed.arg(0)))
                .toList());
    }

    private static Expr since(Expr time, Expr formula) {
        return Expr.choose(Expr.TIME.apply(Op.GREATER_EQUAL, time), formula, Expr.ZERO);
    }

    private static Expr infected(Model model) {
        return Expr.sum(model.infection().infected().stream().map(Expr::symbol).toList());
    }

    /** Where it cannot be told who infects whom, each infected compartment's error is held beside the sum of them all. */
    private static List<Expr> errorScalesWithoutAnalysis(Experiment experiment) {
        Model model = experiment.model();
        List<String> infected = model.infection().infected();
        List<Expr> sums = model.compartmentNames().stream()
                .map(name -> infected.contains(name) ? infected(model) : Expr.ZERO)
                .toList();
        try {
            return infected.size() < 2
                    ? sums
                    : Epidemic.of(model, experiment.changing()).regrowthSums();
        } catch (InputException unanalysable) {
            return sums;
        }
    }
}
