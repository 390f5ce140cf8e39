package episweep.numerics.roots;

import java.util.function.Predicate;

/**
 * Pseudo-transient continuation (Kelley and Keyes, 1998): implicit Euler steps along x′ = F(x) that lengthen into
 * Newton's method, so that the zero found is the one that the state is heading for.
 */
public final class PseudoTransient {
    private static final int MOST_STEPS = 400;

    /** Beside the fastest rate, a damping this small no longer holds back the slowest that a double can tell from 0. */
    private static final double NO_DAMPING = 1e-13;

    /** An undamped step this small, in weights, has arrived. */
    private static final double ARRIVED = 1e-13;

    /** Rounding in a large unknown can keep an empty one trembling by this much, which after some steps is accepted. */
    private static final double TREMBLING = 1e-9;

    private static final int MOST_TREMBLING_STEPS = 20;

    /** How far below zero, in weights, a step may leave a non-negative unknown by rounding alone. */
    private static final double OVERSHOOT = 1e-7;

    /** A step larger than this must go the way that the rates point. */
    private static final double DIRECTED = 0.01;

    private PseudoTransient() {}

    /**
     * Moves a position to rest. False if it found none; the position is then far along the way.
     *
     * @param fastestRate an upper estimate of the Jacobian's norm
     * @param enough says that a position is of no more interest
     */
    public static boolean relax(
            Newton newton, NonlinearSystem system, double[] position, double fastestRate, Predicate<double[]> enough) {
        int[] unknowns = system.unknowns();
        double damping = 4 * fastestRate;
        int trembling = 0;
        for (int attempt = 0; attempt < MOST_STEPS && damping > 0 && !enough.test(position); attempt++) {
            double size = newton.findStep(system, position, damping);
            if (!(size <= 1) || !followsFlow(newton, system, position, size)) {
                damping *= 4;
                continue;
            }
            for (int k = 0; k < unknowns.length; k++) {
                int i = unknowns[k];
                position[i] += newton.step(k) * newton.weight(i);
                position[i] = system.isNonNegative(i) ? Math.max(0, position[i]) : position[i];
            }
            trembling = size < TREMBLING && damping < NO_DAMPING * fastestRate ? trembling + 1 : 0;
            if (trembling > 0 && (size < ARRIVED || trembling > MOST_TREMBLING_STEPS)) {
                return true;
            }
            damping /= lengthening(size);
        }
        return false;
    }

    /** By how much the next step in time may grow: the less this one moved, in weights, the more. */
    private static double lengthening(double size) {
        return size < 1e-3 ? 100 : size < 0.1 ? 8 : size < 0.4 ? 1.5 : 1;
    }

    /** An implicit step that is too long for a growth runs against it, or through zero. */
    private static boolean followsFlow(Newton newton, NonlinearSystem system, double[] position, double size) {
        int[] unknowns = system.unknowns();
        double agreement = 0;
        for (int k = 0; k < unknowns.length; k++) {
            int i = unknowns[k];
            agreement += system.isConstraint(i) ? 0 : newton.step(k) * newton.residual(k) / newton.weight(i);
            if (system.isNonNegative(i) && position[i] / newton.weight(i) + newton.step(k) < -OVERSHOOT) {
                return false;
            }
        }
        return agreement >= 0 || size <= DIRECTED;
    }
}
