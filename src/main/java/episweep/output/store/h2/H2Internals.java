package episweep.output.store.h2;

import episweep.sweep.table.Rows;
import java.sql.Connection;
import org.h2.engine.Constants;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.mvstore.MVStoreException;
import org.h2.table.Table;

/**
 * The way below JDBC into H2's own classes. A program may put another H2 on the class path, so each use asks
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

    /** Adds the rows straight to the table's B-tree. A prepared INSERT takes over twice as long, on the one thread that writes. */
    static SqlTable.Insertion insertion(Rows rows) {
        return (connection, name, firstKey) -> {
            SessionLocal session = session(connection);
            try {
                Table table = session.getDatabase().getMainSchema().getTableOrView(session, name);
                new PageAppender(session, table).append(rows, firstKey);
            } catch (DbException | MVStoreException fault) {
                throw DbException.toSQLException(fault);
            }
        };
    }

    private static SessionLocal session(Connection connection) {
        return (SessionLocal) ((JdbcConnection) connection).getSession();
    }
}
