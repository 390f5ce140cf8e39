package episweep.output.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The sweeps that a database holds. */
public final class Catalog {
    private final Database database;

    public Catalog(Database database) {
        this.database = database;
    }

    /** All of them, oldest first. */
    public List<SweepStatus> history() {
        return where("TRUE ORDER BY ID");
    }

    /** The finished sweep that the views show. */
    public Optional<StoredSweep> latest() {
        return open(where("ID = (SELECT LATEST_SWEEP FROM EPISWEEP)"));
    }

    public Optional<StoredSweep> find(SweepKey key) {
        Shard shard = key.shard();
        return open(where(
                "HASH = ? AND ENGINE = ? AND SHARD = ? AND SHARDS = ?",
                key.hash(),
                key.engine(),
                shard.index(),
                shard.count()));
    }

    public StoredSweep begin(SweepKey key, String name, String model, long runs, String resolvedJob) {
        database.update(
                "INSERT INTO SWEEPS (ID, NAME, MODEL, STATUS, RUNS, RUNS_DONE, RUNS_FAILED, SHARD, SHARDS, STARTED,"
                        + " VERSION, ENGINE, HASH, JOB) VALUES ((SELECT COALESCE(MAX(ID), 0) + 1 FROM SWEEPS),"
                        + " ?, ?, 'unfinished', ?, 0, 0, ?, ?, CURRENT_TIMESTAMP, ?, ?, ?, ?)",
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

    SweepStatus status(int id) {
        return where("ID = ?", id).get(0);
    }

    private Optional<StoredSweep> open(List<SweepStatus> found) {
        return found.stream().findFirst().map(status -> new StoredSweep(database, status));
    }

    private List<SweepStatus> where(String condition, Object... values) {
        return database.select(
                "SELECT ID, HASH, ENGINE, SHARD, SHARDS, NAME, MODEL, RUNS, RUNS_DONE, RUNS_FAILED, FIRST_FAILURE,"
                        + " STARTED, FINISHED, VERSION FROM SWEEPS WHERE " + condition,
                Catalog::status,
                values);
    }

    private static SweepStatus status(ResultSet row) throws SQLException {
        return new SweepStatus(
                row.getInt("ID"),
                new SweepKey(
                        row.getString("HASH"),
                        row.getInt("ENGINE"),
                        new Shard(row.getInt("SHARD"), row.getInt("SHARDS"))),
                row.getString("NAME"),
                row.getString("MODEL"),
                row.getLong("RUNS"),
                row.getLong("RUNS_DONE"),
                row.getLong("RUNS_FAILED"),
                Optional.ofNullable(row.getString("FIRST_FAILURE")),
                row.getObject("STARTED", Instant.class),
                Optional.ofNullable(row.getObject("FINISHED", Instant.class)),
                row.getString("VERSION"));
    }
}
