package episweep.input.design;

/** One point in each of n equal strata of every dimension (McKay, Beckman and Conover, 1979). */
final class LatinHypercube implements UnitCube {
    private static final int ROUNDS = 8;

    private final long seed;
    private final long points;
    private final int halfBits;

    LatinHypercube(long seed, long points) {
        this.seed = seed;
        this.points = points;
        // Narrower halves have too few round functions to make all orders about equally likely.
        halfBits = Math.max(3, (Long.SIZE - Long.numberOfLeadingZeros(points - 1) + 1) / 2);
    }

    @Override
    public double coordinate(long point, int dimension) {
        long key = UnitCube.hash(seed, dimension, -1);
        // Walking the cycle until it is back in range permutes 0..n-1 (Black and Rogaway, 2002), with no array.
        long stratum = point;
        do {
            stratum = feistel(key, stratum);
        } while (stratum >= points);
        double within = UnitCube.fraction(UnitCube.hash(seed, dimension, point));
        return Math.min((stratum + within) / points, Math.nextDown(1.0));
    }

    private long feistel(long key, long value) {
        long mask = (1L << halfBits) - 1;
        long left = value >>> halfBits;
        long right = value & mask;
        for (int round = 0; round < ROUNDS; round++) {
            long mixed = left ^ (UnitCube.hash(key, right * ROUNDS + round) & mask);
            left = right;
            right = mixed;
        }
        return (left << halfBits) | right;
    }
}
