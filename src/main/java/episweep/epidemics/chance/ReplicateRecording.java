package episweep.epidemics.chance;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.measure.Readout;
import episweep.epidemics.point.PointResult.RunSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Notes;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.BuiltInName;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Problem;
import episweep.numerics.jump.Jump;
import episweep.numerics.jump.JumpProblem.Gauge;
import episweep.numerics.jump.JumpProblem.Probe;
import episweep.numerics.jump.JumpProblem.Recording;
import episweep.numerics.jump.JumpProblem.Tally;
import episweep.numerics.jump.SamplePath;
import episweep.numerics.jump.SamplePath.Moment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What is measured along each replicate: the recording that asks for it, and how it is read from a path. */
final class ReplicateRecording {
    final Recording recording;

    private final Experiment experiment;
    private final OdeFormulation formulation;
    private final boolean epidemic;
    private final int jumps;

    /** How many new infections each jump makes. */
    private final Lazy<List<Expr>> infections;

    private final List<Expr> readings = new ArrayList<>();
    private final List<Probe> probes = new ArrayList<>();
    private final List<Expr> peaks = new ArrayList<>();
    private final List<Tally> tallies = new ArrayList<>();
    private final List<Expr> conditions = new ArrayList<>();
    private final List<ToDoubleFunction<SamplePath>> outputs;

    /** The place among the tallies of each of the sampling's integrals. */
    private final int[] windows;

    /** With an epidemic, the first peak is its prevalence, the first tally its cases and the first condition its end. */
    ReplicateRecording(
            Experiment experiment, OdeFormulation formulation, Optional<CompiledEpidemic> analysed, List<Jump> jumps) {
        Optional<Epidemic> disease = analysed.map(CompiledEpidemic::epidemic);
        this.experiment = experiment;
        this.formulation = formulation;
        this.jumps = jumps.size();
        Model model = experiment.model();
        epidemic = disease.isPresent();
        Lazy<Epidemic> read = new Lazy<>(() -> disease.orElseGet(() -> Epidemic.of(model, experiment.changing())));
        infections = new Lazy<>(() -> InfectionWeights.of(read.get(), jumps, formulation::inlined));
        disease.ifPresent(known -> {
            peaks.add(known.prevalence());
            tallies.add(new Tally(Expr.ZERO, infections.get()));
            conditions.add(Expr.sum(model.infection().infected().stream()
                            .map(Expr::symbol)
                            .toList())
                    .apply(Op.EQUAL, Expr.ZERO));
        });
        Experiment.Sampling sampling = experiment.sampling();
        formulation.inlined(sampling.readings()).forEach(formula -> readings.add(defined(formula)));
        windows = sampling.integrals().stream()
                .mapToInt(formula -> place(tallies, tally(formula)))
                .toArray();
        outputs = experiment.outputs().stream().map(this::reader).toList();
        List<Expr> measured = Stream.of(
                        sampling.readings().stream(),
                        sampling.integrals().stream(),
                        experiment.outputs().stream().map(Experiment.Output::formula))
                .flatMap(some -> some)
                .toList();
        Optional<Gauge> gauge = BuiltInName.R_EFFECTIVE.isIn(measured, model)
                ? Optional.of(effectiveNumber(analysed.orElseGet(() -> new CompiledEpidemic(read.get()))))
                : Optional.empty();
        recording = new Recording(readings, probes, peaks, tallies, conditions, sampling.times(), gauge);
    }

    /** Of a replicate that did not fail. */
    RunSummary summary(SamplePath path, Notes notes) {
        double[] values = new double[outputs.size()];
        for (int k = 0; k < values.length; k++) {
            values[k] = outputs.get(k).applyAsDouble(path);
            Experiment.Output output = experiment.outputs().get(k);
            if (!Double.isFinite(values[k]) && output.measure() != Experiment.Measure.FIRST_TIME) {
                notes.add("the output \"" + output.name() + "\" is not finite"
                        + (output.measure() == Experiment.Measure.VALUE ? ", or its time lies outside the run" : ""));
            }
        }
        return epidemic
                ? new RunSummary(
                        path.last().counts(),
                        path.peaks()[0],
                        path.peakTimes()[0],
                        path.last().tallies()[0],
                        values)
                : new RunSummary(path.last().counts(), Double.NaN, Double.NaN, Double.NaN, values);
    }

    /** Since when nobody has been infected; NaN if somebody is at the end, or if there is no epidemic. */
    double extinctionTime(SamplePath path) {
        return epidemic ? path.heldSince()[0] : Double.NaN;
    }

    /** The samples that a replicate reached, with the sampling's readings and then its integrals, which at time 0 are NaN. */
    List<Snapshot> trajectory(SamplePath path) {
        int values = experiment.sampling().readings().size();
        List<Snapshot> snapshots = new ArrayList<>(path.samples().size());
        double[] before = new double[tallies.size()];
        for (Moment sample : path.samples()) {
            double[] all = Arrays.copyOf(sample.readings(), values + windows.length);
            for (int k = 0; k < windows.length; k++) {
                all[values + k] = sample.time() == 0 ? Double.NaN : sample.tallies()[windows[k]] - before[windows[k]];
            }
            before = sample.tallies();
            snapshots.add(new Snapshot(sample.time(), sample.counts(), all));
        }
        return snapshots;
    }

    /** Asks for what an output needs, and returns how it is read. */
    private ToDoubleFunction<SamplePath> reader(Experiment.Output output) {
        Expr formula = formulation.inlined(output.formula());
        return switch (output.measure()) {
            case PEAK -> {
                int place = place(peaks, formula);
                yield path -> path.peaks()[place];
            }
            case PEAK_TIME -> {
                int place = place(peaks, formula);
                yield path -> path.peakTimes()[place];
            }
            case INTEGRAL -> {
                int place = place(tallies, tally(output.formula()));
                yield path -> path.last().tallies()[place];
            }
            case FINAL -> {
                int place = place(readings, defined(formula));
                yield path -> path.last().readings()[place];
            }
            case LOWEST -> {
                int place = place(peaks, formula.negated());
                yield path -> -path.peaks()[place];
            }
            case FIRST_TIME -> {
                int place = place(conditions, formula);
                yield path -> path.firstHeld()[place];
            }
            case VALUE -> {
                int place = place(probes, new Probe(defined(formula), output.at()));
                yield path -> path.probes()[place];
            }
        };
    }

    private Gauge effectiveNumber(CompiledEpidemic dynamics) {
        Model model = experiment.model();
        Expr number = BuiltInName.R_EFFECTIVE.symbol();
        Readout readout = new Readout(List.of(number), model, new Lazy<>(() -> dynamics));
        Formulas parts = new Formulas(
                formulation.inlined(readout.parts), Problem.concat(model.state(), formulation.parameters), List.of());
        return new Gauge(number, () -> {
            Readout.Reader reader = readout.newReader();
            return (time, values) -> reader.values(time, parts.evaluate(time, values, values), 0)[0];
        });
    }

    /** The formula, but with no value where it needs an r_effective that has none, which a comparison would hide. */
    private Expr defined(Expr formula) {
        Expr number = BuiltInName.R_EFFECTIVE.symbol();
        return BuiltInName.R_EFFECTIVE.isIn(List.of(formula), experiment.model())
                ? Expr.choose(number.apply(Op.EQUAL, number), formula, number)
                : formula;
    }

    /** The integral of a + b·new_infections is that of a, plus b for each infection that happens. */
    private Tally tally(Expr formula) {
        Expr rate = BuiltInName.NEW_INFECTIONS.symbol();
        if (!BuiltInName.NEW_INFECTIONS.isIn(List.of(formula), experiment.model()) || !isLinear(formula, rate)) {
            return new Tally(formulation.inlined(formula), Collections.nCopies(jumps, Expr.ZERO));
        }
        Expr factor = formulation.inlined(formula.derivative(rate));
        return new Tally(
                formulation.inlined(formula.substitute(Map.of(rate, Expr.ZERO))),
                infections.get().stream().map(factor::times).toList());
    }

    private static boolean isLinear(Expr formula, Expr variable) {
        Set<Expr> holding = Expr.containing(List.of(formula), variable::equals);
        return holding.stream().allMatch(node -> switch (node.op()) {
            case SYMBOL, ADD, SUBTRACT, NEGATE -> true;
            case MULTIPLY -> !holding.containsAll(node.args());
            case DIVIDE -> !holding.contains(node.arg(1));
            case IF -> !holding.contains(node.arg(0));
            default -> false;
        });
    }

    private static <T> int place(List<T> asked, T wanted) {
        if (!asked.contains(wanted)) {
            asked.add(wanted);
        }
        return asked.indexOf(wanted);
    }
}
