package episweep.epidemics.symbolic.algebra;

import episweep.input.expression.Expr;
import java.util.List;

/**
 * The condition that Σ wᵢxᵢ equals a limit, or is at most that.
 *
 * @param weights wᵢ for every compartment
 */
public record LinearConstraint(List<Rational> weights, boolean equal, Rational limit) {
    /** The condition on the plain sum of some out of {@code size} compartments. */
    public static LinearConstraint onSum(List<Integer> members, int size, boolean equal, Rational limit) {
        return new LinearConstraint(
                Lists.tabulate(size, i -> members.contains(i) ? Rational.ONE : Rational.ZERO), equal, limit);
    }

    /** The compartments whose weight is not 0. */
    public List<Integer> members() {
        return Lists.indices(weights.size(), i -> !weights.get(i).isZero());
    }

    /** Whether it keeps each of its members finite, given that none is negative. */
    public boolean boundsMembers() {
        return weights.stream().allMatch(weight -> weight.signum() >= 0);
    }

    /** Σ wᵢ·termᵢ, with the weights rounded to doubles. */
    public Expr weightedSum(List<Expr> terms) {
        return Expr.sum(Lists.tabulate(
                terms.size(), i -> terms.get(i).times(weights.get(i).toDouble())));
    }
}
