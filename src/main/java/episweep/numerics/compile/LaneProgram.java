package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Instruction;
import episweep.numerics.compile.CodePlan.Load;
import episweep.numerics.compile.CodePlan.Slot;
import episweep.numerics.compile.CodePlan.Store;
import episweep.numerics.compile.CodePlan.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** Assignments to rows of a {@link LaneMemory}, compiled to run in every lane. Threads may share it. */
public final class LaneProgram {
    /** Not far past this many vector operations C2 stops inlining, and every vector becomes an object. */
    private static final int VECTOR_PIECE_SIZE = 90;

    private static final int SCALAR_PIECE_SIZE = 200;

    /** The vector operations of a choice that is made without a mask. */
    private static final int SIGN_TEST_SIZE = 10;

    /** A row and its new value. No later assignment of the same program may read the row. */
    public record Assignment(Expr row, Expr value) {}

    /** Generated code. */
    interface Piece {
        void run(double[] memory, int from, int to);
    }

    private final Piece[] pieces;
    private final int stride;
    private final boolean vectors;

    /**
     * Compiles the assignments.
     *
     * @param stride how far the shifted rows move from one repeat to the next, in cells; 0 if it is never repeated
     */
    public LaneProgram(LaneMemory layout, List<Assignment> assignments, int stride) {
        this.stride = stride;
        List<Expr> values =
                Lowering.forLanes(assignments.stream().map(Assignment::value).toList());
        Kernel kernel = layout.kernel();
        boolean bySign = kernel.isVector() && !kernel.hasMasks();
        vectors = kernel.isVector()
                && (!bySign
                        || Expr.postOrder(values).stream()
                                .filter(node -> node.op() == Op.IF)
                                .allMatch(SignTest::canReplace));
        values = vectors && bySign ? SignTest.replaced(values) : values;
        List<Store> stores = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            stores.add(new Store(values.get(i), layout.slot(assignments.get(i).row())));
        }
        Target target = vectors
                ? new Target(VECTOR_PIECE_SIZE, bySign ? SIGN_TEST_SIZE : 2, VectorEmitter::lacks)
                : Target.scalar(SCALAR_PIECE_SIZE);
        CodePlan plan = CodePlan.of(stores, layout.slots(), target);
        int scratch = layout.reserveScratch(plan.scratchSlots());
        pieces = plan.pieces().stream()
                .map(piece -> generate(piece, layout, scratch))
                .toArray(Piece[]::new);
    }

    /** Runs once, with the shifted rows moved by {@code shift} cells. */
    public void run(double[] memory, int shift) {
        for (Piece piece : pieces) {
            piece.run(memory, shift, shift + stride);
        }
    }

    /** Runs {@code count} times, from a shift of 0. */
    public void repeat(double[] memory, int count) {
        if (pieces.length == 1) {
            pieces[0].run(memory, 0, count * stride);
        } else {
            for (int i = 0; i < count; i++) {
                run(memory, i * stride);
            }
        }
    }

    /** What it takes to run {@code count} times, from a shift of {@code shift} cells and a stride further each time. */
    public List<LaneRoutine.Call> calls(int shift, int count) {
        List<LaneRoutine.Call> calls = new ArrayList<>();
        int together = pieces.length == 1 ? count : 1;
        for (int i = 0; i < count; i += together) {
            for (Piece piece : pieces) {
                calls.add(new LaneRoutine.Call(piece, shift + i * stride, shift + (i + together) * stride));
            }
        }
        return calls;
    }

    private Piece generate(List<Instruction> piece, LaneMemory layout, int scratch) {
        boolean vector = vectors && !CodePlan.computes(piece, VectorEmitter::lacks);
        GeneratedClass<Piece> generated = new GeneratedClass<>(Piece.class, vector ? "Vectorized" : "Generated");
        GeneratorAdapter code = generated.code;
        Kernel kernel = layout.kernel();
        int lane = code.newLocal(Type.INT_TYPE);
        Emitter.Addressing addressing = new RowAddressing(code, lane, layout, scratch);
        Emitter emitter =
                vector ? new VectorEmitter(generated, addressing, kernel) : new ScalarEmitter(generated, addressing);
        int step = vector ? kernel.vectorLength() : 1;
        Map<Slot, Load> held = kernel.lanes() == step && stride > 0 ? sharedRows(piece) : Map.of();
        List<Instruction> afterwards = new ArrayList<>();
        code.push(0);
        code.storeLocal(lane);
        emitter.emit(List.copyOf(held.values()));
        Label repeat = code.mark();
        code.push(0);
        code.storeLocal(lane);
        Label lanes = code.mark();
        for (Instruction instruction : piece) {
            Load target = instruction instanceof Store store ? held.get(store.slot()) : null;
            if (target != null) {
                emitter.reassign(target.node(), ((Store) instruction).node());
                afterwards.add(new Store(target.node(), target.slot()));
            } else if (!held.containsValue(instruction)) {
                emitter.emit(List.of(instruction));
            }
        }
        if (kernel.lanes() > step) {
            code.iinc(lane, step);
            code.loadLocal(lane);
            code.push(kernel.lanes());
            code.ifICmp(GeneratorAdapter.LT, lanes);
        }
        if (stride > 0) {
            code.loadArg(1);
            code.push(stride);
            code.visitInsn(Opcodes.IADD);
            code.dup();
            code.storeArg(1);
            code.loadArg(2);
            code.ifICmp(GeneratorAdapter.LT, repeat);
        }
        emitter.emit(afterwards);
        generated.preventInlining();
        return generated.instance();
    }

    /** The cell of a row in the lane that a local variable holds. The scratch slots are the rows from {@code scratch} on. */
    private record RowAddressing(GeneratorAdapter code, int lane, LaneMemory layout, int scratch)
            implements Emitter.Addressing {
        @Override
        public void push(Bank bank, Runnable offset) {
            code.loadArg(0);
            code.loadLocal(lane);
            if (bank == Bank.SHIFTED_ROWS) {
                // The mask changes no shift. It shows C2 that the sum cannot overflow, so the rest becomes a
                // displacement.
                code.loadArg(1);
                code.push(Integer.MAX_VALUE >> 1);
                code.visitInsn(Opcodes.IAND);
                code.visitInsn(Opcodes.IADD);
            }
            offset.run();
            code.visitInsn(Opcodes.IADD);
        }

        @Override
        public int offset(Slot slot) {
            return layout.start(slot.index() + (slot.bank() == Bank.SCRATCH ? scratch : 0));
        }
    }

    /** The rows that every repeat reads or adds to. They stay in registers unless a loop over lanes makes C2 box them. */
    private static Map<Slot, Load> sharedRows(List<Instruction> piece) {
        Map<Slot, Load> rows = new LinkedHashMap<>();
        for (Instruction instruction : piece) {
            if (instruction instanceof Load load && load.slot().bank() == Bank.ROWS) {
                rows.put(load.slot(), load);
            }
        }
        return rows;
    }
}
