package episweep.numerics.integrate.lanes;

import static episweep.input.expression.Expr.ONE;
import static episweep.input.expression.Expr.ZERO;
import static episweep.input.expression.Expr.choose;
import static episweep.input.expression.Expr.constant;
import static episweep.numerics.integrate.lanes.LaneRows.LAST;
import static episweep.numerics.integrate.lanes.LaneRows.fma;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.LaneMemory;
import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.compile.LaneProgram;
import episweep.numerics.compile.LaneProgram.Assignment;
import episweep.numerics.compile.LaneRoutine;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.lanes.LaneMethod.Pass;
import episweep.numerics.integrate.lanes.LaneRows.UnknownRows;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.run.Underflow;
import episweep.numerics.integrate.step.ErrorNorm;
import episweep.numerics.integrate.step.StepController;
import episweep.numerics.integrate.step.Stiffness;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One attempt at a step in every lane: the stages, the error, the next step's size, and a flag on
 * the lanes whose runs must look at the step. It is written as formulas of rows, and compiled for any kernel.
 */
final class LaneStep {
    /** The controller's safety factor, Hairer and Wanner's usual one. */
    private static final double SAFETY = 0.9;

    final LaneRows rows;
    final ErrorNorm norm;
    final double[] denseWeights;
    final Row[] peakThresholds;
    final Row nextStart;
    final Row stepSize;
    final Row stop;
    final Row maxStep;
    final Row errorMemory;
    final Row steps;
    final Row nextStiffnessCheck;
    final Row nextInspection;
    final Row flagged;

    /** The values that stay the same throughout an interval, from the parameters, and where each goes. */
    final Formulas invariants;

    final int[] invariantOffsets;

    /** Not 0 if an unknown ends below its least value, or may have dipped below zero on the way. */
    private final Row dipped;

    private final Row halfRelativeTolerance;
    private final CompiledProblem system;
    private final LaneMethod method;
    private final LaneRoutine routine;

    LaneStep(LaneRows rows, LaneMethod method) {
        this.rows = rows;
        this.method = method;
        system = rows.system;
        norm = new ErrorNorm(system);
        denseWeights = method.denseWeights();
        LaneMemory memory = rows.memory;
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
        flagged = memory.row();
        dipped = memory.row();
        halfRelativeTolerance = memory.row();

        // These add rows for their invariants, so they come before any program is compiled.
        List<Pass> passes = new ArrayList<>(List.of(Pass.once(preparation())));
        passes.addAll(method.passes());
        passes.add(Pass.once(tolerances()));
        passes.add(new Pass(Problem.concat(List.of(errorOfUnknown()), troughsAndDips()), 0, system.variables));
        if (system.unknowns > system.variables) {
            int firstIntegral =
                    system.variables * rows.unknownStride() / memory.kernel().lanes();
            passes.add(new Pass(List.of(errorOfUnknown()), firstIntegral, system.unknowns - system.variables));
        }
        passes.add(Pass.once(decision()));
        invariants = new Formulas(List.copyOf(rows.invariants.values()), List.of(), system.parameters);
        invariantOffsets =
                rows.invariants.keySet().stream().mapToInt(Row::offset).toArray();

        Map<List<Assignment>, LaneProgram> programs = new HashMap<>();
        List<LaneRoutine.Call> calls = new ArrayList<>();
        for (Pass pass : passes) {
            int stride = pass.unknowns() > 0 ? rows.unknownStride() : 0;
            calls.addAll(programs.computeIfAbsent(pass.program(), program -> new LaneProgram(memory, program, stride))
                    .calls(pass.stage() * memory.kernel().lanes(), Math.max(1, pass.unknowns())));
        }
        routine = new LaneRoutine(calls);
    }

    /** Moves to the end of the last attempt where it was accepted, and makes the next. */
    void attempt(double[] cells) {
        routine.run(cells);
    }

    private List<Assignment> preparation() {
        Expr from = nextStart.symbol();
        Expr to = StepController.endOfStep(from, stepSize.symbol(), stop.symbol());
        List<Assignment> program = new ArrayList<>(List.of(
                rows.start.set(from),
                rows.length.set(to.minus(from)),
                rows.end.set(to),
                rows.errorSum.set(ZERO),
                dipped.set(ZERO)));
        if (system.rateFormulas.stream().anyMatch(rate -> rate.uses(Op.TIME))) {
            for (int s = 1; s < LAST; s++) {
                program.add(
                        rows.memory.after(rows.start, s).set(fma(to.minus(from), constant(method.nodes()[s]), from)));
            }
        }
        return program;
    }

    /** The absolute tolerances that follow the state. The others are invariants. */
    private List<Assignment> tolerances() {
        rows.invariants.put(halfRelativeTolerance, system.relativeTolerance.times(0.5));
        List<Row> targets = new ArrayList<>();
        List<Expr> formulas = new ArrayList<>();
        for (int i = 0; i < system.unknowns; i++) {
            UnknownRows unknown = rows.unknowns[i];
            rows.invariants.put(
                    unknown.least(), constant(system.underflows(i) ? Underflow.LEAST : Double.NEGATIVE_INFINITY));
            Expr tolerance = norm.absoluteTolerance(i, rows.start.symbol(), rows.length.symbol());
            if (tolerance.equals(system.absoluteTolerance)) {
                rows.invariants.put(unknown.absoluteTolerance(), tolerance);
            } else {
                targets.add(unknown.absoluteTolerance());
                formulas.add(tolerance);
            }
        }
        List<Expr> values = rows.onRows(formulas, rows.end, true);
        return IntStream.range(0, targets.size())
                .mapToObj(k -> targets.get(k).set(values.get(k)))
                .toList();
    }

    /** The tolerance of whichever unknown a repeated program is at. */
    private Expr tolerance() {
        Expr absolute =
                rows.memory.shifted(rows.unknowns[0].absoluteTolerance()).symbol();
        return ErrorNorm.tolerance(
                rows.value().symbol(), rows.trial().symbol(), halfRelativeTolerance.symbol(), absolute);
    }

    private Assignment errorOfUnknown() {
        Expr ratio = method.errorRate().times(tolerance().apply(Op.ROUGH_RECIPROCAL));
        return rows.errorSum.set(fma(ratio, ratio, rows.errorSum.symbol()));
    }

    /** Counts one variable's troughs, and notes its dips. */
    private List<Assignment> troughsAndDips() {
        LaneMemory memory = rows.memory;
        UnknownRows first = rows.unknowns[0];
        Expr from = rows.value().symbol();
        Expr to = rows.trial().symbol();
        Row crest = memory.shifted(first.crest());
        Row troughs = memory.shifted(first.troughs());
        Expr newCrest = choose(rows.slope(0).symbol().apply(Op.GREATER, ZERO), from, crest.symbol());
        Expr isTrough = fma(tolerance(), constant(system.troughDepth), newCrest).apply(Op.LESS, crest.symbol());
        Expr alongTangent = fma(rows.length.symbol(), rows.slope(0).symbol(), from);
        Expr lowest =
                choose(rows.slope(LAST).symbol().apply(Op.GREATER, ZERO), StepController.smaller(alongTangent, to), to);
        Expr tooLow = lowest.apply(Op.LESS, memory.shifted(first.least()).symbol());
        return List.of(
                troughs.set(troughs.symbol().plus(choose(isTrough, ONE, ZERO))),
                crest.set(newCrest),
                dipped.set(dipped.symbol().plus(choose(tooLow, lowest, ZERO))));
    }

    private List<Assignment> decision() {
        Expr squaredError = rows.errorSum
                .symbol()
                .times(rows.length.symbol())
                .times(rows.length.symbol())
                .times(1 / norm.divisor);
        StepController controller = new StepController(
                squaredError,
                errorMemory.symbol(),
                rows.start.symbol(),
                rows.end.symbol(),
                stepSize.symbol(),
                stop.symbol(),
                maxStep.symbol());
        Expr good = controller.accepts();
        Expr nextSize = controller.nextStepSize(SAFETY);
        Expr shortest = fma(
                rows.end.symbol(), constant(2 * RunState.LEAST_RELATIVE_STEP), constant(2 * DenseOutput.SHORTEST_STEP));
        Expr counted = steps.symbol().plus(ONE);
        // While the steps are too long for a stiff method to gain anything, only the budget of steps needs a look.
        Expr horizon = fma(nextSize, constant(Stiffness.stepsWorthSaving(system)), rows.end.symbol());
        Expr ifDue = choose(
                horizon.apply(Op.LESS, constant(system.problem.end())),
                counted,
                counted.minus(constant(Stiffness.STEPS_BETWEEN_CHECKS)));
        Expr flag = choose(ifDue.apply(Op.LESS, nextStiffnessCheck.symbol()), choose(good, concernsRun(), ZERO), ONE);
        return List.of(
                rows.accepted.set(choose(good, ONE, ZERO)),
                nextStart.set(choose(good, rows.end.symbol(), rows.start.symbol())),
                stepSize.set(nextSize),
                errorMemory.set(controller.nextErrorMemory()),
                flagged.set(choose(nextSize.apply(Op.LESS, shortest), ONE, flag)),
                steps.set(counted));
    }

    /** Not 0 if an accepted step reaches the next inspection, dips too low, or may hold a new peak or a trigger's zero. */
    private Expr concernsRun() {
        Expr flag = choose(rows.end.symbol().apply(Op.LESS, nextInspection.symbol()), dipped.symbol(), ONE);
        int count = peakThresholds.length;
        List<Expr> before = rows.onRows(system.peaks.formulas(), rows.start, false);
        List<Expr> after = rows.onRows(system.peaks.formulas(), rows.end, true);
        for (int k = 0; k < count; k++) {
            Expr threshold = peakThresholds[k].symbol();
            Expr slopeBefore = before.get(count + k);
            Expr slopeAfter = after.get(count + k);
            Expr bound = fma(rows.length.symbol(), slopeBefore.minus(slopeAfter), after.get(k));
            Expr ifTurning = choose(bound.minus(threshold).apply(Op.LESS_EQUAL, ZERO), flag, ONE);
            Expr ifFalling = method.hasKinks()
                    ? choose(before.get(k).minus(threshold).apply(Op.LESS_EQUAL, ZERO), flag, ONE)
                    : flag;
            flag = choose(
                    slopeBefore.apply(Op.LESS_EQUAL, ZERO),
                    ifFalling,
                    choose(slopeAfter.apply(Op.GREATER, ZERO), flag, ifTurning));
        }
        return orNearTrigger(flag);
    }

    /** A flag, raised also unless each trigger keeps its sign and is further from zero than both its slopes would take it. */
    private Expr orNearTrigger(Expr otherwise) {
        int count = system.triggers.count();
        List<Expr> before = rows.onRows(system.triggers.formulas(), rows.start, false);
        List<Expr> after = rows.onRows(system.triggers.formulas(), rows.end, true);
        Expr flag = otherwise;
        for (int k = 0; k < count; k++) {
            Expr reach = rows.length
                    .symbol()
                    .times(before.get(count + k)
                            .apply(Op.ABS)
                            .plus(after.get(count + k).apply(Op.ABS)));
            Expr sameSide = choose(
                    before.get(k).apply(Op.GREATER, ZERO),
                    after.get(k),
                    after.get(k).negated());
            flag = choose(sameSide.apply(Op.GREATER, reach), flag, ONE);
        }
        return flag;
    }
}
