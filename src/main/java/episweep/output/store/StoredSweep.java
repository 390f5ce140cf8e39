package episweep.output.store;

import episweep.sweep.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** One sweep in a database, finished or not. */
public final class StoredSweep {
    private final Database database;
    private final int id;
    private final SweepKey key;
    private final long firstRun;

    StoredSweep(Database database, SweepStatus status) {
        this.database = database;
        id = status.id();
        key = status.key();
        firstRun = key.shard().first(status.runs()) + 1;
    }

    public SweepKey key() {
        return key;
    }

    public SweepStatus status() {
        return new Catalog(database).status(id);
    }

    /** The resolved job, with its model and table written out. */
    public String jobText() {
        return database.select("SELECT JOB FROM SWEEPS WHERE ID = ?", row -> row.getString(1), id)
                .get(0);
    }

    public List<String> tableNames() {
        return database.select(
                "SELECT NAME FROM SWEEP_TABLES WHERE SWEEP = ? ORDER BY _ROWID_", row -> row.getString(1), id);
    }

    public Optional<StoredTable> table(String name) {
        return tableNames().contains(name)
                ? Optional.of(new StoredTable(database, id, name, firstRun))
                : Optional.empty();
    }

    /** The table of this shape, made if it is new. */
    StoredTable tableFor(Table shape) {
        if (!tableNames().contains(shape.name())) {
            StoredTable.create(database, id, shape);
        }
        StoredTable table = table(shape.name()).orElseThrow();
        if (!Csv.header(table.table()).equals(Csv.header(shape))) {
            throw new StorageException(
                    database.file(),
                    "release " + status().version() + " began this sweep with other columns in " + shape.name(),
                    "finish it with that release, or start again with --fresh",
                    null);
        }
        return table;
    }

    /** How many runs fell in each regime, the commonest first. */
    public Map<String, Long> regimes() {
        Map<String, Long> regimes = new LinkedHashMap<>();
        database.select(
                        "SELECT REGIME, RUNS FROM SWEEP_REGIMES WHERE SWEEP = ? ORDER BY RUNS DESC, REGIME",
                        row -> Map.entry(row.getString(1), row.getLong(2)),
                        id)
                .forEach(regime -> regimes.put(regime.getKey(), regime.getValue()));
        return regimes;
    }

    void count(long runsDone, List<Tally> tallies) {
        Map<String, Long> regimes = new TreeMap<>();
        tallies.forEach(tally -> tally.regimes().forEach((regime, runs) -> regimes.merge(regime, runs, Long::sum)));
        regimes.forEach((regime, runs) -> {
            String add = "UPDATE SWEEP_REGIMES SET RUNS = RUNS + ? WHERE SWEEP = ? AND REGIME = ?";
            if (database.update(add, runs, id, regime) == 0) {
                database.update("INSERT INTO SWEEP_REGIMES VALUES (?, ?, ?)", id, regime, runs);
            }
        });
        database.update(
                "UPDATE SWEEPS SET RUNS_DONE = ?, RUNS_FAILED = RUNS_FAILED + ?,"
                        + " FIRST_FAILURE = COALESCE(FIRST_FAILURE, ?) WHERE ID = ?",
                runsDone,
                tallies.stream().mapToLong(Tally::failed).sum(),
                tallies.stream()
                        .flatMap(tally -> tally.firstFailure().stream())
                        .findFirst()
                        .orElse(null),
                id);
    }

    /** What the stages had to tell the user, in alphabetical order. */
    public List<String> messages() {
        return database.select(
                "SELECT MESSAGE FROM SWEEP_MESSAGES WHERE SWEEP = ? ORDER BY MESSAGE", row -> row.getString(1), id);
    }

    public void addMessage(String message) {
        database.update("MERGE INTO SWEEP_MESSAGES KEY (SWEEP, MESSAGE) VALUES (?, ?)", id, message);
    }

    void sync() {
        database.sync();
    }

    /** Puts back each CSV file of a finished sweep that is not in the folder. */
    public void restoreFiles(OutputFolder folder, BooleanSupplier cancelled) {
        for (String name : tableNames()) {
            StoredTable table = table(name).orElseThrow();
            Path file = folder.path().resolve(table.fileName());
            if (!folder.holds(key, table.fileName())) {
                try (CsvDraft draft = CsvDraft.of(table, folder, cancelled)) {
                    draft.sync();
                }
                folder.placeDraft(key, table.fileName());
            } else if (Files.isRegularFile(file)
                    && file.toFile().length() != table.checkpoint().csvBytes()) {
                folder.warn(file + " has changed since it was written; delete it and run again to restore it");
            }
        }
    }

    /** Points the views at this sweep, and marks it finished. Doing so again is harmless. */
    public void finish() {
        // Until the views agree again no sweep is the latest, so whichever job runs after a crash sets them.
        database.update("UPDATE EPISWEEP SET LATEST_SWEEP = NULL");
        List<String> own = tableNames();
        for (String name : database.select("SELECT DISTINCT NAME FROM SWEEP_TABLES", row -> row.getString(1))) {
            String view = SqlNames.quoted(SqlNames.upper(name));
            database.execute(
                    own.contains(name)
                            ? "CREATE OR REPLACE VIEW " + view + " AS SELECT * FROM " + StoredTable.sqlName(name, id)
                            : "DROP VIEW IF EXISTS " + view + " CASCADE");
        }
        database.update(
                "UPDATE SWEEPS SET STATUS = 'finished', FINISHED = COALESCE(FINISHED, CURRENT_TIMESTAMP) WHERE ID = ?",
                id);
        database.update("UPDATE EPISWEEP SET LATEST_SWEEP = ?", id);
        database.sync();
    }
}
