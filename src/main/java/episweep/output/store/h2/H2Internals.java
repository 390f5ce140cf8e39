package episweep.output.store.h2;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.sql.Connection;
import java.util.stream.IntStream;
import org.h2.engine.Constants;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.mvstore.MVStoreException;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.table.Table;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;

/**
 * All that reaches below JDBC into H2's own classes. A program may put another H2 on the class path, so each use asks
 * {@link #usable} first, and has another way.
 */
public final class H2Internals {
    private H2Internals() {}

    /**
     * Whether this H2 is the one that episweep was compiled against: the compiler copies the three numbers, and the
     * text is read at run time. The property {@code episweep.h2=jdbc} makes the answer no.
     */
    static boolean usable() {
        String compiled = Constants.VERSION_MAJOR + "." + Constants.VERSION_MINOR + "." + Constants.BUILD_ID + " ";
        return Constants.FULL_VERSION.startsWith(compiled) && !"jdbc".equals(System.getProperty("episweep.h2"));
    }

    /** How many times the file's content has been saved. */
    static long storeVersion(Connection connection) {
        return session(connection).getDatabase().getStore().getMvStore().getCurrentVersion();
    }

    /**
     * Adds the rows straight to the table's B-tree. With a prepared INSERT a row of results takes twice as long, and all
     * of that falls on the one thread that writes.
     */
    static SqlTable.Insertion insertion(Rows rows) {
        return (connection, name, firstKey) -> {
            SessionLocal session = session(connection);
            try {
                Table table = session.getDatabase().getMainSchema().getTableOrView(session, name);
                for (int r = 0; r < rows.size(); r++) {
                    Row row = new RowView(rows, r);
                    row.setKey(firstKey + r);
                    table.addRow(session, row);
                }
            } catch (DbException | MVStoreException fault) {
                throw DbException.toSQLException(fault);
            }
        };
    }

    /** One of some rows, as H2 sees it. A value lives only while it is written out, so the collector never copies one. */
    private static final class RowView extends Row {
        private final Rows rows;
        private final int row;

        RowView(Rows rows, int row) {
            this.rows = rows;
            this.row = row;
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
            return rows.type(column) == Column.Type.COUNT
                    ? ValueBigint.get((long) number)
                    : ValueBoolean.get(number != 0);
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
            return Constants.MEMORY_ROW + Double.BYTES * rows.width();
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

    private static SessionLocal session(Connection connection) {
        return (SessionLocal) ((JdbcConnection) connection).getSession();
    }
}
