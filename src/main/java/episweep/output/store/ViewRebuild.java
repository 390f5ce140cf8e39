package episweep.output.store;

import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Database;
import episweep.output.store.h2.ObjectIds;
import episweep.output.store.h2.SqlNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Drops every view of a database and makes it again, after some new ones.
 *
 * <p>Merely replacing a view would lose others, for the reason given in {@link ObjectIds}. So each view is made after all
 * that it reads. One that cannot be compiled at all, because a column is gone, is made before the others of that kind
 * which it reads, and H2 then keeps it.
 *
 * <p>The statements wait in the table {@code episweep_saved_views} meanwhile, so a kill loses none.
 */
final class ViewRebuild {
    private static final String FORCED = "CREATE FORCE VIEW ";

    /** Each view's name with the statement that makes it, and with each one that makes what is dropped along with it. */
    private static final String STATEMENTS = """
            WITH S (TABLE_SCHEMA, TABLE_NAME, STATEMENT) AS (
                SELECT TABLE_SCHEMA, TABLE_NAME, DB_OBJECT_SQL('TABLE', TABLE_SCHEMA, TABLE_NAME) FROM INFORMATION_SCHEMA.VIEWS
                UNION SELECT TABLE_SCHEMA, TABLE_NAME, 'GRANT ' || RIGHTS || ' ON ' || %1$s || ' TO ' || QUOTE_IDENT(GRANTEE)
                    FROM INFORMATION_SCHEMA.RIGHTS
                UNION SELECT SYNONYM_FOR_SCHEMA, SYNONYM_FOR, DB_OBJECT_SQL('SYNONYM', SYNONYM_SCHEMA, SYNONYM_NAME)
                    FROM INFORMATION_SCHEMA.SYNONYMS
                UNION SELECT EVENT_OBJECT_SCHEMA, EVENT_OBJECT_TABLE, DB_OBJECT_SQL('TRIGGER', TRIGGER_SCHEMA, TRIGGER_NAME)
                    FROM INFORMATION_SCHEMA.TRIGGERS)
            SELECT %1$s, STATEMENT FROM S WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'
                AND (TABLE_SCHEMA, TABLE_NAME) IN (SELECT TABLE_SCHEMA, TABLE_NAME FROM INFORMATION_SCHEMA.VIEWS)""".formatted(ObjectIds.QUALIFIED_NAME);

    private final Database database;
    private final Set<String> existing = new HashSet<>();

    /** What makes each of the user's views, by its name. */
    private final Map<String, String> definitions = new TreeMap<>();

    /** The grants, synonyms and triggers of each view. */
    private final List<Statement> attachments = new ArrayList<>();

    private record Statement(String view, String sql) {}

    /** Saves the statements of all views. Of those that are {@code replaced}, only the attachments are kept. */
    ViewRebuild(Database database, Set<String> replaced) {
        this.database = database;
        List<String> replacedNames =
                replaced.stream().map(ViewRebuild::qualified).toList();
        // A new folder has no view, and is spared the large query.
        boolean any = !database.texts(
                        "SELECT 1 FROM INFORMATION_SCHEMA.VIEWS WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'")
                .isEmpty();
        for (Statement found : any ? statements(STATEMENTS) : List.<Statement>of()) {
            existing.add(found.view);
            if (!(replacedNames.contains(found.view) && found.sql.startsWith(FORCED))) {
                database.update("INSERT INTO EPISWEEP_SAVED_VIEWS VALUES (?, ?)", found.view, found.sql);
            }
        }
        // A rebuild that was killed has left its rows here, before the newer ones.
        for (Statement saved : statements("SELECT * FROM EPISWEEP_SAVED_VIEWS ORDER BY _ROWID_")) {
            if (saved.sql.startsWith(FORCED)) {
                definitions.put(saved.view, saved.sql);
            } else if (!attachments.contains(saved)) {
                attachments.add(saved);
            }
        }
    }

    private List<Statement> statements(String query) {
        return database.select(query, row -> new Statement(row.getString(1), row.getString(2)));
    }

    private static String qualified(String name) {
        return "\"PUBLIC\"." + SqlNames.quoted(name);
    }

    boolean isUsersView(String name) {
        return definitions.containsKey(qualified(name));
    }

    /** Drops all views, makes one for each entry's table under the entry's key, and then makes the user's again. */
    void run(Map<String, String> newViews, Consumer<String> warnings) {
        existing.forEach(view -> database.execute("DROP VIEW IF EXISTS " + view + " CASCADE"));
        List<String> newSources =
                newViews.values().stream().map(ViewRebuild::qualified).toList();
        ObjectIds.fillUpToTablesIn(database, String.join(" ", newSources) + String.join(" ", definitions.values()));
        Set<String> made = new HashSet<>(definitions.keySet());
        newViews.forEach((view, table) -> {
            database.execute("CREATE VIEW " + qualified(view) + " AS SELECT * FROM " + qualified(table));
            made.add(qualified(view));
        });
        Set<String> ordered = new LinkedHashSet<>();
        Set<String> seen = new HashSet<>();
        definitions.keySet().forEach(view -> addAfterItsSources(view, seen, ordered));
        Deque<String> uncompilable = new ArrayDeque<>();
        for (String view : ordered) {
            String sql = Objects.requireNonNull(definitions.get(view));
            refusal("CREATE VIEW " + sql.substring(FORCED.length())).ifPresent(reason -> uncompilable.push(sql));
        }
        List<String> rest = new ArrayList<>(uncompilable);
        attachments.stream().filter(saved -> made.contains(saved.view)).forEach(saved -> rest.add(saved.sql));
        for (String sql : rest) {
            // A statement may have waited so long that, say, the user whom it grants a right is gone.
            refusal(sql)
                    .ifPresent(reason ->
                            warnings.accept("H2 no longer accepts this statement of yours (" + reason + "): " + sql));
        }
        // The attachments of a view that this sweep lacks wait here until it is back.
        made.forEach(view -> database.update("DELETE FROM EPISWEEP_SAVED_VIEWS WHERE VIEW_NAME = ?", view));
    }

    /** Executes a statement, and returns H2's reason if it refuses it. A fault of the disk is thrown. */
    private Optional<String> refusal(String sql) {
        try {
            database.execute(sql);
            return Optional.empty();
        } catch (StorageException.Damaged refused) {
            return Optional.of(refused.sign());
        }
    }

    private void addAfterItsSources(String view, Set<String> seen, Set<String> ordered) {
        if (seen.add(view)) {
            String sql = Objects.requireNonNull(definitions.get(view));
            definitions.keySet().stream()
                    .filter(sql::contains)
                    .forEach(source -> addAfterItsSources(source, seen, ordered));
            ordered.add(view);
        }
    }
}
