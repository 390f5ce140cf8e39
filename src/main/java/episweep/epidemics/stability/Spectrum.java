package episweep.epidemics.stability;

/** Finds how small departures from an equilibrium grow. One thread uses it. */
public interface Spectrum {
    /**
     * The characteristic root with the largest real part.
     *
     * @param growth NaN if it could not be found, and −∞ if there is no root
     * @param frequency the size of its imaginary part
     */
    record Root(double growth, double frequency, Stability stability) {
        public static final Root UNKNOWN = new Root(Double.NaN, Double.NaN, Stability.MARGINAL);
        /** Of an equilibrium that is left faster than at any rate, as under an incidence of I^0.8. */
        public static final Root INFINITE = new Root(Double.POSITIVE_INFINITY, 0, Stability.UNSTABLE);

        public static final Root NONE = new Root(Double.NEGATIVE_INFINITY, 0, Stability.STABLE);
    }

    /**
     * The leading root of the linearised rates of some compartments, by those compartments.
     *
     * @param jacobian of all the rates at the state, with delayed values taken as present ones, row after row
     * @param zeros how many roots are 0 because of conserved totals; they do not count
     */
    Root leading(double[] state, double[] parameters, double[] jacobian, int[] chosen, int zeros);
}
