package episweep.numerics.compile;

import episweep.numerics.compile.LaneProgram.Piece;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Lane programs that run one after another. Each call of a piece is written out, so that it has one target and compiles
 * to a direct jump. From a loop, the indirect jumps would take an eighth of the time. Threads may share it.
 */
public final class LaneRoutine {
    /** So many calls stay under the 8,000 bytes past which a method is never compiled. */
    private static final int MOST_CALLS = 300;

    /** One run of a piece of a {@link LaneProgram}, over a range of shifts. */
    public static final class Call {
        private final Piece piece;
        private final int from;
        private final int to;

        Call(Piece piece, int from, int to) {
            this.piece = piece;
            this.from = from;
            this.to = to;
        }
    }

    private final List<Piece> parts = new ArrayList<>();

    public LaneRoutine(List<Call> calls) {
        for (int first = 0; first < calls.size(); first += MOST_CALLS) {
            parts.add(generate(calls.subList(first, Math.min(calls.size(), first + MOST_CALLS))));
        }
    }

    public void run(double[] memory) {
        for (int k = 0; k < parts.size(); k++) {
            parts.get(k).run(memory, 0, 0);
        }
    }

    private static Piece generate(List<Call> calls) {
        GeneratedClass<Piece> generated = new GeneratedClass<>(Piece.class);
        GeneratorAdapter code = generated.code;
        Type type = Type.getType(Piece.class);
        for (Call call : calls) {
            generated.push(call.piece);
            code.loadArg(0);
            code.push(call.from);
            code.push(call.to);
            code.invokeInterface(type, Method.getMethod("void run(double[], int, int)"));
        }
        return generated.instance();
    }
}
