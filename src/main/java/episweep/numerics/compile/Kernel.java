package episweep.numerics.compile;

/**
 * How lane programs run. Every kernel does the same arithmetic in a lane, so all give the same bits.
 *
 * @param lanes how many runs are in flight
 * @param vectorLength how many lanes one instruction serves; 1 for scalar code
 * @param hasMasks whether a choice may use one. C2 has no masks of two doubles, and would box every vector near one.
 */
public record Kernel(int lanes, int vectorLength, boolean hasMasks) {
    public static final Kernel SCALAR = new Kernel(1, 1, false);

    /** Enough to hide the latency of a step, and few enough for a small model to stay in the first-level cache. */
    private static final int VECTORS = 4;

    private static final int FEWEST_LANES = 16;

    /** The widest vectors that the processor has, or {@link #SCALAR} if the JVM was started without the module. */
    public static Kernel vector() {
        try {
            Object species = Class.forName("jdk.incubator.vector.DoubleVector")
                    .getField("SPECIES_PREFERRED")
                    .get(null);
            int length = (int) Class.forName("jdk.incubator.vector.VectorSpecies")
                    .getMethod("length")
                    .invoke(species);
            return length > 1 ? new Kernel(Math.max(FEWEST_LANES, VECTORS * length), length, length > 2) : SCALAR;
        } catch (ReflectiveOperationException absent) {
            return SCALAR;
        }
    }

    /** This kernel for a problem of so many unknowns. A large one gets a single vector, to stay in that cache. */
    public Kernel fitted(int unknowns) {
        return unknowns > 14 ? new Kernel(Math.min(lanes, Math.max(vectorLength, 4)), vectorLength, hasMasks) : this;
    }

    public boolean isVector() {
        return vectorLength > 1;
    }
}
