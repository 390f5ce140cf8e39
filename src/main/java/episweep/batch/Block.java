package episweep.batch;

import episweep.output.store.EncodedRows;
import episweep.sweep.table.Rows;
import java.util.List;

/** The rows of {@code count} consecutive items, one entry for each table, ready to be written. */
public record Block(long first, int count, List<EncodedRows> tables) {
    /** Encoding costs a third of computing, so this belongs on a worker's thread. */
    public static Block of(long first, int count, List<Rows> rows) {
        return new Block(first, count, rows.stream().map(EncodedRows::new).toList());
    }

    long heapBytes() {
        return tables.stream().mapToLong(EncodedRows::heapBytes).sum();
    }

    long diskBytes() {
        return tables.stream().mapToLong(EncodedRows::diskBytes).sum();
    }
}
