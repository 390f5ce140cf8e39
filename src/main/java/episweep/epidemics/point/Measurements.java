package episweep.epidemics.point;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Notes;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Delays;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What is measured along each run: the problem that asks the integrator for it, and how it is read from a solution. */
final class Measurements {
    final Problem problem;
    final Delays delays;

    /** What each of the problem's peaks and integrals is called in a note. */
    final List<String> peakNames = new ArrayList<>();

    final List<String> integralNames = new ArrayList<>();

    private final Experiment experiment;
    private final boolean epidemic;
    private final int size;
    private final int lastTenth;
    private final int lastLag;
    private final Formulas finals;
    private final Formulas readings;

    /** For each output, its place among the peaks, the integrals or the final values. */
    private final int[] places;

    /** With an epidemic, the first peak is its prevalence and the first integral its incidence. */
    Measurements(Experiment experiment, OdeFormulation formulation, Optional<Epidemic> disease) {
        this.experiment = experiment;
        epidemic = disease.isPresent();
        size = experiment.model().compartments().size();
        List<Expr> peaks = new ArrayList<>();
        List<Expr> integrals = new ArrayList<>();
        List<Expr> ends = new ArrayList<>();
        disease.ifPresent(known -> {
            place(known.prevalence(), peaks, "peak_infected", peakNames);
            place(known.incidence(), integrals, "total_infections", integralNames);
        });
        places = new int[experiment.outputs().size()];
        for (int k = 0; k < places.length; k++) {
            Experiment.Output output = experiment.outputs().get(k);
            places[k] = switch (output.measure()) {
                case PEAK, PEAK_TIME -> place(output.formula(), peaks, output.name(), peakNames);
                case INTEGRAL -> place(output.formula(), integrals, output.name(), integralNames);
                case FINAL -> place(output.formula(), ends, output.name(), new ArrayList<>());
            };
        }
        boolean unsteady = disease.isPresent()
                && (disease.get().dependsOnTime()
                        || !experiment.model().events().isEmpty()
                        || experiment.control().isPresent());
        lastTenth = unsteady ? place(lateInfection(experiment), peaks, "the infected", peakNames) : -1;
        Optional<Expr> pending = epidemic && !unsteady ? pendingInfection(experiment) : Optional.empty();
        lastLag = pending.isPresent() ? place(pending.get(), peaks, "the infected", peakNames) : -1;
        problem = formulation.problem(
                disease.map(Epidemic::companies).orElseGet(() -> plainCompanies(experiment.model())),
                peaks,
                integrals,
                experiment.time(),
                experiment.tolerance().relative(),
                experiment.sampling().times());
        List<Expr> read = experiment.sampling().readings();
        delays = formulation.delays(
                problem, Stream.concat(ends.stream(), read.stream()).toList());
        readings = formulation.readings(read, delays);
        if (experiment.control().isPresent()) {
            integralNames.add("cost");
        }
        finals = formulation.readings(ends, delays);
    }

    /** Whether a run has no equilibrium to be compared with, and is judged by {@link #lateInfection(Solution)}. */
    boolean isUnsteady() {
        return lastTenth >= 0;
    }

    /** The most infected in the last tenth of the time. */
    double lateInfection(Solution solution) {
        return solution.peak(lastTenth);
    }

    /** The most infected that a delay has yet to pass on when the run ends. */
    double pendingInfection(Solution solution) {
        return lastLag < 0 ? 0 : solution.peak(lastLag);
    }

    private static Optional<Expr> pendingInfection(Experiment experiment) {
        List<String> names = experiment.model().compartmentNames();
        List<String> infected = experiment.model().infection().infected();
        List<Expr> rates = experiment.model().rates();
        return Expr.postOrder(infected.stream()
                        .map(name -> rates.get(names.indexOf(name)))
                        .toList())
                .stream()
                .filter(node ->
                        node.op() == Op.DELAY && infected.contains(node.arg(0).name()))
                .map(term -> Expr.choose(
                        Expr.TIME.apply(
                                Op.GREATER_EQUAL,
                                Expr.constant(experiment.time()).minus(term.arg(1))),
                        term.arg(0),
                        Expr.ZERO))
                .reduce(Expr::plus);
    }

    private static Expr lateInfection(Experiment experiment) {
        Expr infected = Expr.sum(experiment.model().infection().infected().stream()
                .map(Expr::symbol)
                .toList());
        return Expr.choose(
                Expr.TIME.apply(Op.GREATER_EQUAL, Expr.constant(0.9 * experiment.time())), infected, Expr.ZERO);
    }

    /** The samples that a run reached. */
    List<Snapshot> trajectory(Solution solution) {
        if (problem.sampleTimes().isEmpty()) {
            return List.of();
        }
        List<Snapshot> snapshots = new ArrayList<>();
        for (double[] sample : solution.samples()) {
            double time = problem.sampleTimes().get(snapshots.size());
            double[] parameters = Arrays.copyOfRange(sample, size, sample.length);
            snapshots.add(new Snapshot(time, Arrays.copyOf(sample, size), readings.evaluate(time, sample, parameters)));
        }
        return snapshots;
    }

    /** Of a run that did not fail. */
    RunSummary summary(Solution solution, Notes notes) {
        double[] state = solution.state();
        double[] outputs = new double[places.length];
        double[] ends = finals.evaluate(experiment.time(), state, solution.parameters());
        for (int k = 0; k < places.length; k++) {
            Experiment.Output output = experiment.outputs().get(k);
            double value = switch (output.measure()) {
                case PEAK -> solution.peak(places[k]);
                case PEAK_TIME -> solution.peakTime(places[k]);
                case INTEGRAL -> state[size + places[k]];
                case FINAL -> ends[places[k]];
            };
            outputs[k] = value;
            if (!Double.isFinite(value)) {
                notes.add("the output \"" + output.name() + "\" is not finite");
            }
        }
        double[] last = Arrays.copyOf(state, size);
        return epidemic
                ? new RunSummary(last, solution.peak(0), solution.peakTime(0), state[size], outputs)
                : new RunSummary(last, Double.NaN, Double.NaN, Double.NaN, outputs);
    }

    /** Without an analysis of who infects whom, each infected compartment's error is held beside the sum of them all. */
    private static List<Expr> plainCompanies(Model model) {
        List<Expr> infected =
                model.infection().infected().stream().map(Expr::symbol).toList();
        return model.state().stream()
                .map(symbol -> infected.contains(symbol) ? Expr.sum(infected) : Expr.ZERO)
                .toList();
    }

    private static int place(Expr formula, List<Expr> formulas, String name, List<String> names) {
        if (!formulas.contains(formula)) {
            formulas.add(formula);
            names.add(name);
        }
        return formulas.indexOf(formula);
    }
}
