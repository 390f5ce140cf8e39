package episweep.output.store;

import episweep.input.text.Resource;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Database;
import episweep.output.store.h2.H2Faults;
import episweep.output.store.h2.ObjectIds;
import episweep.sweep.Shard;
import episweep.sweep.SweepKey;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The sweeps in a folder's database, which is open until this is closed. */
public final class Catalog implements AutoCloseable {
    /**
     * Rises when a release stores something that earlier ones would misread or spoil. An older format is read as it is,
     * and is upgraded by the scripts {@code format-N-to-M.sql} when it is opened for writing.
     */
    private static final int FORMAT = 2;

    private final OutputFolder folder;
    private final Database database;
    private final boolean unlocksFolder;

    private Catalog(OutputFolder folder, Database database, boolean unlocksFolder) {
        this.folder = folder;
        this.database = database;
        this.unlocksFolder = unlocksFolder;
    }

    /** Locks the folder against writers, and opens it as {@link #forReading(OutputFolder)} does. */
    public static Catalog forReading(Path path) {
        OutputFolder folder = OutputFolder.forReading(path);
        try {
            return new Catalog(folder, checked(folder), true);
        } catch (RuntimeException fault) {
            folder.close();
            throw fault;
        }
    }

    /** Opens the database without changing a byte of it. A damaged one, or one of a newer format, is refused. */
    public static Catalog forReading(OutputFolder folder) {
        return new Catalog(folder, checked(folder), false);
    }

    private static Database checked(OutputFolder folder) {
        OutputFolder.requireOutput(folder.path());
        Database database = Database.forReading(folder.database());
        try {
            int format = format(database);
            if (format > FORMAT) {
                throw H2Faults.newer(database.file(), "format " + format + ", and this episweep reads up to " + FORMAT);
            }
            return database;
        } catch (RuntimeException fault) {
            database.close();
            throw fault;
        }
    }

    private static int format(Database database) {
        int format = database.number("SELECT MAX(FORMAT) FROM EPISWEEP");
        if (format < 1) {
            throw StorageException.damaged(database.file(), "the table episweep names no format", null);
        }
        return format;
    }

    /**
     * Opens and upgrades a database that {@link #forReading} has accepted, or makes one.
     *
     * @param moreSchema the caller's own tables, for a new database
     */
    public static Catalog forWriting(OutputFolder folder, String moreSchema) {
        if (!folder.hasDatabase()) {
            Database.create(folder.database(), folder.hidden("new.mv.db"), schema() + moreSchema);
        }
        Database database = Database.forWriting(folder.database());
        try {
            for (int format = format(database); format < FORMAT; format++) {
                database.execute(Resource.text(Catalog.class, "format-" + format + "-to-" + (format + 1) + ".sql"));
            }
            return new Catalog(folder, database, false);
        } catch (RuntimeException fault) {
            database.close();
            throw fault;
        }
    }

    /** The SQL that makes the catalog's tables. */
    public static String schema() {
        return Resource.text(Catalog.class, "schema.sql");
    }

    public OutputFolder folder() {
        return folder;
    }

    public Database database() {
        return database;
    }

    /** All of them, oldest first. */
    public List<StoredSweep> history() {
        return where("TRUE ORDER BY ID");
    }

    /** The finished sweep that the views show. */
    public Optional<StoredSweep> latest() {
        return where("ID = (SELECT LATEST_SWEEP FROM EPISWEEP)").stream().findFirst();
    }

    public Optional<StoredSweep> find(SweepKey key) {
        return history().stream().filter(sweep -> sweep.key().equals(key)).findFirst();
    }

    /**
     * Adds a sweep under an id that no other has had, even one that is gone. Ids that would give a table the name of a
     * user's own, such as {@code results_3}, are passed over.
     *
     * @param taken whether the caller's own records know an id
     */
    public StoredSweep begin(
            SweepKey key, String name, String model, long runs, String resolvedJob, IntPredicate taken) {
        List<String> tables = database.tableNames();
        int last = database.number("SELECT MAX(ID) FROM EPISWEEP_IDS");
        int id = IntStream.iterate(last + 1, next -> next + 1)
                .filter(next -> !taken.test(next) && tables.stream().noneMatch(table -> table.endsWith("_" + next)))
                .findFirst()
                .orElseThrow();
        ObjectIds.release(database);
        database.update("INSERT INTO EPISWEEP_IDS VALUES (?)", id);
        database.update(
                "INSERT INTO SWEEPS (ID, NAME, MODEL, STATUS, RUNS, RUNS_DONE, RUNS_FAILED, SHARD, SHARDS, STARTED,"
                        + " VERSION, ENGINE, HASH, JOB) VALUES (?, ?, ?, 'unfinished', ?, 0, 0, ?, ?, CURRENT_TIMESTAMP, ?, ?, ?, ?)",
                id,
                name,
                model,
                runs,
                key.shard().index(),
                key.shard().count(),
                Release.VERSION,
                key.engine(),
                key.hash(),
                resolvedJob);
        return find(key).orElseThrow();
    }

    private List<StoredSweep> where(String condition) {
        return database.select(
                "SELECT ID, HASH, ENGINE, SHARD, SHARDS FROM SWEEPS WHERE " + condition,
                row -> new StoredSweep(folder, database, row.getInt(1), key(row)));
    }

    private SweepKey key(ResultSet row) throws SQLException {
        try {
            return new SweepKey(row.getString(2), row.getInt(3), new Shard(row.getInt(4), row.getInt(5)));
        } catch (IllegalArgumentException noShard) {
            throw StorageException.damaged(database.file(), "a row of the table sweeps names no shard", noShard);
        }
    }

    @Override
    public void close() {
        try {
            database.close();
        } finally {
            if (unlocksFolder) {
                folder.close();
            }
        }
    }
}
