package episweep.output.store.h2;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.util.stream.IntStream;
import org.h2.engine.Constants;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;

/** One of some rows, as H2 sees it. A value lives only while it is written out, so the collector never copies one. */
final class RowView extends Row {
    private final Rows rows;
    private final int row;

    RowView(Rows rows, int row, long key) {
        this.rows = rows;
        this.row = row;
        this.key = key;
    }

    /** About how many bytes a row of these takes. */
    static int memory(Rows rows) {
        return Constants.MEMORY_ROW + Double.BYTES * rows.width();
    }

    @Override
    public Value getValue(int column) {
        if (column == ROWID_INDEX) {
            return ValueBigint.get(key);
        } else if (rows.isText(column)) {
            String text = rows.text(row, column);
            return text.isEmpty() ? ValueNull.INSTANCE : ValueVarchar.get(text);
        }
        double number = rows.number(row, column);
        if (Double.isNaN(number)) {
            return ValueNull.INSTANCE;
        } else if (rows.type(column) == Column.Type.NUMBER) {
            return ValueDouble.get(number);
        }
        return rows.type(column) == Column.Type.COUNT ? ValueBigint.get((long) number) : ValueBoolean.get(number != 0);
    }

    @Override
    public Value[] getValueList() {
        return IntStream.range(0, rows.width()).mapToObj(this::getValue).toArray(Value[]::new);
    }

    @Override
    public int getColumnCount() {
        return rows.width();
    }

    @Override
    public int getMemory() {
        return memory(rows);
    }

    @Override
    public void setValue(int column, Value value) {
        throw new UnsupportedOperationException("H2 changes only copies of a stored row");
    }

    @Override
    public void copyFrom(SearchRow source) {
        throw new UnsupportedOperationException("H2 changes only copies of a stored row");
    }
}
