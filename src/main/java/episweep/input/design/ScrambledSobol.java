package episweep.input.design;

import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Sobol's sequence under a random linear scramble and a digital shift (Matoušek, 1998). The scramble is linear, so it
 * is applied once to the direction numbers and costs a draw nothing.
 */
final class ScrambledSobol implements UnitCube {
    static final int MOST_DIMENSIONS = 1000;
    private static final int INDEX_BITS = 31;

    private final int replicates;
    /** By replicate and dimension: a direction number for each bit of the index, then the shift. */
    private final long[][][] directions;

    /** Independently scrambled replicates of the sequence take turns. */
    ScrambledSobol(long seed, int dimensions, int replicates) {
        this.replicates = replicates;
        directions = new long[replicates][dimensions][INDEX_BITS + 1];
        SobolSequenceGenerator plain = new SobolSequenceGenerator(dimensions);
        for (int bit = 0; bit < INDEX_BITS; bit++) {
            // The generator hides its direction numbers, but the point whose Gray code is one bit is one of them.
            double[] point = plain.skipTo((int) ((2L << bit) - 1));
            for (int r = 0; r < replicates; r++) {
                for (int d = 0; d < dimensions; d++) {
                    long key = UnitCube.hash(seed, d, r);
                    directions[r][d][bit] = scramble((long) (point[d] * 0x1p52) << 12, key);
                    directions[r][d][INDEX_BITS] = UnitCube.hash(key, Long.SIZE);
                }
            }
        }
    }

    /** Multiplies by a random triangular bit matrix with a unit diagonal: a digit changes only the later ones. */
    private static long scramble(long digits, long key) {
        long result = 0;
        for (long rest = digits; rest != 0; rest &= rest - 1) {
            long digit = Long.lowestOneBit(rest);
            result ^= digit | (UnitCube.hash(key, Long.numberOfTrailingZeros(digit)) & (digit - 1));
        }
        return result;
    }

    @Override
    public double coordinate(long point, int dimension) {
        long[] numbers = directions[(int) (point % replicates)][dimension];
        long bits = numbers[INDEX_BITS];
        for (long rest = point / replicates; rest != 0; rest &= rest - 1) {
            bits ^= numbers[Long.numberOfTrailingZeros(rest)];
        }
        return UnitCube.fraction(bits);
    }
}
