package episweep.input.array;

import episweep.input.dimension.Index;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import java.util.List;
import java.util.function.Supplier;

/** Counts the terms that writing out formulas makes, and refuses those that would pass the limit before they are made. */
public final class TermBudget {
    private double spent;

    /** Takes a term for each combination of these indices. */
    public void spend(List<Index> indices, Supplier<Location> where) {
        spent += Index.combinations(indices);
        Limit.EXPANDED_TERMS.check(spent, where);
    }
}
