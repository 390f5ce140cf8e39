package episweep.output.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import org.h2.Driver;
import org.h2.api.ErrorCode;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.jspecify.annotations.Nullable;

/** One connection to a folder's H2 file. */
public final class Database implements AutoCloseable {
    /** Rises when a release stores something that earlier ones would misread. */
    static final int FORMAT = 1;

    private static final String OWNER = "SA";
    private static final String SETTINGS = ";DB_CLOSE_ON_EXIT=FALSE;MAX_COMPACT_TIME=0";
    private static final String READ_ONLY = ";IFEXISTS=TRUE;ACCESS_MODE_DATA=r";

    // Every commit reaches the file before it returns. Rows are written once, so a larger cache only burdens the heap.
    private static final String WRITABLE = ";TRACE_LEVEL_FILE=0;WRITE_DELAY=0;CACHE_SIZE=4096";

    private final Path file;
    private final Connection connection;

    /** Reads one row of a result. */
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private Database(Path file, String user, String settings) {
        this(file, EscapedPath.of(file).replaceFirst("\\.mv\\.db$", ""), user, settings);
    }

    private Database(Path file, String name, String user, String settings) {
        this.file = file;
        Properties login = new Properties();
        login.setProperty("user", user);
        login.setProperty("password", "");
        try {
            connection = new Driver().connect("jdbc:h2:" + name + SETTINGS + settings, login);
        } catch (SQLException fault) {
            throw explain(file, fault).orElseGet(() -> notOurs(file, fault));
        }
    }

    /** Opens the database without changing a byte of it. A damaged one, or one of a newer format, is refused. */
    public static Database forReading(OutputFolder folder) {
        OutputFolder.requireOutput(folder.path());
        long closedVersion = FileHeader.closedVersion(folder.database());
        Database database = new Database(folder.database(), OWNER, READ_ONLY);
        try {
            if (database.pages().getCurrentVersion() < closedVersion) {
                throw StorageException.damaged(database.file, "its end is cut off or overwritten", null);
            }
            database.requireKnownFormat();
            return database;
        } catch (RuntimeException fault) {
            database.close();
            throw fault;
        }
    }

    /** For SQL that a user typed: this user may only select, so the functions that touch files are closed to it. */
    static Database forGuest(OutputFolder folder, String settings) {
        return new Database(folder.database(), "READER", READ_ONLY + settings);
    }

    /**
     * Opens a database that {@link #forReading} has accepted, or makes one.
     *
     * @param moreSchema the driver's own tables, for a new database
     */
    public static Database forWriting(OutputFolder folder, String moreSchema) {
        Path file = folder.database();
        if (!folder.hasDatabase()) {
            create(folder, moreSchema);
        } else if (!Files.isWritable(file)) {
            throw StorageException.unwritable(file, new AccessDeniedException(file.toString()));
        }
        return new Database(file, OWNER, ";IFEXISTS=TRUE" + WRITABLE);
    }

    /** A new database that lasts as long as it is open. */
    public static Database inMemory(String moreSchema) {
        Database database = new Database(Path.of("memory"), "mem:", OWNER, "");
        database.define(moreSchema);
        return database;
    }

    private void define(String moreSchema) {
        try (InputStream schema = Objects.requireNonNull(Database.class.getResourceAsStream("schema.sql"))) {
            execute(new String(schema.readAllBytes(), StandardCharsets.UTF_8) + moreSchema);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
        update("INSERT INTO EPISWEEP (FORMAT) VALUES (?)", FORMAT);
    }

    /** It is moved into place whole, so a database that lacks its tables is damaged and never merely new. */
    private static void create(OutputFolder folder, String moreSchema) {
        Path draft = folder.path().resolve(OutputFolder.HIDDEN).resolve("new" + OutputFolder.DATABASE_SUFFIX);
        try {
            Files.deleteIfExists(draft);
            Files.createFile(draft);
            try (Database database = new Database(draft, OWNER, ";TRACE_LEVEL_FILE=0")) {
                database.define(moreSchema);
                database.execute("CHECKPOINT SYNC");
            }
            Files.move(draft, folder.database(), ATOMIC_MOVE);
        } catch (IOException fault) {
            throw StorageException.unwritable(folder.path(), fault);
        }
    }

    private void requireKnownFormat() {
        int format;
        try (PreparedStatement select = connection.prepareStatement("SELECT MAX(FORMAT) FROM EPISWEEP");
                ResultSet row = select.executeQuery()) {
            row.next();
            format = row.getInt(1);
        } catch (SQLException fault) {
            throw explain(file, fault).orElseGet(() -> notOurs(file, fault));
        }
        if (format > FORMAT) {
            throw newer(file, "format " + format + ", and this episweep reads up to " + FORMAT, null);
        }
    }

    public Connection connection() {
        return connection;
    }

    /** H2's own side of the connection. */
    SessionLocal engine() {
        return (SessionLocal) ((JdbcConnection) connection).getSession();
    }

    Path file() {
        return file;
    }

    /** Makes all that is committed survive a power cut. Any thread may call it, and it holds up no other. */
    void sync() {
        try {
            pages().sync();
        } catch (MVStoreException fault) {
            throw failure(fault);
        }
    }

    private MVStore pages() {
        return engine().getDatabase().getStore().getMvStore();
    }

    public void execute(String script) {
        try (var statement = connection.createStatement()) {
            statement.execute(script);
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    int update(String sql, @Nullable Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            return statement.executeUpdate();
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    <T> List<T> select(String sql, RowReader<T> reader, Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            List<T> found = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    found.add(reader.read(rows));
                }
            }
            return found;
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int v = 0; v < values.length; v++) {
            statement.setObject(v + 1, values[v]);
        }
    }

    StorageException failure(Exception fault) {
        return explain(fault).orElseGet(() -> StorageException.damaged(file, firstLine(fault), fault));
    }

    /** The fault in a user's words, if the disk or the file is behind it. */
    public Optional<StorageException> explain(Throwable fault) {
        return explain(file, fault);
    }

    private static Optional<StorageException> explain(Path file, Throwable fault) {
        StorageException found = null;
        // The innermost cause is the most telling: H2 reports a full disk as a closed database too.
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && sql.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1) {
                return Optional.of(new StorageException.Busy(
                        file, "the database is open in another program", "close it there, and try again"));
            } else if (cause instanceof SQLException sql && sql.getErrorCode() == ErrorCode.FILE_CORRUPTED_1) {
                found = StorageException.damaged(file, "H2 cannot read it", fault);
            } else if (cause instanceof MVStoreException store) {
                found = switch (store.getErrorCode()) {
                    case DataUtils.ERROR_WRITING_FAILED ->
                        StorageException.unwritable(
                                file, store.getCause() instanceof IOException io ? io : new IOException(store));
                    case DataUtils.ERROR_UNSUPPORTED_FORMAT -> newer(file, "another version of H2's format", fault);
                    case DataUtils.ERROR_FILE_CORRUPT,
                            DataUtils.ERROR_READING_FAILED,
                            DataUtils.ERROR_CHUNK_NOT_FOUND ->
                        StorageException.damaged(file, "H2 cannot read it", fault);
                    default -> found;
                };
            }
        }
        return Optional.ofNullable(found);
    }

    private static StorageException notOurs(Path file, SQLException fault) {
        return StorageException.damaged(file, "it does not hold episweep's tables", fault);
    }

    private static StorageException newer(Path file, String format, @Nullable Throwable fault) {
        return new StorageException(
                file,
                "the database was written by a newer release: it has " + format,
                "use that release, or another folder",
                fault);
    }

    private static String firstLine(Exception fault) {
        return String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException fault) {
            throw failure(fault);
        }
    }
}
