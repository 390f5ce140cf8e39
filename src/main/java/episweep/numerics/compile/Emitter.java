package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Compute;
import episweep.numerics.compile.CodePlan.Instruction;
import episweep.numerics.compile.CodePlan.Load;
import episweep.numerics.compile.CodePlan.Slot;
import episweep.numerics.compile.CodePlan.Store;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** Writes one piece of a plan as bytecode. No name or text of the user's enters the class: only numbers do. */
abstract class Emitter {
    /** How the generated method reaches a slot. */
    interface Addressing {
        /** Pushes a bank's array and an index, given the code that pushes a slot's {@link #offset}. */
        void push(Bank bank, Runnable offset);

        default int offset(Slot slot) {
            return slot.index();
        }
    }

    /** The constants of a longer loop would not stay in the cache if each filled a vector. */
    private static final int SHORT_LOOP = 32;

    protected final GeneratorAdapter code;
    private final GeneratedClass<?> owner;
    private final Addressing addressing;
    private final Type valueType;

    private final int lanes;

    private final Map<Expr, Integer> locals = new HashMap<>();

    /** The tables of the piece's {@link TableLoop}: the places column by column, and the constants row after row. */
    private List<int[]> places = List.of();

    private double[] constants = new double[0];
    private int constantsInRow;

    /** How many times each constant stands in its table. A short loop has one for each lane, and need not spread it. */
    private int copies;

    /** It changes no repeat's number, but shows C2 that no index can be out of range. */
    private int rowMask;

    /** The local variable that counts the repeats. */
    private int repeat;

    Emitter(GeneratedClass<?> owner, Addressing addressing, Type valueType, int lanes) {
        this.lanes = lanes;
        this.owner = owner;
        code = owner.code;
        this.addressing = addressing;
        this.valueType = valueType;
    }

    protected abstract void constant(double value);

    protected abstract void load(Slot slot);

    protected abstract void store(Expr node, Slot slot);

    protected abstract void compute(Expr node);

    final void emit(List<Instruction> piece) {
        for (Instruction instruction : piece) {
            if (instruction instanceof Load load) {
                load(load.slot());
                keep(load.node());
            } else if (instruction instanceof Compute compute) {
                compute(compute.node());
                keep(compute.node());
            } else if (instruction instanceof Store store) {
                store(store.node(), store.slot());
            } else if (instruction instanceof TableLoop loop) {
                loop(loop);
            }
        }
    }

    private void loop(TableLoop loop) {
        places = loop.places.stream()
                .map(column -> column.stream().mapToInt(addressing::offset).toArray())
                .toList();
        constantsInRow = loop.constants.size();
        rowMask = 2 * Integer.highestOneBit(loop.repeats - 1) - 1;
        copies = loop.repeats <= SHORT_LOOP ? lanes : 1;
        int length = CacheLines.FIRST_ALIGNED + (rowMask + 1) * constantsInRow * copies;
        constants = copies > 1 ? CacheLines.aligned(length) : new double[length];
        for (int k = 0; k < loop.repeats * constantsInRow; k++) {
            int at = CacheLines.FIRST_ALIGNED + k * copies;
            Arrays.fill(
                    constants,
                    at,
                    at + copies,
                    loop.constants.get(k % constantsInRow).get(k / constantsInRow));
        }

        emit(loop.before);
        repeat = code.newLocal(Type.INT_TYPE);
        code.push(0);
        code.storeLocal(repeat);
        Label next = code.mark();
        emit(loop.body);
        code.iinc(repeat, 1);
        code.loadLocal(repeat);
        code.push(loop.repeats);
        code.ifICmp(GeneratorAdapter.LT, next);
    }

    /** Whether a slot holds one number for all lanes. */
    protected final boolean isSingle(Slot slot) {
        return slot.bank() == Bank.CONSTANTS && copies == 1;
    }

    /** Pushes the array and the index of a slot. */
    protected final void address(Slot slot) {
        if (slot.bank() == Bank.CONSTANTS) {
            owner.push(constants);
            progression(CacheLines.FIRST_ALIGNED + slot.index() * copies, constantsInRow * copies);
        } else if (slot.tabled()) {
            addressing.push(slot.bank(), () -> place(places.get(slot.index())));
        } else {
            addressing.push(slot.bank(), () -> code.push(addressing.offset(slot)));
        }
    }

    /** Pushes this repeat's entry of a column. Most columns have even steps, and need not be read. */
    private void place(int[] column) {
        int step = column[1] - column[0];
        if (IntStream.range(1, column.length).allMatch(k -> column[k] - column[k - 1] == step)) {
            progression(column[0], step);
        } else {
            owner.push(column);
            code.loadLocal(repeat);
            code.arrayLoad(Type.INT_TYPE);
        }
    }

    private void progression(int first, int step) {
        code.loadLocal(repeat);
        code.push(rowMask);
        code.visitInsn(Opcodes.IAND);
        code.push(step);
        code.visitInsn(Opcodes.IMUL);
        code.push(first);
        code.visitInsn(Opcodes.IADD);
    }

    /** Gives a node that was loaded the value of another. */
    final void reassign(Expr node, Expr value) {
        push(value);
        code.storeLocal(Objects.requireNonNull(locals.get(node)));
    }

    protected final void push(Expr node) {
        if (node.op() == Op.CONSTANT) {
            constant(node.value());
        } else {
            code.loadLocal(Objects.requireNonNull(locals.get(node)));
        }
    }

    /** Whether a value was loaded or computed after another. A constant is older than any. */
    protected final boolean isNewer(Expr node, Expr other) {
        return locals.getOrDefault(node, -1) > locals.getOrDefault(other, -1);
    }

    private void keep(Expr node) {
        int local = code.newLocal(valueType);
        code.storeLocal(local);
        locals.put(node, local);
    }
}
