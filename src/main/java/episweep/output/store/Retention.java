package episweep.output.store;

import episweep.output.store.h2.Database;
import episweep.output.store.h2.SqlNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * Which sweeps a folder no longer needs, and their removal.
 *
 * <p>A sweep goes in one statement, when its row in {@code sweeps} is deleted. What is then left of it belongs to no
 * sweep, and is removed next. After a kill, or after a user has deleted that row, the next prune finds it the same way.
 */
public final class Retention {
    /** The catalog's tables besides {@code sweeps}. The two that name a sweep's own tables are emptied last. */
    private static final List<String> DETAILS =
            List.of("SWEEP_MESSAGES", "SWEEP_REGIMES", "SWEEP_TABLES", "SWEEP_COLUMNS");

    /** The views and synonyms of a table. H2 writes the tables in a view's definition with their schema. */
    private static final String VIEWS_OF_TABLE = """
            SELECT TABLE_NAME FROM INFORMATION_SCHEMA.VIEWS WHERE LOCATE('"PUBLIC"."' || ?1 || '"', VIEW_DEFINITION) > 0
            UNION SELECT SYNONYM_NAME FROM INFORMATION_SCHEMA.SYNONYMS WHERE SYNONYM_FOR = ?1""";

    /** The same for the views that a killed run had set aside. A folder of format 1 has no such table. */
    private static final String SAVED_VIEWS_OF_TABLE =
            "SELECT VIEW_NAME FROM EPISWEEP_SAVED_VIEWS WHERE LOCATE('\"PUBLIC\".\"' || ? || '\"', STATEMENT) > 0";

    /** The columns that have a foreign key to a table. */
    private static final String KEYS_TO_TABLE = """
            SELECT CHILD.TABLE_SCHEMA, CHILD.TABLE_NAME, CHILD.COLUMN_NAME, PARENT.COLUMN_NAME
            FROM INFORMATION_SCHEMA.REFERENTIAL_CONSTRAINTS R
            JOIN INFORMATION_SCHEMA.KEY_COLUMN_USAGE CHILD USING (CONSTRAINT_SCHEMA, CONSTRAINT_NAME)
            JOIN INFORMATION_SCHEMA.KEY_COLUMN_USAGE PARENT
                ON PARENT.CONSTRAINT_SCHEMA = R.UNIQUE_CONSTRAINT_SCHEMA
                AND PARENT.CONSTRAINT_NAME = R.UNIQUE_CONSTRAINT_NAME
                AND PARENT.ORDINAL_POSITION = CHILD.POSITION_IN_UNIQUE_CONSTRAINT
            WHERE PARENT.TABLE_SCHEMA = 'PUBLIC' AND PARENT.TABLE_NAME = ?""";

    private record ForeignKey(String schema, String table, String column, String parentColumn) {}

    private final Catalog catalog;
    private final Database database;

    public Retention(Catalog catalog) {
        this.catalog = catalog;
        database = catalog.database();
    }

    /**
     * The ids of what can go if the newest {@code keep} finished sweeps stay. The latest counts as the newest, even if
     * it was brought back after others. An interrupted sweep can still be resumed, so it stays until {@code keep} sweeps
     * that began after it have finished. The sweep whose files are in the folder always stays.
     */
    public List<Integer> surplus(int keep) {
        int latest = catalog.latest().map(StoredSweep::id).orElse(0);
        List<SweepStatus> all =
                catalog.history().stream().map(StoredSweep::status).toList();
        List<Integer> newestFirst = all.stream()
                .filter(sweep -> sweep.finished().isPresent())
                .sorted(Comparator.comparing((SweepStatus sweep) -> sweep.id() == latest)
                        .thenComparing(sweep -> sweep.finished().orElseThrow())
                        .thenComparing(SweepStatus::id)
                        .reversed())
                .map(SweepStatus::id)
                .toList();
        Set<Integer> surplus = new TreeSet<>();
        for (SweepStatus sweep : all) {
            long newer = sweep.finished().isPresent()
                    ? newestFirst.indexOf(sweep.id())
                    : newestFirst.stream().filter(id -> id > sweep.id()).count();
            if (newer >= keep && !catalog.folder().shows(sweep.key())) {
                surplus.add(sweep.id());
            }
        }
        for (String table : DETAILS) {
            surplus.addAll(database.select(
                    "SELECT SWEEP FROM " + table + " EXCEPT SELECT ID FROM SWEEPS", row -> row.getInt(1)));
        }
        return List.copyOf(surplus);
    }

    /** The names of the user's views and tables that would lose their rows if this sweep went. */
    public List<String> dependents(int id) {
        List<String> names = new ArrayList<>();
        boolean viewsAreSaved = database.tableNames().contains("EPISWEEP_SAVED_VIEWS");
        for (String table : tables(id)) {
            names.addAll(database.texts(VIEWS_OF_TABLE, table));
            if (viewsAreSaved) {
                names.addAll(database.texts(SAVED_VIEWS_OF_TABLE, table));
            }
            keysTo(table).forEach(key -> names.add(key.table));
        }
        for (ForeignKey key : keysTo("SWEEPS")) {
            String referring = "SELECT 1 FROM " + SqlNames.quoted(key.schema) + "." + SqlNames.quoted(key.table)
                    + " C JOIN SWEEPS S ON C." + SqlNames.quoted(key.column) + " = S."
                    + SqlNames.quoted(key.parentColumn) + " WHERE S.ID = ? LIMIT 1";
            database.texts(referring, id).forEach(found -> names.add(key.table));
        }
        return names.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    private List<ForeignKey> keysTo(String table) {
        return database.select(
                KEYS_TO_TABLE,
                row -> new ForeignKey(row.getString(1), row.getString(2), row.getString(3), row.getString(4)),
                table);
    }

    /** Removes a sweep that has no {@link #dependents}, or what is left of one. */
    public void remove(int id) {
        database.update("DELETE FROM SWEEPS WHERE ID = ?", id);
        tables(id).forEach(table -> database.execute("DROP TABLE IF EXISTS " + SqlNames.quoted(table) + " RESTRICT"));
        DETAILS.forEach(table -> database.update("DELETE FROM " + table + " WHERE SWEEP = ?", id));
    }

    private List<String> tables(int id) {
        return database
                .texts(
                        "SELECT NAME FROM SWEEP_TABLES WHERE SWEEP = ?1 UNION SELECT TABLE_NAME FROM SWEEP_COLUMNS WHERE SWEEP = ?1",
                        id)
                .stream()
                .map(name -> StoredTable.sqlName(name, id))
                .toList();
    }
}
