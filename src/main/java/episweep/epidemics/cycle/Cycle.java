package episweep.epidemics.cycle;

/**
 * A periodic orbit.
 *
 * @param low the fewest of the counted infected on it; NaN, as is {@code high}, if some of them only accumulate
 * @param multiplier the largest modulus of a Floquet multiplier, but for those of its phase and of conserved totals
 */
public record Cycle(double period, double low, double high, double multiplier) {
    /** Whether the period and the extremes agree to a share of their size. */
    boolean isLike(Cycle other, double share) {
        return Math.abs(period - other.period) <= share * period
                && !(Math.abs(high - other.high) > share * high)
                && !(Math.abs(low - other.low) > share * Math.abs(low));
    }
}
