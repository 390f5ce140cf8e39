package episweep.numerics.random;

/**
 * The generator SplitMix64 (Steele, Lea and Flood, 2014). Its n-th output is a function of its key and n, so a stream can
 * be entered anywhere. An instance reads one stream in order, and is for one thread.
 */
public final class SplitMix {
    private static final long INCREMENT = 0x9e3779b97f4a7c15L;

    /** A multiplier whose successive pairs fill the unit square evenly (Steele and Vigna, 2022). */
    private static final long LATTICE = 0xd1342543de82ef95L;

    private long state;

    public SplitMix(long key) {
        this(key, 0);
    }

    /** Enters a stream at output number {@code counter}. */
    public SplitMix(long key, long counter) {
        state = key + counter * INCREMENT;
    }

    /** Output number {@code counter} of a stream. It also serves as the key of a further stream. */
    public static long bits(long key, long counter) {
        return mixed(key + (counter + 1) * INCREMENT);
    }

    /** The top 52 bits as a number strictly between 0 and 1. */
    public static double uniform(long bits) {
        return Double.longBitsToDouble(bits >>> 12 | 0x3ff0000000000000L) - (1 - 0x1p-53);
    }

    /**
     * A second uniform from bits that also serve for another variate, at a third of the cost of fresh ones. It has all its
     * 52 bits, and the two together fall on a lattice of 2⁶⁴ points, so they are independent down to about 2⁻³².
     */
    public static double companion(long bits) {
        return uniform(bits * LATTICE);
    }

    public long nextBits() {
        state += INCREMENT;
        return mixed(state);
    }

    public double nextUniform() {
        return uniform(nextBits());
    }

    private static long mixed(long state) {
        long bits = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }
}
