package episweep.sweep;

import episweep.analysis.Epidemic;
import episweep.analysis.Notes;
import episweep.compile.Formulas;
import episweep.expression.Expr;
import episweep.expression.Op;
import episweep.job.Job;
import episweep.solve.Delays;
import episweep.solve.Problem;
import episweep.solve.Solution;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What a job measures along each run: the problem that asks for it, and the cells that it fills. */
final class Measures {
    final Problem problem;
    final Delays delays;

    /** What each of the problem's peaks and integrals is called in a note. */
    final List<String> peakNames = new ArrayList<>();

    final List<String> integralNames = new ArrayList<>();

    private final Job job;
    private final boolean epidemic;
    private final int size;
    private final int lastTenth;
    private final int lastLag;
    private final Formulas finals;

    /** For each output, its place among the peaks, the integrals or the final values. */
    private final int[] places;

    /** With an epidemic, the first peak is its prevalence and the first integral its incidence. */
    Measures(Job job, Formulation formulation, Optional<Epidemic> disease) {
        this.job = job;
        epidemic = disease.isPresent();
        size = job.model().compartments().size();
        List<Expr> peaks = new ArrayList<>();
        List<Expr> integrals = new ArrayList<>();
        List<Expr> ends = new ArrayList<>();
        disease.ifPresent(known -> {
            place(known.prevalence(), peaks, "peak_infected", peakNames);
            place(known.incidence(), integrals, "total_infections", integralNames);
        });
        places = new int[job.outputs().size()];
        for (int k = 0; k < places.length; k++) {
            Job.Output output = job.outputs().get(k);
            places[k] = switch (output.measure()) {
                case PEAK, PEAK_TIME -> place(output.formula(), peaks, output.name(), peakNames);
                case INTEGRAL -> place(output.formula(), integrals, output.name(), integralNames);
                case FINAL -> place(output.formula(), ends, output.name(), new ArrayList<>());
            };
        }
        boolean unsteady = disease.isPresent()
                && (disease.get().dependsOnTime()
                        || !job.model().events().isEmpty()
                        || job.control().isPresent());
        lastTenth = unsteady ? place(lateInfection(job), peaks, "the infected", peakNames) : -1;
        Optional<Expr> pending = epidemic && !unsteady ? pendingInfection(job) : Optional.empty();
        lastLag = pending.isPresent() ? place(pending.get(), peaks, "the infected", peakNames) : -1;
        problem = formulation.problem(
                disease.map(Epidemic::companies).orElse(Collections.nCopies(size, Expr.ZERO)),
                peaks,
                integrals,
                job.time(),
                job.tolerance().relative(),
                job.trajectoryInterval().isPresent()
                        ? Formulation.times(job.trajectoryInterval().getAsDouble(), job.time())
                        : List.of());
        delays = formulation.delays(problem, ends);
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

    private static Optional<Expr> pendingInfection(Job job) {
        List<String> names = job.model().compartmentNames();
        List<String> infected = job.model().infection().infected();
        List<Expr> rates = job.model().rates();
        return Expr.postOrder(infected.stream()
                        .map(name -> rates.get(names.indexOf(name)))
                        .toList())
                .stream()
                .filter(node ->
                        node.op() == Op.DELAY && infected.contains(node.arg(0).name()))
                .map(term -> Expr.choose(
                        Expr.TIME.apply(
                                Op.GREATER_EQUAL, Expr.constant(job.time()).minus(term.arg(1))),
                        term.arg(0),
                        Expr.ZERO))
                .reduce(Expr::plus);
    }

    private static Expr lateInfection(Job job) {
        Expr infected = Expr.sum(
                job.model().infection().infected().stream().map(Expr::symbol).toList());
        return Expr.choose(Expr.TIME.apply(Op.GREATER_EQUAL, Expr.constant(0.9 * job.time())), infected, Expr.ZERO);
    }

    /** Writes the columns from the first {@code final_X} to the last output. */
    void write(Solution solution, Cells cells, Notes notes) {
        double[] state = solution.state();
        for (int i = 0; i < size; i++) {
            cells.add(state[i]);
        }
        if (epidemic) {
            cells.add(solution.peak(0)).add(solution.peakTime(0)).add(state[size]);
        }
        if (places.length == 0) {
            return;
        }
        double[] ends = finals.evaluate(job.time(), state, solution.parameters());
        for (int k = 0; k < places.length; k++) {
            Job.Output output = job.outputs().get(k);
            double value = switch (output.measure()) {
                case PEAK -> solution.peak(places[k]);
                case PEAK_TIME -> solution.peakTime(places[k]);
                case INTEGRAL -> state[size + places[k]];
                case FINAL -> ends[places[k]];
            };
            cells.add(value);
            if (!Double.isFinite(value)) {
                notes.add("the output \"" + output.name() + "\" is not finite");
            }
        }
    }

    private static int place(Expr formula, List<Expr> formulas, String name, List<String> names) {
        if (!formulas.contains(formula)) {
            formulas.add(formula);
            names.add(name);
        }
        return formulas.indexOf(formula);
    }
}
