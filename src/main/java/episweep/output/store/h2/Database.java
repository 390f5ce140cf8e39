package episweep.output.store.h2;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import episweep.output.store.folder.StorageException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** An open H2 file. One thread uses it; only {@link #scan} and {@link #sync} may be called by others. */
public final class Database implements AutoCloseable {
    private static final String OWNER = "SA";
    private static final String GUEST = "READER";
    private static final String SETTINGS = ";DB_CLOSE_ON_EXIT=FALSE;MAX_COMPACT_TIME=0";
    private static final String READ_ONLY = ";IFEXISTS=TRUE;ACCESS_MODE_DATA=r";
    private static final String NO_LOG = ";TRACE_LEVEL_FILE=0";

    // Every commit reaches the file before it returns. Rows are written once, so a larger cache only burdens the heap.
    // H2 would scan a growing table again and again for statistics that only an index on it could use.
    private static final String WRITABLE = ";IFEXISTS=TRUE;WRITE_DELAY=0;CACHE_SIZE=4096;ANALYZE_AUTO=0" + NO_LOG;

    private final Path file;
    private final String url;
    private final Connection connection;
    private final List<Connection> scanners = new ArrayList<>();
    private final Queue<Connection> idleScanners = new ConcurrentLinkedQueue<>();
    private @Nullable RandomAccessFile syncHandle;
    private boolean closed;

    /** Makes a value of a result's current row. */
    public interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    /** Takes a result's current row. */
    interface RowConsumer {
        void accept(ResultSet row) throws SQLException;
    }

    private Database(Path file, String name, String user, String settings) {
        this.file = file;
        url = "jdbc:h2:" + name + SETTINGS;
        connection = connect(user, settings);
    }

    private Database(Path file, String user, String settings) {
        this(file, EscapedPath.of(followed(file)).replaceFirst("\\.mv\\.db$", ""), user, settings);
    }

    /** A link to a database on another disk is followed, so that compacting replaces the database and not the link. */
    static Path followed(Path file) {
        try {
            Path target = Files.isSymbolicLink(file) ? file.toRealPath() : file;
            return target.toString().endsWith(".mv.db") ? target : file;
        } catch (IOException fault) {
            throw StorageException.unreadable(file, fault);
        }
    }

    /** Opens the file without changing a byte of it, and refuses a damaged one. */
    public static Database forReading(Path file) {
        FileHeader header = FileHeader.of(file);
        Database database = new Database(file, OWNER, READ_ONLY);
        if (H2Internals.usable() && H2Internals.storeVersion(database.connection) < header.closedVersion()) {
            database.close();
            throw FileHeader.cutOff(file);
        }
        return database;
    }

    /** For SQL that a user typed: this user may only select, so the functions that touch files are closed to it. */
    public static Database forGuest(Path file, String settings) {
        return new Database(file, GUEST, READ_ONLY + settings);
    }

    /** Opens a file that {@link #forReading} has accepted. */
    public static Database forWriting(Path file) {
        if (!Files.isWritable(file)) {
            throw StorageException.unwritable(file, new AccessDeniedException(file.toString()));
        }
        return new Database(file, OWNER, WRITABLE);
    }

    /** Makes a file with these tables. It is moved into place whole, so one that lacks them is damaged and never new. */
    public static void create(Path file, Path draft, String schema) {
        StorageException.writing(file, () -> {
            Files.deleteIfExists(draft);
            Files.createFile(draft);
            try (Database database = new Database(draft, OWNER, NO_LOG)) {
                database.execute(schema + "; CHECKPOINT SYNC");
            }
            Files.move(draft, file, ATOMIC_MOVE);
        });
    }

    /** An empty database that lasts as long as it is open. */
    public static Database inMemory() {
        return new Database(Path.of("memory"), "mem:", OWNER, "");
    }

    private Connection connect(String user, String settings) {
        Properties login = new Properties();
        login.setProperty("user", user);
        login.setProperty("password", "");
        try {
            return EscapedPath.connect(url + settings, login);
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    public Connection connection() {
        return connection;
    }

    public Path file() {
        return file;
    }

    /** Makes all that is committed survive a power cut. Unlike CHECKPOINT SYNC, it does not hold up the writer. */
    public synchronized void sync() {
        StorageException.writing(file, () -> {
            if (syncHandle == null) {
                // It stays open as long as the database, since closing it would drop H2's lock on the file.
                syncHandle = new RandomAccessFile(file.toFile(), "rw");
            }
            syncHandle.getFD().sync();
        });
    }

    public void execute(String script) {
        try (var statement = connection.createStatement()) {
            statement.execute(script);
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    public int update(String sql, @Nullable Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            return bound(statement, values).executeUpdate();
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    public <T> List<T> select(String sql, RowMapper<T> mapper, Object... values) {
        List<T> found = new ArrayList<>();
        query(connection, sql, row -> found.add(mapper.map(row)), values);
        return found;
    }

    /** The whole number that a query gives, or 0 for NULL. */
    public int number(String sql, Object... values) {
        return select(sql, row -> row.getInt(1), values).get(0);
    }

    /** The first column of a query's rows. */
    public List<String> texts(String sql, Object... values) {
        return select(sql, row -> row.getString(1), values);
    }

    /** The names of all tables, views and synonyms that need no schema before them. */
    public List<String> tableNames() {
        return texts("SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = 'PUBLIC'"
                + " UNION ALL SELECT SYNONYM_NAME FROM INFORMATION_SCHEMA.SYNONYMS WHERE SYNONYM_SCHEMA = 'PUBLIC'");
    }

    /** The SELECT of each view that needs no schema before it, by the view's name. */
    public Map<String, String> viewDefinitions() {
        Map<String, String> views = new HashMap<>();
        query(
                connection,
                "SELECT TABLE_NAME, VIEW_DEFINITION FROM INFORMATION_SCHEMA.VIEWS WHERE TABLE_SCHEMA = 'PUBLIC'",
                row -> views.put(row.getString(1), row.getString(2)));
        return views;
    }

    /** Streams the committed rows of one table, on a connection that no other thread is using. */
    void scan(String sql, RowConsumer consumer, Object... values) {
        Connection scanner = Objects.requireNonNullElseGet(idleScanners.poll(), this::newScanner);
        query(scanner, sql, consumer, values);
        idleScanners.add(scanner);
    }

    private synchronized Connection newScanner() {
        if (closed) {
            // A worker that outlives a cancelled run must not open the file again.
            throw new CancellationException();
        }
        Connection scanner = connect(OWNER, ";IFEXISTS=TRUE;LAZY_QUERY_EXECUTION=TRUE");
        scanners.add(scanner);
        return scanner;
    }

    private void query(Connection on, String sql, RowConsumer consumer, Object... values) {
        try (PreparedStatement statement = on.prepareStatement(sql);
                ResultSet rows = bound(statement, values).executeQuery()) {
            while (rows.next()) {
                consumer.accept(rows);
            }
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    private static PreparedStatement bound(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int v = 0; v < values.length; v++) {
            statement.setObject(v + 1, values[v]);
        }
        return statement;
    }

    /** episweep's own SQL fails only if the disk does, or if the tables are not as it left them. */
    RuntimeException failure(SQLException fault) {
        String firstLine =
                String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
        return H2Faults.explain(file, fault)
                .orElseGet(() -> StorageException.damaged(file, firstLine.replace("; SQL statement:", ""), fault));
    }

    @Override
    public synchronized void close() {
        closed = true;
        try (connection) {
            for (Connection scanner : scanners) {
                scanner.close();
            }
        } catch (SQLException fault) {
            throw failure(fault);
        } finally {
            if (syncHandle != null) {
                StorageException.writing(file, syncHandle::close);
            }
        }
    }
}
