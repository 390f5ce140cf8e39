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

    protected final GeneratorAdapter code;
    private final GeneratedClass<?> owner;
    private final Addressing addressing;
    private final Type valueType;
    private final Map<Expr, Integer> locals = new HashMap<>();

    /** The tables of the piece's {@link TableLoop}, row after row. */
    private int[] places = new int[0];

    private double[] constants = new double[0];
    private int placesInRow;
    private int constantsInRow;

    /** The local variable that counts the repeats. */
    private int repeat;

    Emitter(GeneratedClass<?> owner, Addressing addressing, Type valueType) {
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
        placesInRow = loop.places.size();
        places = new int[loop.repeats * placesInRow];
        Arrays.setAll(
                places,
                at -> addressing.offset(loop.places.get(at % placesInRow).get(at / placesInRow)));
        constantsInRow = loop.constants.size();
        constants = new double[loop.repeats * constantsInRow];
        Arrays.setAll(constants, at -> loop.constants.get(at % constantsInRow).get(at / constantsInRow));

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

    /** Pushes the array and the index of a slot. */
    protected final void address(Slot slot) {
        if (slot.bank() == Bank.CONSTANTS) {
            cellOfTable(constants, constantsInRow, slot.index());
        } else if (slot.tabled()) {
            addressing.push(slot.bank(), () -> {
                cellOfTable(places, placesInRow, slot.index());
                code.arrayLoad(Type.INT_TYPE);
            });
        } else {
            addressing.push(slot.bank(), () -> code.push(addressing.offset(slot)));
        }
    }

    private void cellOfTable(Object table, int rowLength, int column) {
        owner.push(table);
        code.loadLocal(repeat);
        code.push(rowLength);
        code.visitInsn(Opcodes.IMUL);
        code.push(column);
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

    private void keep(Expr node) {
        int local = code.newLocal(valueType);
        code.storeLocal(local);
        locals.put(node, local);
    }
}
