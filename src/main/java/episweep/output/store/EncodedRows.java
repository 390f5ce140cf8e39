package episweep.output.store;

import episweep.sweep.table.Rows;
import org.h2.value.Value;

/** Rows made ready for both the CSV file and H2. Workers do this, so that the one writer has the least to do. */
public final class EncodedRows {
    private static final int BYTES_FOR_A_VALUE = 9;

    final byte[] csv;
    final Value[][] values;
    final Tally tally;
    private final long cells;

    public EncodedRows(Rows rows) {
        csv = Csv.lines(rows);
        values = RowTree.values(rows);
        tally = Tally.of(rows);
        cells = (long) rows.size() * rows.table().columns().size();
    }

    /** About how much disk the rows take, in the CSV file and the database together. */
    public long diskBytes() {
        return csv.length + Math.min(cells * BYTES_FOR_A_VALUE, csv.length + cells);
    }

    /** About how much heap this takes. */
    public long heapBytes() {
        return csv.length + 28 * cells;
    }
}
