package episweep.epidemics.point;

import episweep.epidemics.measure.Readout;
import episweep.epidemics.measure.Watches;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.BuiltInName;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Solution.Shape;
import episweep.numerics.integrate.Watcher.Watch;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Collects what an integrator is to observe, and says for each request how its answer is read from a solution. */
final class OutputPlan {
    /** Reads one value at each sample. */
    interface SampleReader {
        double at(Solution solution, int sample);
    }

    /** Formulas, and what each is called in a note. */
    static final class NamedFormulas {
        final List<Expr> formulas = new ArrayList<>();
        final List<String> names = new ArrayList<>();

        /** Equal formulas share a place. */
        int place(Expr formula, String name) {
            return formulas.contains(formula) ? formulas.indexOf(formula) : add(formula, name);
        }

        private int add(Expr formula, String name) {
            formulas.add(formula);
            names.add(name);
            return formulas.size() - 1;
        }
    }

    final NamedFormulas peaks = new NamedFormulas();
    final NamedFormulas integrals = new NamedFormulas();

    private final Watches maker;
    private final Model model;
    private final double end;
    private final List<Expr> readings = new ArrayList<>();
    private final List<Integer> windows = new ArrayList<>();
    private final List<Watch> watches = new ArrayList<>();

    /** The places of the peaks whose times are reported. */
    private final List<Integer> timedPeaks = new ArrayList<>();

    OutputPlan(Watches maker, double end) {
        this.maker = maker;
        this.end = end;
        model = maker.model();
    }

    /** All that has been asked for. */
    Observables observables(List<Expr> diagnostics, List<Double> sampleTimes) {
        return new Observables(
                model.state(),
                readings,
                peaks.formulas,
                integrals.formulas,
                windows,
                watches,
                diagnostics,
                sampleTimes,
                0);
    }

    /** Whether a run may have got a value wrong by far more than its tolerance, such as the time of a shallow peak. */
    boolean isDelicate(Solution solution) {
        boolean delicate = false;
        for (int place : timedPeaks) {
            delicate |= solution.peaks().get(place).shape() == Shape.SHALLOW;
        }
        for (int k = 0; k < watches.size(); k++) {
            delicate |= solution.findings().get(k).delicate();
        }
        return delicate;
    }

    /** Asks for formulas at every sample and at the end, and returns the place of the first among the readings. */
    int read(List<Expr> formulas) {
        readings.addAll(formulas);
        return readings.size() - formulas.size();
    }

    /** A peak on a plateau has no time, and a condition that never holds has an infinite one. */
    ToDoubleFunction<Solution> output(Experiment.Output output) {
        Expr formula = output.formula();
        String name = output.name();
        return switch (output.measure()) {
            case PEAK -> peak(formula, name);
            case PEAK_TIME -> peakTime(formula, name);
            case LOWEST -> lowest(formula, name);
            case INTEGRAL -> integral(formula, name);
            case FINAL -> last(formula);
            case VALUE -> found(maker.valueAt(formula, output.at()));
            case FIRST_TIME -> found(maker.firstTime(formula));
        };
    }

    ToDoubleFunction<Solution> peak(Expr formula, String name) {
        if (needsWatcher(formula)) {
            return found(maker.peak(formula));
        }
        int place = peaks.place(formula, name);
        return solution -> solution.peaks().get(place).height();
    }

    ToDoubleFunction<Solution> peakTime(Expr formula, String name) {
        if (needsWatcher(formula)) {
            return found(maker.peakTime(formula));
        }
        int place = peaks.place(formula, name);
        timedPeaks.add(place);
        return solution -> {
            Solution.Peak peak = solution.peaks().get(place);
            return peak.shape() == Shape.PLATEAU ? Double.NaN : peak.time();
        };
    }

    ToDoubleFunction<Solution> integral(Expr formula, String name) {
        if (needsWatcher(formula)) {
            return found(maker.integrals(formula, List.of(end)));
        }
        int place = integrals.place(formula, name);
        return solution -> solution.integrals()[place];
    }

    /** The integral from the sample before. All readings must have been asked for. */
    SampleReader window(Expr formula, List<Double> times) {
        if (needsWatcher(formula)) {
            int watch = watches.size();
            watches.add(maker.integrals(formula, times));
            return (solution, sample) -> solution.findings().get(watch).values()[sample];
        }
        int place = readings.size() + windows.size();
        windows.add(integrals.add(formula, "the integral of " + Printer.text(formula)));
        return (solution, sample) -> solution.samples().get(sample).readings()[place];
    }

    /** A step's polynomial may dip below zero by its error, where a sum of compartments does not. */
    private ToDoubleFunction<Solution> lowest(Expr formula, String name) {
        Set<String> unsigned = model.compartments().stream()
                .filter(compartment -> !compartment.signed())
                .map(Model.Compartment::name)
                .collect(Collectors.toSet());
        boolean signed = model.inline(formula).contains(term -> term.op() != Op.ADD && !unsigned.contains(term.name()));
        ToDoubleFunction<Solution> negated = peak(formula.negated(), name);
        return solution -> Math.max(-negated.applyAsDouble(solution), signed ? Double.NEGATIVE_INFINITY : 0);
    }

    private ToDoubleFunction<Solution> last(Expr formula) {
        Readout readout = maker.readout(List.of(formula));
        int first = read(readout.parts);
        return solution -> readout.newReader()
                .values(solution.last().time(), solution.last().readings(), first)[0];
    }

    private ToDoubleFunction<Solution> found(Watch watch) {
        int place = watches.size();
        watches.add(watch);
        return solution -> solution.findings().get(place).values()[0];
    }

    private boolean needsWatcher(Expr formula) {
        return BuiltInName.R_EFFECTIVE.isIn(List.of(formula), model);
    }
}
