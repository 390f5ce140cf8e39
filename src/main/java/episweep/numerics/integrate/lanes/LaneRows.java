package episweep.numerics.integrate.lanes;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.LaneMemory;
import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.step.SteppingLoop;
import episweep.numerics.integrate.step.Tsitouras;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The rows that a {@link LaneMethod} reads and writes, and the problem's formulas written on them. */
final class LaneRows {
    /** The stage that lies at the end of the step. */
    static final int LAST = Tsitouras.STAGES - 1;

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
    final LaneMemory memory;
    final UnknownRows[] unknowns;

    /** The time of the first stage. Those of the others follow it, up to the end of the step. */
    final Row start;

    final Row end;
    final Row length;
    final Row accepted;

    /** Over the unknowns, the sum of the squares of error/(tolerance·length). */
    final Row errorSum;

    /** The rows that stay the same throughout an interval, and their formulas of the parameters. */
    final Map<Row, Expr> invariants = new LinkedHashMap<>();

    private final Map<Expr, Expr> invariantRows = new HashMap<>();

    /** Each unknown gets {@code spareSlopes} more rows after that of its last slope. */
    LaneRows(CompiledProblem system, Kernel kernel, int spareSlopes) {
        this.system = system;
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
                        memory.rows(LAST + 1 + spareSlopes)));
        start = memory.rows(LAST + 1);
        end = memory.after(start, LAST);
        length = memory.row();
        accepted = memory.row();
        errorSum = memory.row();
    }

    /** How many cells lie between the rows of one unknown and those of the next. */
    int unknownStride() {
        return (start.offset() - unknowns[0].value.offset()) / unknowns.length;
    }

    /** The value of whichever unknown a repeated program is at. */
    Row value() {
        return memory.shifted(unknowns[0].value);
    }

    Row trial() {
        return memory.shifted(unknowns[0].trial);
    }

    Row slope(int stage) {
        return memory.shifted(slopeOf(0, stage));
    }

    Row slopeOf(int unknown, int stage) {
        return memory.after(unknowns[unknown].firstSlope, stage);
    }

    /** Σ weightₛ·slopeₛ, of whichever unknown a repeated program is at. */
    Expr combination(double[] weights) {
        Expr sum = slope(0).symbol().times(weights[0]);
        for (int s = 1; s < weights.length; s++) {
            sum = weights[s] == 0 ? sum : fma(slope(s).symbol(), Expr.constant(weights[s]), sum);
        }
        return sum;
    }

    /** One formula where the last attempt was accepted, and another where it was not. */
    Expr ifAccepted(Row then, Row otherwise) {
        return Expr.choose(accepted.symbol().apply(Op.GREATER, Expr.ZERO), then.symbol(), otherwise.symbol());
    }

    /** The rates at the trial state. In a program that is shifted by s rows, they read the time of stage s. */
    List<Expr> rates() {
        Set<Expr> symbols = Set.copyOf(system.symbols);
        Predicate<Expr> input = node -> node.op() == Op.TIME || symbols.contains(node);
        return onRows(FusedRates.of(system.rateFormulas, input), memory.shifted(start), true);
    }

    /** The formulas at the start of the step or at its trial state, with their invariant parts moved to rows. */
    List<Expr> onRows(List<Expr> formulas, Row time, boolean atTrial) {
        Map<Expr, Expr> rows = new HashMap<>(
                Map.of(Expr.TIME, time.symbol(), start.symbol(), start.symbol(), length.symbol(), length.symbol()));
        for (int i = 0; i < system.variables; i++) {
            rows.put(system.symbols.get(i), (atTrial ? unknowns[i].trial : unknowns[i].value).symbol());
            rows.put(
                    system.peaks.inputs().get(system.variables + i),
                    slopeOf(i, atTrial ? LAST : 0).symbol());
        }
        Set<Expr> changing = Expr.containing(formulas, rows::containsKey);
        for (Expr node : Expr.postOrder(formulas, changing::contains)) {
            if (!changing.contains(node) && node.op() != Op.CONSTANT) {
                rows.put(node, invariantRows.computeIfAbsent(node, this::addInvariant));
            }
        }
        return Expr.substitute(formulas, rows);
    }

    private Expr addInvariant(Expr formula) {
        Row row = memory.row();
        invariants.put(row, formula);
        return row.symbol();
    }

    static Expr fma(Expr a, Expr b, Expr c) {
        return Expr.of(Op.FMA, a, b, c);
    }
}
