package episweep.numerics.roots;

/** As many equations F(x) = 0 as there are unknowns. The unknowns are some of the coordinates of a position. */
public interface NonlinearSystem {
    /** The coordinates that may change. The others keep their values. */
    int[] unknowns();

    /** Writes, for each unknown coordinate, the change that counts as large at this position. */
    void weigh(double[] position, double[] weights);

    /**
     * Writes F, and its Jacobian by the unknowns row after row.
     *
     * @return false if the equations are not defined at this position
     */
    boolean linearize(double[] position, double[] residual, double[] jacobian);

    /** Whether an iteration must keep a coordinate from turning negative. */
    default boolean isNonNegative(int coordinate) {
        return false;
    }

    /** Whether the equation of an unknown coordinate is a constraint, and not its rate of change. */
    default boolean isConstraint(int coordinate) {
        return false;
    }
}
