package episweep.output.store;

import episweep.output.csv.Csv;
import episweep.output.store.h2.SqlTable;
import episweep.sweep.RunCounts;
import episweep.sweep.table.Rows;

/** Rows made ready for both the CSV file and H2. Workers do this, so that the one writer has the least to do. */
public final class EncodedRows {
    /** H2 stores a double as a tag and eight bytes. */
    private static final int STORED_CELL_BYTES = 9;

    final int size;
    final byte[] csv;
    final SqlTable.Insertion insertion;
    final RunCounts counts;
    private final long cells;

    public EncodedRows(Rows rows) {
        size = rows.size();
        csv = Csv.lines(rows);
        insertion = SqlTable.Insertion.of(rows);
        counts = RunCounts.of(rows);
        cells = (long) size * rows.width();
    }

    /** About how much disk the rows take, in the CSV file and the database together. */
    public long diskBytes() {
        return csv.length + Math.min(cells * STORED_CELL_BYTES, csv.length + cells);
    }

    /** About how much heap this takes. */
    public long heapBytes() {
        return csv.length + cells * Double.BYTES;
    }
}
