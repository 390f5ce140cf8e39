package episweep.sweep.table;

import java.util.List;

/** The rows of a finished table, read back in their order. Threads may read at once. */
public interface StoredRows {
    Table table();

    long size();

    /** Rows {@code first} to {@code first + count - 1}, counted from 0, as a table of just these columns. */
    Rows read(List<String> columns, long first, int count);

    /** In a table that is ordered by {@code run}: the first row of this run or a later one, by binary search. */
    default long firstRowOfRun(long run) {
        long low = 0;
        long high = size();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (read(List.of("run"), middle, 1).number(0, 0) >= (double) run) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
