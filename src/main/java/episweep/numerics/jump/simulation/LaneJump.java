package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.LaneMemory;
import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.compile.LaneProgram;
import episweep.numerics.compile.LaneProgram.Assignment;
import episweep.numerics.compile.LaneRoutine;
import episweep.numerics.jump.Jump;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One plain step of the direct method, as a program for the lanes: a candidate that comes before the horizon and is sure
 * to happen. A lane that meets anything else halts before that step and leaves it to {@link JumpRun}. Both do the same
 * arithmetic on the same random numbers, so the lanes change only the speed. Threads may share it.
 */
final class LaneJump {
    /** The steps between two looks at the lanes. A lane that halts idles for half of them. Each has a bit of an int. */
    static final int BATCH = 32;

    /** The horizon of a lane that has halted. */
    static final double HALTED = -1;

    /** The operations that lanes and scalar code round alike. */
    private static final Set<Op> PLAIN = EnumSet.of(
            Op.CONSTANT,
            Op.SYMBOL,
            Op.ADD,
            Op.SUBTRACT,
            Op.MULTIPLY,
            Op.DIVIDE,
            Op.NEGATE,
            Op.ABS,
            Op.SQRT,
            Op.MIN,
            Op.MAX,
            Op.IF,
            Op.AND,
            Op.OR,
            Op.NOT);

    /** A larger process would spend longer in the compiler than the lanes save. */
    private static final int MOST_NODES = 1500;

    final LaneMemory layout;
    final Row time;
    final Row horizon;

    /** How many steps a lane has taken since the row was last cleared. */
    final Row taken;

    /** For each step of a batch, a row of exponential variates and then a row of uniform ones. */
    final Row variates;

    final List<Row> counts;
    final List<Row> peaks;
    final List<Row> peakTimes;
    final List<Row> tallies;

    /** The rows that a lane only reads, and their values from those of its run. */
    final List<Row> fixedRows = new ArrayList<>();

    final Formulas fixed;
    final LaneRoutine batch;

    private final CompiledJumps process;
    private final CompiledRecording recording;
    private final Map<Expr, Expr> inRows = new HashMap<>();

    LaneJump(CompiledJumps process, CompiledRecording recording, Kernel kernel) {
        this.process = process;
        this.recording = recording;
        layout = new LaneMemory(kernel);
        time = layout.row();
        horizon = layout.row();
        taken = layout.row();
        variates = layout.rows(2 * BATCH);
        counts = rows(process.counts);
        peaks = rows(recording.peaks);
        peakTimes = rows(recording.peaks);
        tallies = rows(recording.tallies);

        List<Expr> formulas = formulas(process, recording);
        List<Expr> symbols = process.problem.counts();
        Hoisting hoisting = Hoisting.of(formulas, symbols::contains, k -> fixedRow());
        Map<Expr, Expr> countRows = new HashMap<>();
        IntStream.range(0, process.counts)
                .forEach(i -> countRows.put(symbols.get(i), counts.get(i).symbol()));
        List<Expr> rewritten = Expr.substitute(hoisting.formulas(), countRows);
        IntStream.range(0, formulas.size()).forEach(k -> inRows.put(formulas.get(k), rewritten.get(k)));

        // A lane halts once a jump has changed a condition, whose value at loading has a row.
        List<Expr> watched = CompiledJumps.joined(
                process.triggerFormulas, process.problem.recording().conditions(), List.of());
        Expr limit = horizon.symbol();
        for (Expr condition : watched) {
            limit = Expr.choose(inRows(condition).apply(Op.EQUAL, fixedRow()), limit, Expr.constant(HALTED));
        }
        fixed = process.compiled(CompiledJumps.joined(hoisting.constants(), watched, List.of()));
        batch = new LaneRoutine(new LaneProgram(layout, step(limit), 2 * kernel.lanes()).calls(0, BATCH));
    }

    /** Whether the lanes can take the steps of a process. */
    static boolean suits(CompiledJumps process, CompiledRecording recording) {
        List<Expr> formulas = formulas(process, recording);
        Set<Expr> counted = Expr.containing(formulas, Set.copyOf(process.problem.counts())::contains);
        return process.jumps > 0
                && !process.forcingsReadCounts
                && !recording.followsGauge
                && process.switches.stream().noneMatch(process::readsCounts)
                && formulas.stream().noneMatch(formula -> formula.uses(Op.TIME))
                && counted.size() <= MOST_NODES
                && counted.stream()
                        .allMatch(node -> PLAIN.contains(node.op())
                                || node.op().isComparison()
                                || (node.op() == Op.POWER && node.arg(1).is(2)));
    }

    private static List<Expr> formulas(CompiledJumps process, CompiledRecording recording) {
        return CompiledJumps.joined(
                process.boundFormulas,
                process.triggerFormulas,
                CompiledJumps.joined(recording.followedFormulas, recording.weightFormulas, List.of()));
    }

    private List<Assignment> step(Expr limit) {
        List<Expr> below = new ArrayList<>(List.of(Expr.ZERO));
        for (int j = 0; j < process.jumps; j++) {
            below.add(below.get(j).plus(inRows(process.boundFormulas.get(j))));
        }
        Expr total = below.get(process.jumps);
        Expr next = time.symbol().plus(layout.shifted(variates).symbol().over(total));
        Expr uniform = layout.shifted(layout.after(variates, 1)).symbol();
        // A candidate beyond the horizon gets a mark that falls on no jump.
        Expr mark =
                Expr.choose(next.apply(Op.LESS, limit), uniform.times(total), Expr.constant(Double.POSITIVE_INFINITY));
        List<Expr> fired = new ArrayList<>();
        for (int j = 0; j < process.jumps; j++) {
            Expr sure = below.get(j).plus(inRows(process.boundFormulas.get(process.jumps + j)));
            Expr hit = Expr.choose(mark.apply(Op.LESS, sure), Expr.ONE, Expr.ZERO);
            fired.add(j == 0 ? hit : Expr.choose(mark.apply(Op.LESS, below.get(j)), Expr.ZERO, hit));
        }
        Expr any = Expr.sum(fired);
        Expr moved = any.apply(Op.GREATER, Expr.ZERO);

        // A row is assigned only after all that reads it.
        List<Assignment> step = new ArrayList<>(List.of(taken.set(taken.symbol().plus(any))));
        step.addAll(recorded(fired, moved, next));
        for (int i = 0; i < process.counts; i++) {
            Expr count = counts.get(i).symbol();
            for (int j = 0; j < process.jumps; j++) {
                Jump jump = process.problem.jumps().get(j);
                count = count.plus(fired.get(j).times(jump.change(i)));
            }
            step.add(counts.get(i).set(count));
        }
        step.add(time.set(Expr.choose(moved, next, time.symbol())));
        step.add(horizon.set(Expr.choose(moved, horizon.symbol(), Expr.constant(HALTED))));
        return step;
    }

    /** The peaks as they are before the step, and the tallies after it. */
    private List<Assignment> recorded(List<Expr> fired, Expr moved, Expr next) {
        List<Assignment> step = new ArrayList<>();
        for (int k = 0; k < recording.peaks; k++) {
            Expr value = inRows(recording.followedFormulas.get(k));
            Expr higher = value.apply(Op.GREATER, peaks.get(k).symbol());
            step.add(peakTimes
                    .get(k)
                    .set(Expr.choose(higher, time.symbol(), peakTimes.get(k).symbol())));
            step.add(peaks.get(k).set(Expr.choose(higher, value, peaks.get(k).symbol())));
        }
        for (int k = 0; k < recording.tallies; k++) {
            Expr integrand = inRows(recording.followedFormulas.get(recording.firstIntegrand() + k));
            Expr sum = tallies.get(k).symbol();
            sum = Expr.choose(moved, sum.plus(integrand.times(next.minus(time.symbol()))), sum);
            for (int j = 0; j < process.jumps; j++) {
                int place = recording.weightPlaces[j][k];
                Expr weight = place < 0 ? Expr.ZERO : inRows(recording.weightFormulas.get(place));
                sum = sum.plus(
                        weight.op() == Op.CONSTANT
                                ? fired.get(j).times(weight)
                                : Expr.choose(fired.get(j), weight, Expr.ZERO));
            }
            step.add(tallies.get(k).set(sum));
        }
        return step;
    }

    private Expr inRows(Expr formula) {
        return inRows.getOrDefault(formula, formula);
    }

    private Expr fixedRow() {
        Row row = layout.row();
        fixedRows.add(row);
        return row.symbol();
    }

    private List<Row> rows(int count) {
        return IntStream.range(0, count).mapToObj(k -> layout.row()).toList();
    }
}
