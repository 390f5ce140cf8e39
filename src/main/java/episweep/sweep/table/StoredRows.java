package episweep.sweep.table;

import java.util.List;

/** The rows of a finished table, read back in their order. Threads may read at once. */
public interface StoredRows {
    Table table();

    long size();

    /** Rows {@code first} to {@code first + count - 1}, counted from 0, as a table of just these columns. */
    Rows read(List<String> columns, long first, int count);
}
