package episweep.output.store;

import episweep.output.csv.Csv;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Database;
import episweep.sweep.RunCounts;
import episweep.sweep.SweepKey;
import episweep.sweep.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** One sweep in a folder's database, finished or not. */
public record StoredSweep(OutputFolder folder, Database database, int id, SweepKey key) {
    public SweepStatus status() {
        Map<String, Long> regimes = new HashMap<>();
        database.select(
                        "SELECT REGIME, RUNS FROM SWEEP_REGIMES WHERE SWEEP = ?",
                        row -> Map.entry(row.getString(1), row.getLong(2)),
                        id)
                .forEach(regime -> regimes.put(regime.getKey(), regime.getValue()));
        return database.select(
                        "SELECT * FROM SWEEPS WHERE ID = ?",
                        row -> new SweepStatus(
                                id,
                                key,
                                row.getString("NAME"),
                                row.getString("MODEL"),
                                row.getLong("RUNS"),
                                row.getLong("RUNS_DONE"),
                                new RunCounts(
                                        regimes,
                                        row.getLong("RUNS_FAILED"),
                                        Objects.requireNonNullElse(row.getString("FIRST_FAILURE"), "")),
                                row.getObject("STARTED", Instant.class),
                                Optional.ofNullable(row.getObject("FINISHED", Instant.class)),
                                row.getString("VERSION")),
                        id)
                .get(0);
    }

    /** The resolved job, with its model and table written out. */
    public String jobText() {
        return database.texts("SELECT JOB FROM SWEEPS WHERE ID = ?", id).get(0);
    }

    List<String> tableNames() {
        return database.texts("SELECT NAME FROM SWEEP_TABLES WHERE SWEEP = ? ORDER BY _ROWID_", id);
    }

    /** The names of its tables' CSV files. */
    public List<String> fileNames() {
        return tableNames().stream().map(name -> StoredTable.fileName(name)).toList();
    }

    /** Its tables, in the order in which they were made. */
    public List<StoredTable> tables() {
        return tableNames().stream().map(name -> new StoredTable(this, name)).toList();
    }

    public Optional<StoredTable> table(String name) {
        return tableNames().contains(name) ? Optional.of(new StoredTable(this, name)) : Optional.empty();
    }

    /** The table of this shape, made if it is new. */
    StoredTable tableFor(Table shape) {
        StoredTable table = table(shape.name()).orElseGet(() -> StoredTable.create(this, shape));
        if (!Csv.header(table.table()).equals(Csv.header(shape))) {
            throw new StorageException(
                    database.file(),
                    "release " + status().version() + " began this sweep with other columns in " + shape.name(),
                    "finish it with that release, or start again with --fresh",
                    null);
        }
        return table;
    }

    /** Adds runs to the summary, in the connection's transaction. */
    void count(long runsDone, RunCounts added) {
        added.regimes().forEach((regime, runs) -> {
            String add = "UPDATE SWEEP_REGIMES SET RUNS = RUNS + ? WHERE SWEEP = ? AND REGIME = ?";
            if (database.update(add, runs, id, regime) == 0) {
                database.update("INSERT INTO SWEEP_REGIMES VALUES (?, ?, ?)", id, regime, runs);
            }
        });
        database.update(
                "UPDATE SWEEPS SET RUNS_DONE = ?, RUNS_FAILED = RUNS_FAILED + ?,"
                        + " FIRST_FAILURE = COALESCE(FIRST_FAILURE, ?) WHERE ID = ?",
                runsDone,
                added.failed(),
                added.failed() == 0 ? null : added.firstFailure(),
                id);
    }

    /** What the stages had to tell the user, in alphabetical order. */
    public List<String> messages() {
        return database.texts("SELECT MESSAGE FROM SWEEP_MESSAGES WHERE SWEEP = ? ORDER BY MESSAGE", id);
    }

    public void addMessage(String message) {
        database.update("MERGE INTO SWEEP_MESSAGES KEY (SWEEP, MESSAGE) VALUES (?, ?)", id, message);
    }

    /** Puts back each CSV file of a finished sweep that is not in the folder. */
    public void restoreFiles(BooleanSupplier cancelled) {
        for (StoredTable table : tables()) {
            Path file = folder.path().resolve(table.fileName());
            if (!folder.holds(key, table.fileName())) {
                try (CsvDraft draft = new CsvDraft(table, folder, cancelled)) {
                    draft.sync();
                }
                folder.placeDraft(key, table.fileName());
            } else if (Files.isRegularFile(file)
                    && file.toFile().length() != table.checkpoint().csv().bytes()) {
                folder.warn(file + " has changed since it was written; delete it and run again to restore it");
            }
        }
    }

    /** Points the views at this sweep, and marks it finished. Doing so again is harmless. */
    public void finish() {
        // Until the views agree again no sweep is the latest, so whichever job runs after a crash sets them.
        database.update("UPDATE EPISWEEP SET LATEST_SWEEP = NULL");
        LatestViews.show(this);
        database.update(
                "UPDATE SWEEPS SET STATUS = 'finished', FINISHED = COALESCE(FINISHED, CURRENT_TIMESTAMP) WHERE ID = ?",
                id);
        database.update("UPDATE EPISWEEP SET LATEST_SWEEP = ?", id);
        database.sync();
    }
}
