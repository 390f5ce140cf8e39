package episweep.numerics.compile;

import episweep.input.expression.ExactFunctions;
import episweep.input.expression.Expr;
import episweep.input.expression.NumberTables;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Slot;
import java.util.Locale;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Bytecode on plain doubles, with the arithmetic of {@link Op#apply}. */
final class ScalarEmitter extends Emitter {
    ScalarEmitter(GeneratedClass<?> owner, Addressing addressing) {
        super(owner, addressing, Type.DOUBLE_TYPE, 1);
    }

    @Override
    protected void constant(double value) {
        code.push(value);
    }

    @Override
    protected void load(Slot slot) {
        if (slot.bank() == Bank.TIME) {
            code.loadArg(0);
        } else {
            address(slot);
            code.arrayLoad(Type.DOUBLE_TYPE);
        }
    }

    @Override
    protected void store(Expr node, Slot slot) {
        address(slot);
        push(node);
        code.arrayStore(Type.DOUBLE_TYPE);
    }

    @Override
    protected void compute(Expr node) {
        if (node.op() == Op.IF) {
            choose(node);
            return;
        }
        node.args().forEach(this::push);
        String name = node.op().name().toLowerCase(Locale.ROOT);
        switch (node.op()) {
            case ADD -> code.visitInsn(Opcodes.DADD);
            case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
            case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
            case DIVIDE -> code.visitInsn(Opcodes.DDIV);
            case NEGATE -> code.visitInsn(Opcodes.DNEG);
            case SQRT, ABS, FLOOR, MIN, MAX, FMA -> call(Math.class, name, node);
            case EXP, LOG, LOG10, SIN, COS, TANH, ATAN -> call(StrictMath.class, name, node);
            case LOGBASE, NTHROOT, FACTORIAL -> call(ExactFunctions.class, name, node);
            case RANK, ENTRY -> call(NumberTables.class, name, node);
            case POWER -> call(StrictMath.class, "pow", node);
            case TWO_TO -> twoTo();
            case ROUGH_RECIPROCAL -> onBits(() -> code.visitInsn(Opcodes.LNEG), Op.RECIPROCAL_BITS);
            case ROUGH_ROOT -> onBits(() -> shift(Opcodes.LUSHR, 3), Op.ROOT_BITS);
            default -> throw new IllegalArgumentException(node.op() + " was not lowered");
        }
    }

    private void call(Class<?> owner, String name, Expr node) {
        code.invokeStatic(
                Type.getType(owner), new Method(name, "(" + "D".repeat(node.op().arity()) + ")D"));
    }

    private void twoTo() {
        code.push(0x1p52 + 1023);
        code.visitInsn(Opcodes.DADD);
        onBits(() -> shift(Opcodes.LSHL, 52), 0);
    }

    private void shift(int opcode, int places) {
        code.push(places);
        code.visitInsn(opcode);
    }

    private void onBits(Runnable operation, long addend) {
        code.invokeStatic(Type.getType(Double.class), new Method("doubleToRawLongBits", "(D)J"));
        operation.run();
        code.push(addend);
        code.visitInsn(Opcodes.LADD);
        code.invokeStatic(Type.getType(Double.class), new Method("longBitsToDouble", "(J)D"));
    }

    private void choose(Expr node) {
        Expr comparison = node.arg(0);
        comparison.args().forEach(this::push);
        // The variant of the comparison is the one under which NaN makes the condition false.
        boolean less = comparison.op() == Op.LESS || comparison.op() == Op.LESS_EQUAL;
        code.visitInsn(less ? Opcodes.DCMPG : Opcodes.DCMPL);
        Label otherwise = code.newLabel();
        Label done = code.newLabel();
        code.ifZCmp(
                switch (comparison.op()) {
                    case LESS -> GeneratorAdapter.GE;
                    case LESS_EQUAL -> GeneratorAdapter.GT;
                    case GREATER -> GeneratorAdapter.LE;
                    case GREATER_EQUAL -> GeneratorAdapter.LT;
                    case EQUAL -> GeneratorAdapter.NE;
                    default -> GeneratorAdapter.EQ;
                },
                otherwise);
        push(node.arg(1));
        code.goTo(done);
        code.mark(otherwise);
        push(node.arg(2));
        code.mark(done);
    }
}
