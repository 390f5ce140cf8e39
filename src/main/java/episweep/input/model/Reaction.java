package episweep.input.model;

import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.List;

/**
 * One kind of random event, which may change several compartments at once.
 *
 * @param rate it may use the model's definitions
 * @param changes at most one for each compartment
 */
public record Reaction(Expr rate, List<Change> changes) {
    /** The most individuals that one reaction may add to a compartment, or take from it. */
    public static final int MOST_MOVED = 1_000_000;

    /** What a reaction adds to a compartment. It is not 0. */
    public record Change(String compartment, int amount) {}

    /** The flow as the move of one individual. */
    public static Reaction of(Model.Flow flow) {
        List<Change> changes = new ArrayList<>(List.of(new Change(flow.from(), -1), new Change(flow.to(), 1)));
        changes.removeIf(change -> change.compartment.isEmpty() || flow.from().equals(flow.to()));
        return new Reaction(flow.rate(), List.copyOf(changes));
    }
}
