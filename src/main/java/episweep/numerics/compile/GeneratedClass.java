package episweep.numerics.compile;

import java.lang.constant.ConstantDescs;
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
    /** The most bytes of bytecode that C2 inlines by default: its {@code FreqInlineSize}. */
    private static final int LONGEST_INLINED = 325;

    /** The body of the method. */
    final GeneratorAdapter code;

    private final Type self;
    private final Class<T> contract;
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final List<Object> constants = new ArrayList<>();

    GeneratedClass(Class<T> contract) {
        this(contract, "Generated");
    }

    /** The launcher's settings of the JIT compilers go by the name. */
    GeneratedClass(Class<T> contract, String name) {
        self = Type.getObjectType("episweep/numerics/compile/" + name);
        this.contract = contract;
        String[] interfaces = {Type.getInternalName(contract)};
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, self.getInternalName(), null, "java/lang/Object", interfaces);
        code = new GeneratorAdapter(Opcodes.ACC_PUBLIC, Method.getMethod(contract.getMethods()[0]), null, null, writer);
    }

    /** Pushes an array, or an instance of the interface. As a constant, it spares checks of its length or its class. */
    void push(Object constant) {
        if (!constants.contains(constant)) {
            constants.add(constant);
        }
        code.getStatic(self, "constant" + constants.indexOf(constant), typeOf(constant));
    }

    private Type typeOf(Object constant) {
        return Type.getType(contract.isInstance(constant) ? contract : constant.getClass());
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
        if (!constants.isEmpty()) {
            writeConstants();
        }
        writer.visitEnd();
        try {
            Class<?> generated = MethodHandles.lookup()
                    .defineHiddenClassWithClassData(writer.toByteArray(), constants, true)
                    .lookupClass();
            return contract.cast(generated.getConstructors()[0].newInstance());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code did not load", e);
        }
    }

    private void writeConstructor() {
        Method method = Method.getMethod("void <init>()");
        GeneratorAdapter constructor = new GeneratorAdapter(Opcodes.ACC_PUBLIC, method, null, null, writer);
        constructor.loadThis();
        constructor.invokeConstructor(Type.getType(Object.class), method);
        constructor.returnValue();
        constructor.endMethod();
    }

    /** Static fields, which the class fills from its class data. */
    private void writeConstants() {
        Type handles = Type.getType(MethodHandles.class);
        String lookup = MethodHandles.Lookup.class.getName();
        GeneratorAdapter initializer =
                new GeneratorAdapter(Opcodes.ACC_STATIC, Method.getMethod("void <clinit>()"), null, null, writer);
        for (int k = 0; k < constants.size(); k++) {
            Type type = typeOf(constants.get(k));
            writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "constant" + k, type.getDescriptor(), null, null);
            initializer.invokeStatic(handles, Method.getMethod(lookup + " lookup()"));
            initializer.push(ConstantDescs.DEFAULT_NAME);
            initializer.push(Type.getType(Object.class));
            initializer.push(k);
            initializer.invokeStatic(
                    handles, Method.getMethod("Object classDataAt(" + lookup + ", String, Class, int)"));
            initializer.checkCast(type);
            initializer.putStatic(self, "constant" + k, type);
        }
        initializer.returnValue();
        initializer.endMethod();
    }
}
