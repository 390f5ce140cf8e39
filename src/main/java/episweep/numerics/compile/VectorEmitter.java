package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Slot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.Method;

/**
 * Bytecode on the Vector API. The API is named only here and only as text, so the project compiles and runs without
 * the incubator module.
 */
final class VectorEmitter extends Emitter {
    private static final Type DOUBLES = api("DoubleVector");
    private static final Type LONGS = api("LongVector");
    private static final Type VECTOR = api("Vector");
    private static final Type SPECIES = api("VectorSpecies");
    private static final Type MASK = api("VectorMask");
    private static final Type OPERATORS = api("VectorOperators");
    private static final Type ARRAY = Type.getType(double[].class);

    /** Added to the bits of a negative number, this carries out of the sign only if it is a NaN. */
    private static final long FRACTION_BITS = (1L << 52) - 1;

    private final boolean masks;

    /** If the kernel has no masks, every choice must be a {@link SignTest}. */
    VectorEmitter(GeneratedClass<?> owner, Addressing addressing, Kernel kernel) {
        super(owner, addressing, DOUBLES, kernel.vectorLength());
        masks = kernel.hasMasks();
    }

    /** Whether the operation has no vector form that rounds the same everywhere. */
    static boolean lacks(Op op) {
        return switch (op) {
            case POWER, LOG, LOG10, LOGBASE, NTHROOT, FACTORIAL, TANH, ATAN, FLOOR, RANK, ENTRY -> true;
            default -> false;
        };
    }

    @Override
    protected void constant(double value) {
        code.getStatic(DOUBLES, "SPECIES_PREFERRED", SPECIES);
        code.push(value);
        code.invokeStatic(DOUBLES, method("broadcast", DOUBLES, SPECIES, Type.DOUBLE_TYPE));
    }

    @Override
    protected void load(Slot slot) {
        code.getStatic(DOUBLES, "SPECIES_PREFERRED", SPECIES);
        address(slot);
        if (isSingle(slot)) {
            code.arrayLoad(Type.DOUBLE_TYPE);
            code.invokeStatic(DOUBLES, method("broadcast", DOUBLES, SPECIES, Type.DOUBLE_TYPE));
        } else {
            code.invokeStatic(DOUBLES, method("fromArray", DOUBLES, SPECIES, ARRAY, Type.INT_TYPE));
        }
    }

    @Override
    protected void store(Expr node, Slot slot) {
        push(node);
        address(slot);
        code.invokeVirtual(DOUBLES, method("intoArray", Type.VOID_TYPE, ARRAY, Type.INT_TYPE));
    }

    @Override
    protected void compute(Expr node) {
        if (node.op() == Op.IF) {
            if (masks) {
                choose(node);
            } else {
                chooseBySign(node);
            }
            return;
        }
        List<Expr> operands = new ArrayList<>(node.args());
        // C2 folds the load of only the second factor into a multiply-add.
        if (node.op() == Op.FMA && isNewer(node.arg(0), node.arg(1))) {
            Collections.swap(operands, 0, 1);
        }
        operands.forEach(this::push);
        switch (node.op()) {
            case ADD -> binary("add");
            case SUBTRACT -> binary("sub");
            case MULTIPLY -> binary("mul");
            case DIVIDE -> binary("div");
            case MIN -> binary("min");
            case MAX -> binary("max");
            case NEGATE -> code.invokeVirtual(DOUBLES, method("neg", DOUBLES));
            case ABS -> code.invokeVirtual(DOUBLES, method("abs", DOUBLES));
            case SQRT -> code.invokeVirtual(DOUBLES, method("sqrt", DOUBLES));
            case FMA -> code.invokeVirtual(DOUBLES, method("fma", DOUBLES, VECTOR, VECTOR));
            case TWO_TO -> twoTo();
            case ROUGH_RECIPROCAL ->
                onBits(() -> {
                    // K − a is the complement of a, plus K + 1.
                    lanewise("XOR", "Associative", -1);
                    lanewise("ADD", "Associative", Op.RECIPROCAL_BITS + 1);
                });
            case ROUGH_ROOT ->
                onBits(() -> {
                    lanewise("LSHR", "Binary", 3);
                    lanewise("ADD", "Associative", Op.ROOT_BITS);
                });
            default -> throw new IllegalArgumentException(node.op() + " has no vector form");
        }
    }

    private void binary(String name) {
        code.invokeVirtual(DOUBLES, method(name, DOUBLES, VECTOR));
    }

    private void twoTo() {
        constant(0x1p52 + 1023);
        binary("add");
        onBits(() -> lanewise("LSHL", "Binary", 52));
    }

    private void onBits(Runnable operations) {
        code.invokeVirtual(VECTOR, method("reinterpretAsLongs", LONGS));
        operations.run();
        code.invokeVirtual(VECTOR, method("reinterpretAsDoubles", DOUBLES));
    }

    private void lanewise(String operator, String kind, long operand) {
        code.getStatic(OPERATORS, operator, api("VectorOperators$" + kind));
        code.push(operand);
        code.invokeVirtual(LONGS, method("lanewise", LONGS, api("VectorOperators$Binary"), Type.LONG_TYPE));
    }

    private void choose(Expr node) {
        Expr comparison = node.arg(0);
        Type operator = api("VectorOperators$Comparison");
        push(node.arg(2));
        push(node.arg(1));
        push(comparison.arg(0));
        String name = switch (comparison.op()) {
            case LESS -> "LT";
            case LESS_EQUAL -> "LE";
            case GREATER -> "GT";
            case GREATER_EQUAL -> "GE";
            case EQUAL -> "EQ";
            default -> "NE";
        };
        code.getStatic(OPERATORS, name, operator);
        push(comparison.arg(1));
        code.invokeVirtual(DOUBLES, method("compare", MASK, operator, VECTOR));
        code.invokeVirtual(DOUBLES, method("blend", DOUBLES, VECTOR, MASK));
    }

    /** otherwise ^ ((otherwise ^ then) & ones), where the ones are copies of the tested number's sign bit. */
    private void chooseBySign(Expr node) {
        pushBits(node.arg(0).arg(0));
        code.dup();
        lanewise("ADD", "Associative", FRACTION_BITS);
        lanewise("AND");
        // Before AVX-512, x86 has no signed shift of longs.
        lanewise("LSHR", "Binary", Long.SIZE - 1);
        code.invokeVirtual(LONGS, method("neg", LONGS));
        pushBits(node.arg(1));
        if (node.arg(2).is(0)) {
            lanewise("AND");
        } else {
            pushBits(node.arg(2));
            code.dupX2();
            lanewise("XOR");
            lanewise("AND");
            lanewise("XOR");
        }
        code.invokeVirtual(VECTOR, method("reinterpretAsDoubles", DOUBLES));
    }

    private void pushBits(Expr node) {
        push(node);
        code.invokeVirtual(VECTOR, method("reinterpretAsLongs", LONGS));
    }

    private void lanewise(String operator) {
        code.getStatic(OPERATORS, operator, api("VectorOperators$Associative"));
        code.swap();
        code.invokeVirtual(LONGS, method("lanewise", LONGS, api("VectorOperators$Binary"), VECTOR));
    }

    private static Method method(String name, Type result, Type... arguments) {
        return new Method(name, result, arguments);
    }

    private static Type api(String name) {
        return Type.getObjectType("jdk/incubator/vector/" + name);
    }
}
