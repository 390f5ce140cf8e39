package episweep.epidemics.point;

import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Notes;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.Experiment;
import episweep.input.model.Experiment.Measure;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Solution.Peak;
import episweep.numerics.integrate.Solution.Shape;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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
    private final NamedFormulas peaks = new NamedFormulas();
    private final NamedFormulas integrals = new NamedFormulas();

    /** The readings that the sampling asks for, then the controls, then the outputs' final values. */
    private final List<Expr> readings;

    /** For each output, its place among the peaks, the integrals or the readings. */
    private final int[] places;

    private final boolean timeVarying;

    /** The place among the peaks of {@link #lateInfection}, or −1. */
    private final int latePeak;

    /** Distinct formulas, and what each is called in a note. */
    private static final class NamedFormulas {
        final List<Expr> formulas = new ArrayList<>();
        final List<String> names = new ArrayList<>();

        int place(Expr formula, String name) {
            return formulas.contains(formula) ? formulas.indexOf(formula) : add(formula, name);
        }

        int add(Expr formula, String name) {
            formulas.add(formula);
            names.add(name);
            return formulas.size() - 1;
        }
    }

    /** With an epidemic, the first peak is its prevalence and the first integral its incidence. */
    Measurements(Experiment experiment, OdeFormulation formulation, Optional<Epidemic> disease) {
        this.experiment = experiment;
        Model model = experiment.model();
        epidemic = disease.isPresent();
        disease.ifPresent(known -> {
            peaks.place(known.prevalence(), "peak_infected");
            integrals.place(known.incidence(), "total_infections");
        });
        readings = new ArrayList<>(experiment.sampling().readings());
        experiment.controlled().forEach(name -> readings.add(Expr.symbol(name)));
        places = experiment.outputs().stream().mapToInt(this::place).toArray();
        List<Integer> windows = experiment.sampling().integrals().stream()
                .map(formula -> integrals.add(formula, "the integral of " + Printer.text(formula)))
                .toList();
        timeVarying = disease.filter(Epidemic::dependsOnTime).isPresent()
                || !model.events().isEmpty()
                || experiment.control().isPresent();
        Expr late = timeVarying ? since(Expr.constant(LATE * experiment.time()), infected(model)) : pendingInfection();
        latePeak = epidemic && !late.is(0) ? peaks.place(late, "the infected") : -1;
        List<Expr> diagnostics =
                FailureDiagnosis.suspects(model).stream().map(Expr::symbol).toList();
        problem = formulation.problem(
                disease.map(Epidemic::regrowthSums).orElseGet(() -> errorScalesWithoutAnalysis(experiment)),
                new Observables(
                        model.state(),
                        readings,
                        peaks.formulas,
                        integrals.formulas,
                        windows,
                        diagnostics,
                        sampleTimes(),
                        0),
                experiment.time(),
                experiment.tolerance().relative());
        errorScales = new Lazy<>(() -> new Formulas(
                problem.variables().stream().map(Problem.Variable::errorScale).toList(), problem.symbols(), List.of()));
    }

    FailureDiagnosis diagnosis() {
        List<String> cost = experiment.control().isPresent() ? List.of("cost") : List.of();
        return new FailureDiagnosis(experiment.model(), peaks.names, Problem.concat(integrals.names, cost));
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
        return latePeak < 0 ? 0 : solution.peaks().get(latePeak).height();
    }

    /** The samples that a run reached, with the sampling's readings and then its integrals, which at time 0 are NaN. */
    List<Snapshot> trajectory(Solution solution) {
        Experiment.Sampling sampling = experiment.sampling();
        return sampling.times().isEmpty()
                ? List.of()
                : solution.samples().stream().map(this::snapshot).toList();
    }

    private Snapshot snapshot(Solution.Sample sample) {
        int values = experiment.sampling().readings().size();
        double[] all = Arrays.copyOf(
                sample.readings(), values + experiment.sampling().integrals().size());
        for (int k = values; k < all.length; k++) {
            all[k] = sample.time() == 0 ? Double.NaN : sample.readings()[readings.size() + k - values];
        }
        return new Snapshot(sample.time(), sample.state(), all);
    }

    /** Whether one of the readings of the {@link #trajectory} is an integral. */
    boolean isWindow(int reading) {
        return reading >= experiment.sampling().readings().size();
    }

    /** The samples, with the controls as their readings. */
    List<Snapshot> controls(Solution solution) {
        return snapshots(
                solution,
                experiment.sampling().readings().size(),
                experiment.controlled().size());
    }

    /** Of a run that did not fail. A peak on a plateau has no time. */
    RunSummary summary(Solution solution) {
        double[] outputs = new double[places.length];
        for (int k = 0; k < places.length; k++) {
            outputs[k] = switch (measureOf(k)) {
                case PEAK -> solution.peaks().get(places[k]).height();
                case PEAK_TIME -> timeOf(solution.peaks().get(places[k]));
                case INTEGRAL -> solution.integrals()[places[k]];
                case FINAL -> solution.last().readings()[places[k]];
            };
        }
        double height = epidemic ? solution.peaks().get(0).height() : Double.NaN;
        double time = epidemic ? timeOf(solution.peaks().get(0)) : Double.NaN;
        return new RunSummary(solution.state(), height, time, totalInfections(solution), outputs);
    }

    /** Says why a summary lacks a value. */
    void explain(RunSummary summary, Notes notes) {
        if (epidemic && Double.isNaN(summary.peakTime())) {
            notes.add("peak_time" + ON_PLATEAU);
        }
        for (int k = 0; k < places.length; k++) {
            if (!Double.isFinite(summary.outputs()[k])) {
                notes.add("the output \"" + experiment.outputs().get(k).name() + "\""
                        + (measureOf(k) == Measure.PEAK_TIME ? ON_PLATEAU : " is not finite"));
            }
        }
    }

    Measure measureOf(int output) {
        return experiment.outputs().get(output).measure();
    }

    /** Whether a peak whose time is reported is too shallow for that time to be trusted. */
    boolean hasShallowPeak(Solution solution) {
        boolean shallow = epidemic && solution.peaks().get(0).shape() == Shape.SHALLOW;
        for (int k = 0; k < places.length; k++) {
            shallow |= measureOf(k) == Measure.PEAK_TIME
                    && solution.peaks().get(places[k]).shape() == Shape.SHALLOW;
        }
        return shallow;
    }

    private static double timeOf(Peak peak) {
        return peak.shape() == Shape.PLATEAU ? Double.NaN : peak.time();
    }

    /** NaN without an epidemic, or if the run failed. */
    double totalInfections(Solution solution) {
        return epidemic && solution.failure().isEmpty() ? solution.integrals()[0] : Double.NaN;
    }

    private int place(Experiment.Output output) {
        return switch (output.measure()) {
            case PEAK, PEAK_TIME -> peaks.place(output.formula(), output.name());
            case INTEGRAL -> integrals.place(output.formula(), output.name());
            case FINAL -> {
                readings.add(output.formula());
                yield readings.size() - 1;
            }
        };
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
