package episweep.output.store.h2;

import episweep.sweep.table.Rows;
import java.sql.Connection;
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
     * Converts the rows to H2's values now, and later adds them straight to the table's B-tree. With a prepared INSERT
     * a row of results takes 1.4 times as long, and all of that falls on the one thread that writes.
     */
    static SqlTable.Insertion insertion(Rows rows) {
        Value[][] values = new Value[rows.size()][];
        for (int r = 0; r < values.length; r++) {
            values[r] = values(rows, r, values[Math.max(0, r - 1)]);
        }
        return (connection, name, firstKey) -> {
            SessionLocal session = session(connection);
            try {
                Table table = session.getDatabase().getMainSchema().getTableOrView(session, name);
                for (int r = 0; r < values.length; r++) {
                    Row row = table.createRow(values[r], SearchRow.MEMORY_CALCULATE);
                    row.setKey(firstKey + r);
                    table.addRow(session, row);
                }
            } catch (DbException | MVStoreException fault) {
                throw DbException.toSQLException(fault);
            }
        };
    }

    private static Value[] values(Rows rows, int r, Value[] above) {
        Value[] row = new Value[rows.width()];
        for (int c = 0; c < row.length; c++) {
            row[c] = rows.repeats(r, c) ? above[c] : rows.isEmpty(r, c) ? ValueNull.INSTANCE : value(rows, r, c);
        }
        return row;
    }

    private static Value value(Rows rows, int r, int c) {
        return switch (rows.type(c)) {
            case COUNT -> ValueBigint.get((long) rows.number(r, c));
            case NUMBER -> ValueDouble.get(rows.number(r, c));
            case FLAG -> ValueBoolean.get(rows.number(r, c) != 0);
            case TEXT -> ValueVarchar.get(rows.text(r, c));
        };
    }

    private static SessionLocal session(Connection connection) {
        return (SessionLocal) ((JdbcConnection) connection).getSession();
    }
}
