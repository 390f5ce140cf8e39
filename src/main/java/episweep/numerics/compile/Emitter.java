package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Compute;
import episweep.numerics.compile.CodePlan.Instruction;
import episweep.numerics.compile.CodePlan.Load;
import episweep.numerics.compile.CodePlan.Slot;
import episweep.numerics.compile.CodePlan.Store;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes one piece of a plan as bytecode. No name or text of the user's enters the class: only numbers do. */
abstract class Emitter {
    /** Pushes the array and the index of a slot. */
    interface Addressing {
        void push(Slot slot);
    }

    protected final GeneratorAdapter code;
    protected final Addressing addressing;
    private final Type valueType;
    private final Map<Expr, Integer> locals = new HashMap<>();

    Emitter(GeneratorAdapter code, Addressing addressing, Type valueType) {
        this.code = code;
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
            }
        }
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

    /** An instance of a new class whose one method has this body. The class is unloaded with its last use. */
    static <T> T implement(Class<T> contract, Consumer<GeneratorAdapter> body) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        String[] interfaces = {Type.getInternalName(contract)};
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_FINAL,
                "episweep/numerics/compile/Generated",
                null,
                "java/lang/Object",
                interfaces);
        Method constructor = Method.getMethod("void <init>()");
        GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_PUBLIC, constructor, null, null, writer);
        code.loadThis();
        code.invokeConstructor(Type.getType(Object.class), constructor);
        code.returnValue();
        code.endMethod();
        code = new GeneratorAdapter(Opcodes.ACC_PUBLIC, Method.getMethod(contract.getMethods()[0]), null, null, writer);
        body.accept(code);
        code.returnValue();
        code.endMethod();
        writer.visitEnd();
        try {
            Class<?> generated = MethodHandles.lookup()
                    .defineHiddenClass(writer.toByteArray(), true)
                    .lookupClass();
            return contract.cast(generated.getConstructor().newInstance());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code did not load", e);
        }
    }
}
