package episweep.numerics.jump;

import episweep.input.expression.Expr;
import java.util.List;

/**
 * One kind of random event. It cannot happen while it would make a count negative. While its rate is negative it happens
 * backwards, which keeps the mean change that the rate states.
 *
 * @param rate how often it happens in a unit of time: a formula of the counts, the parameters and time
 * @param changes at most one for each count
 */
public record Jump(Expr rate, List<Change> changes) {
    /** What a jump adds to the count with this index. */
    public record Change(int count, int amount) {}

    /** What it adds to the count with this index. */
    public int change(int count) {
        return changes.stream()
                .filter(change -> change.count == count)
                .mapToInt(Change::amount)
                .sum();
    }
}
