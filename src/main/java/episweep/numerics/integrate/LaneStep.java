package episweep.numerics.integrate;

import static episweep.input.expression.Expr.choose;
import static episweep.input.expression.Expr.constant;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.LaneMemory;
import episweep.numerics.compile.LaneProgram;
import episweep.numerics.compile.LaneProgram.Assignment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One attempt at a Runge–Kutta step in every lane: the stages, the error, the next step's length, and a flag on the
 * lanes that need a closer look. It is written once, as formulas, and compiled for the scalar or the vector kernel.
 */
final class LaneStep {
    /** Below this share of the time a step is closing in on a jump, and the plain absolute tolerance lets it pass. */
    static final double CORNERED = 1e-11;

    /** The rows of one unknown. */
    record Unknown(Expr value, Expr trial, Expr floor, Expr lowest, List<Expr> slopes) {}

    final LaneMemory memory;
    final List<Unknown> unknowns = new ArrayList<>();
    final List<Expr> toBeat;
    final Expr time;
    final Expr end;
    final Expr nextTime;
    final Expr stride;
    final Expr stop;
    final Expr longest;
    final Expr appointment;
    final Expr countdown;
    final Expr accepted;
    final Expr flagged;
    final Expr memoryOfError;

    /** The values that stay the same along a leg, from the parameters, and the rows that they go to. */
    final Formulas invariants;

    final int[] invariantOffsets;

    private final Equations equations;
    private final Expr length;
    private final Expr error;
    private final Expr suspect;
    private final List<Expr> stageTimes;
    private final Map<Expr, Expr> invariantRows = new LinkedHashMap<>();
    private final int unknownStride;
    private final LaneProgram prepare;
    private final LaneProgram[] stages = new LaneProgram[Tableau.STAGES];
    private final LaneProgram rates;
    private final LaneProgram floors;
    private final LaneProgram estimate;
    private final LaneProgram judge;

    LaneStep(Equations equations, Kernel kernel) {
        this.equations = equations;
        memory = new LaneMemory(kernel.fitted(equations.size));
        for (int i = 0; i < equations.size; i++) {
            unknowns.add(new Unknown(memory.row(), memory.row(), memory.row(), memory.row(), rows(Tableau.STAGES)));
        }
        unknownStride = (4 + Tableau.STAGES) * memory.kernel().lanes();
        stageTimes = rows(Tableau.STAGES);
        time = stageTimes.get(0);
        end = stageTimes.get(Tableau.STAGES - 1);
        toBeat = rows(equations.rough.length);
        nextTime = memory.row();
        stride = memory.row();
        stop = memory.row();
        longest = memory.row();
        appointment = memory.row();
        countdown = memory.row();
        accepted = memory.row();
        flagged = memory.row();
        memoryOfError = memory.row();
        length = memory.row();
        error = memory.row();
        suspect = memory.row();

        List<Assignment> rateRows = rateRows();
        List<Assignment> floorRows = floorRows();
        List<Assignment> verdict = verdict();
        invariants = new Formulas(List.copyOf(invariantRows.keySet()), List.of(), equations.parameters);
        invariantOffsets =
                invariantRows.values().stream().mapToInt(memory::offset).toArray();
        prepare = compile(preparation());
        for (int s = 1; s < Tableau.STAGES; s++) {
            stages[s] = new LaneProgram(memory, stage(s), unknownStride);
        }
        rates = compile(rateRows);
        floors = compile(floorRows);
        estimate = new LaneProgram(memory, errorOfUnknown(), unknownStride);
        judge = compile(verdict);
    }

    /** Takes over the last attempt where it was accepted, and makes the next. */
    void attempt(double[] cells) {
        int lanes = memory.kernel().lanes();
        prepare.run(cells, 0);
        for (int s = 1; s < Tableau.STAGES; s++) {
            // No rate depends on an integral, so those need only the first and the last stage.
            stages[s].repeat(cells, s == 1 || s == Tableau.STAGES - 1 ? equations.size : equations.variables);
            rates.run(cells, s * lanes);
        }
        floors.run(cells, 0);
        estimate.repeat(cells, equations.size);
        judge.run(cells, 0);
    }

    private List<Assignment> preparation() {
        Expr ahead = nextTime.plus(stride);
        Expr finish = choose(fma(stride, 0.01, ahead).apply(Op.LESS, stop), ahead, stop);
        Expr span = finish.minus(nextTime);
        List<Assignment> rows = new ArrayList<>();
        rows.add(new Assignment(time, nextTime));
        rows.add(new Assignment(length, span));
        rows.add(new Assignment(end, finish));
        rows.add(new Assignment(error, Expr.ZERO));
        rows.add(new Assignment(suspect, Expr.ZERO));
        if (equations.rateFormulas.stream().anyMatch(rate -> rate.contains(Expr.TIME::equals))) {
            for (int s = 1; s < Tableau.STAGES - 1; s++) {
                rows.add(new Assignment(stageTimes.get(s), fma(span, Tableau.NODES[s], nextTime)));
            }
        }
        return rows;
    }

    private List<Assignment> stage(int s) {
        Unknown u = repeated();
        if (s > 1) {
            Expr slope = combination(Tableau.WEIGHTS[s], u.slopes());
            Assignment trial = new Assignment(u.trial(), Expr.of(Op.FMA, length, slope, u.value()));
            // The second slope is done with by the last stage, and its row takes the error while the others are at
            // hand.
            Expr partError = combination(Arrays.copyOf(Tableau.ERROR, s), u.slopes());
            return s < Tableau.STAGES - 1
                    ? List.of(trial)
                    : List.of(trial, new Assignment(u.slopes().get(1), partError));
        }
        Expr take = accepted.apply(Op.GREATER, Expr.ZERO);
        Expr value = choose(take, u.trial(), u.value());
        Expr slope = choose(take, u.slopes().get(Tableau.STAGES - 1), u.slopes().get(0));
        return List.of(
                new Assignment(u.value(), value),
                new Assignment(u.slopes().get(0), slope),
                new Assignment(u.trial(), Expr.of(Op.FMA, length.times(Tableau.WEIGHTS[1][0]), slope, value)));
    }

    private List<Assignment> rateRows() {
        Set<Expr> moving = Expr.containing(
                equations.rateFormulas, node -> node.op() == Op.TIME || equations.motion.contains(node));
        List<Expr> values = onRows(FusedRates.of(equations.rateFormulas, moving), memory.shifted(time), true);
        List<Assignment> rows = new ArrayList<>();
        for (int i = 0; i < equations.size; i++) {
            rows.add(new Assignment(memory.shifted(unknowns.get(i).slopes().get(0)), values.get(i)));
        }
        return rows;
    }

    private List<Assignment> floorRows() {
        Expr tolerance = equations.problem.absoluteTolerance();
        Expr plain = onRows(List.of(tolerance), end, true).get(0);
        Expr cornered = length.apply(Op.LESS, time.times(CORNERED));
        List<Expr> values = onRows(equations.floorFormulas, end, true);
        List<Assignment> rows = new ArrayList<>();
        for (int i = 0; i < equations.size; i++) {
            if (!equations.floorFormulas.get(i).equals(tolerance)) {
                rows.add(new Assignment(unknowns.get(i).floor(), choose(cornered, plain, values.get(i))));
            }
        }
        return rows;
    }

    private List<Assignment> errorOfUnknown() {
        Unknown u = repeated();
        Expr twiceSize = u.value().plus(u.trial()).apply(Op.ABS);
        Expr allowed = fma(twiceSize, equations.problem.relativeTolerance() / 2, u.floor());
        Expr ratio = fma(
                        u.slopes().get(Tableau.STAGES - 1),
                        Tableau.ERROR[Tableau.STAGES - 1],
                        u.slopes().get(1))
                .times(allowed.apply(Op.ROUGH_RECIPROCAL));
        Assignment summed = new Assignment(error, Expr.of(Op.FMA, ratio, ratio, error));
        if (equations.problem.variables().stream().allMatch(Problem.Variable::signed)) {
            return List.of(summed);
        }
        // Not 0 if it ends below its least value, or may have dipped below zero on the way.
        Expr straight = Expr.of(Op.FMA, length, u.slopes().get(0), u.value());
        Expr least = choose(
                u.slopes().get(Tableau.STAGES - 1).apply(Op.GREATER, Expr.ZERO),
                smaller(straight, u.trial()),
                u.trial());
        Expr below = choose(least.apply(Op.LESS, u.lowest()), least, Expr.ZERO);
        return List.of(summed, new Assignment(suspect, suspect.plus(below)));
    }

    private List<Assignment> verdict() {
        Expr squared = error.times(length).times(length).times(1 / StepControl.divisor(equations.size));
        Expr good = squared.apply(Op.LESS_EQUAL, Expr.ONE);
        // A PI controller with exponents 3/16 and 1/16, from roots that round alike everywhere; pow would not.
        Expr root = larger(squared, constant(1e-24))
                .apply(Op.ROUGH_ROOT)
                .apply(Op.SQRT)
                .apply(Op.SQRT);
        Expr wish =
                memoryOfError.times(StepControl.SAFETY).over(root.times(root).times(root));
        Expr factor = choose(squared.apply(Op.LESS, constant(1e8)), smaller(wish, constant(6)), constant(0.15));
        Expr proposed = length.times(factor);
        // A step that was cut short to land on a stop says nothing against the longer one.
        Expr kept = choose(good, choose(end.apply(Op.LESS, stop), proposed, larger(proposed, stride)), proposed);
        Expr next = smaller(kept, longest);

        Expr reasons = choose(end.apply(Op.LESS, appointment), suspect, Expr.ONE);
        int count = toBeat.size();
        List<Expr> before = onRows(equations.signalFormulas.subList(count, 2 * count), time, false);
        List<Expr> after = onRows(equations.signalFormulas, end, true);
        for (int k = 0; k < count; k++) {
            Expr highest = Expr.of(Op.FMA, length, before.get(k).minus(after.get(count + k)), after.get(k));
            Expr promising = choose(highest.apply(Op.LESS_EQUAL, toBeat.get(k)), reasons, Expr.ONE);
            Expr turning = choose(after.get(count + k).apply(Op.GREATER, Expr.ZERO), reasons, promising);
            reasons = choose(before.get(k).apply(Op.LESS_EQUAL, Expr.ZERO), reasons, turning);
        }
        Expr left = countdown.minus(Expr.ONE);
        Expr stalling = next.apply(Op.LESS, fma(end, 0x1p-49, constant(2 * Equations.LEAST_TOLERANCE)));
        Expr flag = choose(
                stalling,
                Expr.ONE,
                choose(left.apply(Op.GREATER, Expr.ZERO), choose(good, reasons, Expr.ZERO), Expr.ONE));
        return List.of(
                new Assignment(accepted, choose(good, Expr.ONE, Expr.ZERO)),
                new Assignment(nextTime, choose(good, end, time)),
                new Assignment(stride, next),
                new Assignment(memoryOfError, choose(good, larger(root, constant(0.6)), memoryOfError)),
                new Assignment(flagged, flag),
                new Assignment(countdown, left));
    }

    /** The formulas at the start of the step or at its trial state, with all that a leg leaves alone taken out. */
    private List<Expr> onRows(List<Expr> formulas, Expr now, boolean trial) {
        Map<Expr, Expr> rows = new HashMap<>();
        rows.put(Expr.TIME, now);
        for (int i = 0; i < equations.variables; i++) {
            Unknown u = unknowns.get(i);
            rows.put(equations.motion.get(i), trial ? u.trial() : u.value());
            rows.put(equations.motion.get(equations.variables + i), u.slopes().get(trial ? Tableau.STAGES - 1 : 0));
        }
        Set<Expr> moving = Expr.containing(formulas, rows::containsKey);
        Stream<Expr> operands =
                Expr.postOrder(formulas).stream().filter(moving::contains).flatMap(node -> node.args().stream());
        Stream.concat(operands, formulas.stream())
                .filter(node -> !moving.contains(node) && node.op() != Op.CONSTANT)
                .forEach(node -> rows.put(node, invariantRows.computeIfAbsent(node, unused -> memory.row())));
        return Expr.substitute(formulas, rows);
    }

    private Unknown repeated() {
        Unknown u = unknowns.get(0);
        return new Unknown(
                memory.shifted(u.value()),
                memory.shifted(u.trial()),
                memory.shifted(u.floor()),
                memory.shifted(u.lowest()),
                u.slopes().stream().map(memory::shifted).toList());
    }

    private List<Expr> rows(int count) {
        return Stream.generate(memory::row).limit(count).toList();
    }

    private LaneProgram compile(List<Assignment> assignments) {
        return new LaneProgram(memory, assignments, 0);
    }

    private static Expr combination(double[] weights, List<Expr> slopes) {
        Expr sum = slopes.get(0).times(weights[0]);
        for (int s = 1; s < weights.length; s++) {
            sum = weights[s] == 0 ? sum : fma(slopes.get(s), weights[s], sum);
        }
        return sum;
    }

    private static Expr fma(Expr a, double b, Expr c) {
        return Expr.of(Op.FMA, a, constant(b), c);
    }

    // A comparison and a blend: Java's max orders NaN and −0 too, at three times the cost.
    private static Expr larger(Expr a, Expr b) {
        return choose(a.apply(Op.GREATER, b), a, b);
    }

    private static Expr smaller(Expr a, Expr b) {
        return choose(a.apply(Op.LESS, b), a, b);
    }
}
