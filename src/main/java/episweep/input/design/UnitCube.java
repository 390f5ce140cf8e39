package episweep.input.design;

/** Points spread over the open unit cube, each found from its index alone. */
interface UnitCube {
    double coordinate(long point, int dimension);

    /** The top 52 bits as a number strictly between 0 and 1. */
    static double fraction(long bits) {
        return ((bits >>> 12) + 0.5) * 0x1p-52;
    }

    /** Random bits for a counter in one of a seed's streams. */
    static long hash(long seed, long stream, long counter) {
        return hash(hash(hash(0, seed), stream), counter);
    }

    /** Output number {@code counter} of SplitMix64 (Steele, Lea and Flood, 2014) started at {@code key}. */
    static long hash(long key, long counter) {
        long bits = key + (counter + 1) * 0x9e3779b97f4a7c15L;
        bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }
}
