package episweep.numerics.integrate;

/** Changes a run from outside, at times of its own choosing. */
@FunctionalInterface
public interface Pilot {
    /**
     * Called at the start, and then at each time that it asked for, the end included. It may change the state and the
     * parameters, but for those that a condition on time reads.
     *
     * @return when to call it next: later than {@code time}, and infinite for never
     */
    double steer(double time, double[] state, double[] parameters);
}
