package episweep.numerics.random;

/**
 * Exponential variates by the ziggurat method (Marsaglia and Tsang, 2000). Layers of equal area cover the density, and
 * all but one draw in 150 lands where a layer lies wholly beneath it, which needs no logarithm.
 */
public final class Ziggurat {
    private static final int LAYERS = 1024;

    /** Where the tail begins: the value for which the last layer ends at the top of the density. */
    private static final double TAIL = 9.256164544265543;

    /** Each layer's width, from the bottom up. The lowest is widened to hold the area of the tail. */
    private static final double[] WIDTHS = widths();

    private Ziggurat() {}

    /** A variate of mean 1, as a function of 64 random bits. */
    public static double exponential(long bits) {
        double x = beneath(bits);
        return x >= 0 ? x : atEdge(bits);
    }

    /**
     * The same variate if it is of the usual kind, and otherwise a negative number. It calls nothing, so a loop over it
     * keeps its values in registers.
     */
    public static double beneath(long bits) {
        int layer = (int) bits & (LAYERS - 1);
        double x = SplitMix.uniform(bits) * WIDTHS[layer];
        return x < WIDTHS[layer + 1] ? x : -x;
    }

    private static double atEdge(long bits) {
        int layer = (int) bits & (LAYERS - 1);
        double x = -beneath(bits);
        long fresh = SplitMix.bits(bits, 0);
        if (layer == 0) {
            return TAIL + exponential(fresh);
        }
        double below = StrictMath.exp(x - WIDTHS[layer]);
        double above = StrictMath.exp(x - WIDTHS[layer + 1]);
        return below + SplitMix.uniform(fresh) * (above - below) < 1 ? x : exponential(SplitMix.bits(bits, 1));
    }

    private static double[] widths() {
        double area = (TAIL + 1) * StrictMath.exp(-TAIL);
        double[] widths = new double[LAYERS + 1];
        widths[0] = TAIL + 1;
        widths[1] = TAIL;
        for (int layer = 1; layer < LAYERS - 1; layer++) {
            widths[layer + 1] = -StrictMath.log(StrictMath.exp(-widths[layer]) + area / widths[layer]);
        }
        return widths;
    }
}
