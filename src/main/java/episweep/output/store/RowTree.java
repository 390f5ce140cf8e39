package episweep.output.store;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.util.Locale;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.db.MVPrimaryIndex;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.table.Table;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;
import org.h2.value.VersionedValue;

/**
 * The B-tree of an ordinary H2 table, reached below JDBC: a prepared INSERT takes twice the time, all of it on the one
 * writing thread.
 */
final class RowTree {
    private final Database database;
    private final SessionLocal session;
    private final Table table;
    private final MVMap<Long, VersionedValue<SearchRow>> map;

    RowTree(Database database, String name) {
        this.database = database;
        session = database.engine();
        try {
            table = session.getDatabase().getMainSchema().getTableOrView(session, name.toUpperCase(Locale.ROOT));
        } catch (DbException fault) {
            throw database.failure(fault);
        }
        map = ((MVPrimaryIndex) table.getScanIndex(session)).getMVMap();
    }

    static Value[][] values(Rows rows) {
        Column.Type[] types = rows.table().columns().stream().map(Column::type).toArray(Column.Type[]::new);
        Value[][] values = new Value[rows.size()][];
        for (int r = 0; r < values.length; r++) {
            values[r] = values(rows, r, types, r == 0 ? new Value[0] : values[r - 1]);
        }
        return values;
    }

    private static Value[] values(Rows rows, int r, Column.Type[] types, Value[] above) {
        Value[] row = new Value[types.length];
        for (int c = 0; c < row.length; c++) {
            if (types[c] == Column.Type.TEXT) {
                String text = rows.text(r, c);
                row[c] = r > 0 && text.equals(rows.text(r - 1, c)) ? above[c] : value(text);
            } else {
                double number = rows.number(r, c);
                row[c] = r > 0 && number == rows.number(r - 1, c) ? above[c] : value(number, types[c]);
            }
        }
        return row;
    }

    private static Value value(String text) {
        return text.isEmpty() ? ValueNull.INSTANCE : ValueVarchar.get(text);
    }

    private static Value value(double number, Column.Type type) {
        if (Double.isNaN(number)) {
            return ValueNull.INSTANCE;
        }
        return switch (type) {
            case COUNT -> ValueBigint.get((long) number);
            case FLAG -> ValueBoolean.get(number != 0);
            default -> ValueDouble.get(number);
        };
    }

    /** Adds rows under consecutive keys, in the connection's transaction. */
    void add(long firstKey, Value[][] rows) {
        try {
            for (int r = 0; r < rows.length; r++) {
                Row row = table.createRow(rows[r], SearchRow.MEMORY_CALCULATE);
                row.setKey(firstKey + r);
                table.addRow(session, row);
            }
        } catch (DbException | MVStoreException fault) {
            throw database.failure(fault);
        }
    }

    /** Fills {@code into} with these columns of the committed rows from {@code firstKey} on. Threads may do so at once. */
    void read(long firstKey, int[] columns, Rows into) {
        Column.Type[] types = into.table().columns().stream().map(Column::type).toArray(Column.Type[]::new);
        try {
            Cursor<Long, VersionedValue<SearchRow>> cursor = map.cursor(firstKey);
            for (int r = 0; r < into.size(); r++) {
                if (!cursor.hasNext() || cursor.next() != firstKey + r) {
                    throw StorageException.damaged(
                            database.file(), "rows of " + table.getName() + " are missing", null);
                }
                copy(cursor.getValue().getCurrentValue(), columns, types, into, r);
            }
        } catch (DbException | MVStoreException fault) {
            throw database.failure(fault);
        }
    }

    private static void copy(SearchRow row, int[] columns, Column.Type[] types, Rows into, int r) {
        for (int c = 0; c < columns.length; c++) {
            Value value = row.getValue(columns[c]);
            if (value.getValueType() == Value.NULL) {
                continue;
            }
            switch (types[c]) {
                case TEXT -> into.set(r, c, value.getString());
                case FLAG -> into.set(r, c, value.getBoolean() ? 1 : 0);
                default -> into.set(r, c, value.getDouble());
            }
        }
    }
}
