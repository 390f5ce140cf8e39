package episweep.sweep.table;

import java.util.List;
import java.util.Optional;

/**
 * A pure function from a block of items, such as runs or grid lines, to rows of some tables. An item's rows depend on
 * nothing but its index, so a driver may cut the blocks as it likes and compute them anywhere, in any order.
 */
public interface Computation {
    List<Table> tables();

    /** How many items there are; they count from 0. */
    long size();

    /** The most items that one block should hold, so that its rows take no more than a few megabytes. */
    int largestBlock();

    /** The fewest items that one block should hold, however long it then takes. It changes only the speed. */
    default int smallestBlock() {
        return 1;
    }

    /** What the user should be told before the work begins. */
    default Optional<String> forewarning() {
        return Optional.empty();
    }

    /** The rows of these items, in their order: one {@link Rows} for each table. Threads may call it at once. */
    List<Rows> compute(long first, int count);

    /** Says that no more rows are wanted, so that an item which takes long may stop with an exception. */
    default void abandon() {}
}
