package episweep.output.store;

import episweep.output.store.h2.Database;
import episweep.output.store.h2.SqlNames;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The views that show the latest sweep's tables under plain names, such as {@code results}. Users build their own views
 * on them, and those must outlast every change of these.
 */
public final class LatestViews {
    /** How H2 writes {@code SELECT *} down: the table's name before each column. A user's own list lacks those. */
    private static final Pattern QUALIFIED_COLUMN =
            Pattern.compile("\\s*\"PUBLIC\"\\.\"\\w+\"\\.\"(?:[^\"]|\"\")*+\",?");

    private LatestViews() {}

    /** For each view that selects whole rows of one {@code NAME_ID}, and is itself called NAME, the name of that table. */
    public static Map<String, String> tablesShown(Database database) {
        Set<String> names = database.texts("SELECT NAME FROM SWEEP_TABLES").stream()
                .map(SqlNames::upper)
                .collect(Collectors.toSet());
        Map<String, String> shown = new HashMap<>();
        database.viewDefinitions().forEach((view, definition) -> {
            String bare = QUALIFIED_COLUMN.matcher(definition).replaceAll("");
            Matcher table = Pattern.compile("SELECT\\s+FROM \"PUBLIC\"\\.\"(" + Pattern.quote(view) + "_\\d+)\"")
                    .matcher(bare);
            if (names.contains(view) && table.matches()) {
                shown.put(view, table.group(1));
            }
        });
        return shown;
    }

    /** The tables of the latest sweep whose view is gone, or shows another sweep. */
    public static List<String> notShown(StoredSweep latest) {
        Map<String, String> shown = tablesShown(latest.database());
        List<String> existing = latest.database().tableNames();
        return latest.tableNames().stream()
                .filter(name -> {
                    String view = SqlNames.upper(name);
                    String table = StoredTable.sqlName(name, latest.id());
                    return !existing.contains(view)
                            || !shown.getOrDefault(view, table).equals(table);
                })
                .toList();
    }

    /** Points the views at this sweep's tables, and drops the views of tables that it lacks. */
    static void show(StoredSweep sweep) {
        Database database = sweep.database();
        Set<String> old = tablesShown(database).keySet();
        ViewRebuild rebuild = new ViewRebuild(database, old);
        List<String> usersOwn = database.tableNames().stream()
                .filter(name -> !old.contains(name))
                .toList();
        Map<String, String> views = new LinkedHashMap<>();
        for (StoredTable table : sweep.tables()) {
            String view = SqlNames.upper(table.table().name());
            if (usersOwn.contains(view) || rebuild.isUsersView(view)) {
                sweep.folder()
                        .warn("\"" + table.table().name()
                                + "\" in the database is your own table or view, and is left as it is; the rows of this sweep are in "
                                + table.label());
            } else {
                views.put(view, table.sqlName());
            }
        }
        rebuild.run(views, sweep.folder()::warn);
    }
}
