package episweep.numerics.profile;

import java.util.List;

/**
 * The profile of a negative log-likelihood along one quantity, and its 95% interval.
 *
 * @param points in the quantity's order, the optimum among them
 * @param partners the axes that make up for a change in the quantity, the one that moves most first; none if both ends
 *     are {@link Ending#CROSSING}
 */
public record Profile(double estimate, End low, End high, List<Point> points, List<Integer> partners) {
    /** The square root of the 95% quantile of χ² with one degree of freedom. */
    public static final double CRITICAL_ROOT = 1.959963984540054;

    /** How far the negative log-likelihood is above its minimum at the ends of an interval. */
    public static final double THRESHOLD = CRITICAL_ROOT * CRITICAL_ROOT / 2;

    /** The least that the objective can be where the quantity is {@code position}, and the point at which it is. */
    @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
    public record Point(double position, double value, double[] coordinates) {}

    /** Why a profile was followed no further. */
    public enum Ending {
        /** It crosses the threshold. Only this makes an end of the interval. */
        CROSSING,
        /** The quantity can go no further in the box. */
        OWN_BOUND,
        /** It crosses the threshold, but only because a bound stops an axis that had made up for the quantity. */
        PARTNERS_BOUND,
        /** The objective has no value beyond. */
        FAILURE
    }

    /** Where a profile ends on one side. */
    public record End(Ending ending, double position) {
        public boolean isClosed() {
            return ending == Ending.CROSSING;
        }
    }

    public boolean isClosed() {
        return low.isClosed() && high.isClosed();
    }
}
