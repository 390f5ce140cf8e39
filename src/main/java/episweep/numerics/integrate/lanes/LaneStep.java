package episweep.numerics.integrate.lanes;

import static episweep.input.expression.Expr.ONE;
import static episweep.input.expression.Expr.ZERO;
import static episweep.input.expression.Expr.choose;
import static episweep.input.expression.Expr.constant;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.LaneMemory;
import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.compile.LaneProgram;
import episweep.numerics.compile.LaneProgram.Assignment;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.run.Underflow;
import episweep.numerics.integrate.step.DormandPrince;
import episweep.numerics.integrate.step.ErrorNorm;
import episweep.numerics.integrate.step.StepController;
import episweep.numerics.integrate.step.SteppingLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One attempt at a {@link DormandPrince} step in every lane: the stages, the error, the next step's size, and a flag on
 * the lanes whose runs must look at the step. It is written as formulas of rows, and compiled for any kernel.
 */
final class LaneStep {
    /** The controller's safety factor, Hairer and Wanner's usual one. */
    private static final double SAFETY = 0.9;

    private static final int LAST = DormandPrince.STAGES - 1;

    /**
     * The rows of one unknown.
     *
     * @param trial its value at the present stage, and in the end at the end of the step
     * @param least the value below which its run must look at the step
     * @param crest its value when it was last seen rising, by which troughs are counted as in the {@link SteppingLoop}
     * @param firstSlope the slopes of the later stages follow it
     */
    record UnknownRows(
            Row value, Row trial, Row absoluteTolerance, Row least, Row crest, Row troughs, Row firstSlope) {}

    final CompiledProblem system;
    final ErrorNorm norm;
    final LaneMemory memory;
    final UnknownRows[] unknowns;
    final Row[] peakThresholds;

    /** The time of the first stage. Those of the others follow it, up to the end of the step. */
    final Row start;

    final Row end;
    final Row nextStart;
    final Row stepSize;
    final Row stop;
    final Row maxStep;
    final Row errorMemory;
    final Row steps;
    final Row nextStiffnessCheck;
    final Row nextInspection;
    final Row accepted;
    final Row flagged;

    /** The values that stay the same throughout an interval, from the parameters, and where each goes. */
    final Formulas invariants;

    final int[] invariantOffsets;

    private final Row length;

    /** Over the unknowns, the sum of the squares of error/(tolerance·length). */
    private final Row errorSum;

    /** Not 0 if an unknown ends below its least value, or may have dipped below zero on the way. */
    private final Row dipped;

    private final Row halfRelativeTolerance;
    private final Map<Row, Expr> invariantFormulas = new LinkedHashMap<>();
    private final Map<Expr, Expr> invariantRows = new HashMap<>();
    private final LaneProgram prepare;
    private final LaneProgram[] stages = new LaneProgram[DormandPrince.STAGES];
    private final LaneProgram rates;
    private final LaneProgram absoluteTolerances;
    private final LaneProgram addError;
    private final LaneProgram decide;

    LaneStep(CompiledProblem system, Kernel kernel) {
        this.system = system;
        norm = new ErrorNorm(system);
        memory = new LaneMemory(kernel.fitted(system.unknowns));
        unknowns = new UnknownRows[system.unknowns];
        Arrays.setAll(
                unknowns,
                i -> new UnknownRows(
                        memory.row(),
                        memory.row(),
                        memory.row(),
                        memory.row(),
                        memory.row(),
                        memory.row(),
                        memory.rows(DormandPrince.STAGES)));
        start = memory.rows(DormandPrince.STAGES);
        end = memory.after(start, LAST);
        peakThresholds =
                Stream.generate(memory::row).limit(system.peaks.count()).toArray(Row[]::new);
        nextStart = memory.row();
        stepSize = memory.row();
        stop = memory.row();
        maxStep = memory.row();
        errorMemory = memory.row();
        steps = memory.row();
        nextStiffnessCheck = memory.row();
        nextInspection = memory.row();
        accepted = memory.row();
        flagged = memory.row();
        length = memory.row();
        errorSum = memory.row();
        dipped = memory.row();
        halfRelativeTolerance = memory.row();

        // These add rows for their invariants, so they come before any program is compiled.
        List<Assignment> rateRows = rates();
        List<Assignment> toleranceRows = tolerances();
        List<Assignment> decision = decision();
        invariants = new Formulas(List.copyOf(invariantFormulas.values()), List.of(), system.parameters);
        invariantOffsets =
                invariantFormulas.keySet().stream().mapToInt(Row::offset).toArray();

        int unknownStride = (start.offset() - unknowns[0].value.offset()) / unknowns.length;
        prepare = new LaneProgram(memory, preparation(), 0);
        for (int s = 1; s <= LAST; s++) {
            stages[s] = new LaneProgram(memory, stage(s), unknownStride);
        }
        rates = new LaneProgram(memory, rateRows, 0);
        absoluteTolerances = new LaneProgram(memory, toleranceRows, 0);
        addError = new LaneProgram(memory, errorOfUnknown(), unknownStride);
        decide = new LaneProgram(memory, decision, 0);
    }

    /** Moves to the end of the last attempt where it was accepted, and makes the next. */
    void attempt(double[] cells) {
        prepare.run(cells, 0);
        for (int s = 1; s <= LAST; s++) {
            // No rate depends on an integral, so those need only the first and the last stage.
            stages[s].repeat(cells, s == 1 || s == LAST ? system.unknowns : system.variables);
            rates.run(cells, s * memory.kernel().lanes());
        }
        absoluteTolerances.run(cells, 0);
        addError.repeat(cells, system.unknowns);
        decide.run(cells, 0);
    }

    private List<Assignment> preparation() {
        Expr from = nextStart.symbol();
        Expr to = StepController.endOfStep(from, stepSize.symbol(), stop.symbol());
        List<Assignment> rows = new ArrayList<>(List.of(
                start.set(from), length.set(to.minus(from)), end.set(to), errorSum.set(ZERO), dipped.set(ZERO)));
        if (!Expr.containing(system.rateFormulas, Expr.TIME::equals).isEmpty()) {
            for (int s = 1; s < LAST; s++) {
                rows.add(memory.after(start, s).set(fma(to.minus(from), constant(DormandPrince.NODES[s]), from)));
            }
        }
        return rows;
    }

    private List<Assignment> stage(int s) {
        Row value = memory.shifted(unknowns[0].value);
        Row trial = memory.shifted(unknowns[0].trial);
        if (s == 1) {
            Expr moves = accepted.symbol().apply(Op.GREATER, ZERO);
            Expr from = choose(moves, trial.symbol(), value.symbol());
            Expr slope = choose(moves, slope(LAST).symbol(), slope(0).symbol());
            Expr stageLength = length.symbol().times(DormandPrince.WEIGHTS[1][0]);
            return List.of(value.set(from), slope(0).set(slope), trial.set(fma(stageLength, slope, from)));
        }
        Assignment stage = trial.set(fma(length.symbol(), combination(DormandPrince.WEIGHTS[s]), value.symbol()));
        // Nothing after the last stage weighs slope 1. Its row takes the error so far, while the slopes are in
        // registers.
        return s < LAST
                ? List.of(stage)
                : List.of(stage, slope(1).set(combination(Arrays.copyOf(DormandPrince.ERROR, LAST))));
    }

    /** Run with a shift of s rows, they read the time of stage s and write its slopes. */
    private List<Assignment> rates() {
        Set<Expr> changing =
                Expr.containing(system.rateFormulas, node -> node.op() == Op.TIME || system.symbols.contains(node));
        List<Expr> values = onRows(FusedRates.of(system.rateFormulas, changing), memory.shifted(start), true);
        return IntStream.range(0, unknowns.length)
                .mapToObj(i -> memory.shifted(unknowns[i].firstSlope).set(values.get(i)))
                .toList();
    }

    /** The absolute tolerances that follow the state. The others are invariants. */
    private List<Assignment> tolerances() {
        invariantFormulas.put(halfRelativeTolerance, system.relativeTolerance.times(0.5));
        List<Assignment> rows = new ArrayList<>();
        for (int i = 0; i < unknowns.length; i++) {
            invariantFormulas.put(
                    unknowns[i].least, constant(system.underflows(i) ? Underflow.LEAST : Double.NEGATIVE_INFINITY));
            Expr tolerance = norm.absoluteTolerance(i, start.symbol(), length.symbol());
            if (tolerance.equals(system.absoluteTolerance)) {
                invariantFormulas.put(unknowns[i].absoluteTolerance, tolerance);
            } else {
                rows.add(unknowns[i].absoluteTolerance.set(
                        onRows(List.of(tolerance), end, true).get(0)));
            }
        }
        return rows;
    }

    /** Adds one unknown to the error, and notes its troughs and dips.  */
    private List<Assignment> errorOfUnknown() {
        Expr from = memory.shifted(unknowns[0].value).symbol();
        Expr to = memory.shifted(unknowns[0].trial).symbol();
        Expr absolute = memory.shifted(unknowns[0].absoluteTolerance).symbol();
        Expr tolerance = ErrorNorm.tolerance(from, to, halfRelativeTolerance.symbol(), absolute);
        Expr error = fma(slope(LAST).symbol(), constant(DormandPrince.ERROR[LAST]), slope(1).symbol());
        Expr ratio = error.times(tolerance.apply(Op.ROUGH_RECIPROCAL));
        Row crest = memory.shifted(unknowns[0].crest);
        Row troughs = memory.shifted(unknowns[0].troughs);
        Expr newCrest = choose(slope(0).symbol().apply(Op.GREATER, ZERO), from, crest.symbol());
        Expr isTrough = fma(tolerance, constant(system.troughDepth), newCrest).apply(Op.LESS, crest.symbol());
        Expr alongTangent = fma(length.symbol(), slope(0).symbol(), from);
        Expr lowest =
                choose(slope(LAST).symbol().apply(Op.GREATER, ZERO), StepController.smaller(alongTangent, to), to);
        Expr tooLow = lowest.apply(Op.LESS, memory.shifted(unknowns[0].least).symbol());
        return List.of(
                errorSum.set(fma(ratio, ratio, errorSum.symbol())),
                troughs.set(choose(isTrough, troughs.symbol().plus(ONE), troughs.symbol())),
                crest.set(newCrest),
                dipped.set(dipped.symbol().plus(choose(tooLow, lowest, ZERO))));
    }

    private List<Assignment> decision() {
        Expr squaredError =
                errorSum.symbol().times(length.symbol()).times(length.symbol()).times(1 / norm.divisor);
        StepController controller = new StepController(
                squaredError,
                errorMemory.symbol(),
                start.symbol(),
                end.symbol(),
                stepSize.symbol(),
                stop.symbol(),
                maxStep.symbol());
        Expr good = controller.accepts();
        Expr nextSize = controller.nextStepSize(SAFETY);
        Expr shortest =
                fma(end.symbol(), constant(2 * RunState.LEAST_RELATIVE_STEP), constant(2 * DenseOutput.SHORTEST_STEP));
        Expr counted = steps.symbol().plus(ONE);
        Expr flag = choose(counted.apply(Op.LESS, nextStiffnessCheck.symbol()), choose(good, concernsRun(), ZERO), ONE);
        return List.of(
                accepted.set(choose(good, ONE, ZERO)),
                nextStart.set(choose(good, end.symbol(), start.symbol())),
                stepSize.set(nextSize),
                errorMemory.set(controller.nextErrorMemory()),
                flagged.set(choose(nextSize.apply(Op.LESS, shortest), ONE, flag)),
                steps.set(counted));
    }

    /** Not 0 if an accepted step reaches the next inspection, dips too low, or may hold a new peak. */
    private Expr concernsRun() {
        Expr flag = choose(end.symbol().apply(Op.LESS, nextInspection.symbol()), dipped.symbol(), ONE);
        int count = peakThresholds.length;
        List<Expr> slopesBefore = onRows(system.peaks.formulas().subList(count, 2 * count), start, false);
        List<Expr> after = onRows(system.peaks.formulas(), end, true);
        for (int k = 0; k < count; k++) {
            Expr slopeAfter = after.get(count + k);
            Expr bound = fma(length.symbol(), slopesBefore.get(k).minus(slopeAfter), after.get(k));
            Expr ifTurning = choose(bound.apply(Op.LESS_EQUAL, peakThresholds[k].symbol()), flag, ONE);
            flag = choose(
                    slopesBefore.get(k).apply(Op.LESS_EQUAL, ZERO),
                    flag,
                    choose(slopeAfter.apply(Op.GREATER, ZERO), flag, ifTurning));
        }
        return flag;
    }

    /** The formulas at the start of the step or at its trial state, with their invariant parts moved to rows. */
    private List<Expr> onRows(List<Expr> formulas, Row time, boolean atTrial) {
        Map<Expr, Expr> rows = new HashMap<>(
                Map.of(Expr.TIME, time.symbol(), start.symbol(), start.symbol(), length.symbol(), length.symbol()));
        for (int i = 0; i < system.variables; i++) {
            rows.put(system.symbols.get(i), (atTrial ? unknowns[i].trial : unknowns[i].value).symbol());
            Row slope = memory.after(unknowns[i].firstSlope, atTrial ? LAST : 0);
            rows.put(system.peaks.inputs().get(system.variables + i), slope.symbol());
        }
        Set<Expr> changing = Expr.containing(formulas, rows::containsKey);
        Stream<Expr> operands =
                Expr.postOrder(formulas).stream().filter(changing::contains).flatMap(node -> node.args().stream());
        Stream.concat(operands, formulas.stream())
                .filter(node -> !changing.contains(node) && node.op() != Op.CONSTANT)
                .forEach(node -> rows.put(node, invariantRows.computeIfAbsent(node, this::addInvariant)));
        return Expr.substitute(formulas, rows);
    }

    private Expr addInvariant(Expr formula) {
        Row row = memory.row();
        invariantFormulas.put(row, formula);
        return row.symbol();
    }

    /** Slope s of whichever unknown a repeated program is at. */
    private Row slope(int s) {
        return memory.shifted(memory.after(unknowns[0].firstSlope, s));
    }

    private Expr combination(double[] weights) {
        Expr sum = slope(0).symbol().times(weights[0]);
        for (int s = 1; s < weights.length; s++) {
            sum = weights[s] == 0 ? sum : fma(slope(s).symbol(), constant(weights[s]), sum);
        }
        return sum;
    }

    private static Expr fma(Expr a, Expr b, Expr c) {
        return Expr.of(Op.FMA, a, b, c);
    }
}
