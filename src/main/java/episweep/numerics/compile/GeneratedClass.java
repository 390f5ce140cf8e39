package episweep.numerics.compile;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** A class that is being written, which implements an interface of one method. It is unloaded with its last use. */
final class GeneratedClass<T> {
    private static final Type SELF = Type.getObjectType("episweep/numerics/compile/Generated");

    /** The most bytes of bytecode that C2 inlines by default: its {@code FreqInlineSize}. */
    private static final int LONGEST_INLINED = 325;

    /** The body of the method. */
    final GeneratorAdapter code;

    private final Class<T> contract;
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final List<Object> fields = new ArrayList<>();

    GeneratedClass(Class<T> contract) {
        this.contract = contract;
        String[] interfaces = {Type.getInternalName(contract)};
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, SELF.getInternalName(), null, "java/lang/Object", interfaces);
        code = new GeneratorAdapter(Opcodes.ACC_PUBLIC, Method.getMethod(contract.getMethods()[0]), null, null, writer);
    }

    /** Pushes an array, which the instance keeps in a field. */
    void push(Object array) {
        if (!fields.contains(array)) {
            fields.add(array);
        }
        code.loadThis();
        code.getField(SELF, "field" + fields.indexOf(array), Type.getType(array.getClass()));
    }

    /** Pads the method until C2 compiles it by itself. Inlined, it would share its caller's budget of nodes. */
    void preventInlining() {
        Label end = code.mark();
        for (int length = end.getOffset(); length <= LONGEST_INLINED; length++) {
            code.visitInsn(Opcodes.NOP);
        }
    }

    /** Ends the method and loads the class. */
    T instance() {
        code.returnValue();
        code.endMethod();
        writeConstructor();
        writer.visitEnd();
        try {
            Class<?> generated = MethodHandles.lookup()
                    .defineHiddenClass(writer.toByteArray(), true)
                    .lookupClass();
            return contract.cast(generated.getConstructors()[0].newInstance(fields.toArray()));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code did not load", e);
        }
    }

    private void writeConstructor() {
        Type[] types =
                fields.stream().map(field -> Type.getType(field.getClass())).toArray(Type[]::new);
        GeneratorAdapter constructor = new GeneratorAdapter(
                Opcodes.ACC_PUBLIC, new Method("<init>", Type.VOID_TYPE, types), null, null, writer);
        constructor.loadThis();
        constructor.invokeConstructor(Type.getType(Object.class), Method.getMethod("void <init>()"));
        for (int k = 0; k < types.length; k++) {
            writer.visitField(Opcodes.ACC_FINAL, "field" + k, types[k].getDescriptor(), null, null);
            constructor.loadThis();
            constructor.loadArg(k);
            constructor.putField(SELF, "field" + k, types[k]);
        }
        constructor.returnValue();
        constructor.endMethod();
    }
}
