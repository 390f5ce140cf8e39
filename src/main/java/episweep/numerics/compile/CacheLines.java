package episweep.numerics.compile;

import java.util.function.ToIntFunction;

/**
 * Arrays whose vectors do not straddle cache lines, which doubles the cost of every load and store. Java has no way
 * to ask for one, so arrays are allocated until one falls right. The address is only a hint: if it cannot be read, or
 * the collector moves the array, nothing changes but the speed.
 */
final class CacheLines {
    /** The first element that starts a line, in an array whose 16-byte header does. */
    static final int FIRST_ALIGNED = 6;

    private static final int WORDS_IN_LINE = 8;
    private static final ToIntFunction<Object[]> WORD_ADDRESS = addressReader();

    private CacheLines() {}

    /** An array of at least this length. */
    static double[] aligned(int length) {
        Object[] holder = new Object[1];
        // Each is a word longer than the last, which reaches every offset whatever else is allocated between them.
        for (int attempt = 0; attempt < 4 * WORDS_IN_LINE; attempt++) {
            holder[0] = new double[length + attempt];
            if (WORD_ADDRESS.applyAsInt(holder) % WORDS_IN_LINE == 0) {
                break;
            }
        }
        return (double[]) holder[0];
    }

    /** Reads the reference in an array's first element. The jar's manifest exports the package that allows it. */
    private static ToIntFunction<Object[]> addressReader() {
        try {
            Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
            Object unsafe = type.getMethod("getUnsafe").invoke(null);
            var read = type.getMethod("getInt", Object.class, long.class);
            long first = ((Number) type.getField("ARRAY_OBJECT_BASE_OFFSET").get(null)).longValue();
            // A compressed reference counts words, unless the heap lies in the lowest 4 GB; then it counts bytes.
            ToIntFunction<Object[]> reference = holder -> {
                try {
                    return (int) read.invoke(unsafe, holder, first);
                } catch (ReflectiveOperationException refused) {
                    return 0;
                }
            };
            int bits = 0;
            for (int length = 0; length < 16; length++) {
                bits |= reference.applyAsInt(new Object[] {new long[length]});
            }
            int shift = bits % WORDS_IN_LINE == 0 ? 3 : 0;
            return holder -> reference.applyAsInt(holder) >>> shift;
        } catch (ReflectiveOperationException | IllegalCallerException closed) {
            return holder -> 0;
        }
    }
}
