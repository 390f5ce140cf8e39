package episweep.batch.step;

import episweep.output.store.EncodedRows;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import java.util.List;

/** The rows of some consecutive items, one entry for each table, ready to be written. */
public record Block(Range items, List<EncodedRows> tables) {
    /** Encoding costs a third of computing, so this belongs on a worker's thread. */
    public static Block of(Range items, List<Rows> rows) {
        return new Block(items, rows.stream().map(EncodedRows::new).toList());
    }

    long heapBytes() {
        return tables.stream().mapToLong(EncodedRows::heapBytes).sum();
    }

    long diskBytes() {
        return tables.stream().mapToLong(EncodedRows::diskBytes).sum();
    }
}
