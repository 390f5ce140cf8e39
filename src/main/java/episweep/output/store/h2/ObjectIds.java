package episweep.output.store.h2;

import java.util.List;
import java.util.Set;

/**
 * Keeps the internal ids of views above those of the tables that they read.
 *
 * <p>H2 loads tables and views in the order of these ids, and silently skips a view that counts the rows of another which
 * cannot be compiled yet. A new object gets the lowest free id, such as that of a dropped table. So the free ids below
 * the views are given to constants that mean nothing.
 */
public final class ObjectIds {
    private static final String FILLER = "EPISWEEP_FILLER_";
    private static final String ID_OF_TABLE = "DB_OBJECT_ID('TABLE', TABLE_SCHEMA, TABLE_NAME)";

    /** The SQL for a table's name as H2 writes it in a view. */
    public static final String QUALIFIED_NAME = "QUOTE_IDENT(TABLE_SCHEMA) || '.' || QUOTE_IDENT(TABLE_NAME)";

    private ObjectIds() {}

    /** Makes the next objects come after every table that this SQL names. */
    public static void fillUpToTablesIn(Database database, String sql) {
        fill(database, "TABLES WHERE LOCATE(" + QUALIFIED_NAME + ", ?) > 0", sql);
    }

    /** Makes the next objects come after every view. */
    public static void fillUpToViews(Database database) {
        fill(database, "VIEWS");
    }

    private static void fill(Database database, String objects, Object... values) {
        int highest = database.number("SELECT MAX(" + ID_OF_TABLE + ") FROM INFORMATION_SCHEMA." + objects, values);
        Set<String> taken = Set.copyOf(fillers(database));
        for (int k = 0; ; k++) {
            if (!taken.contains(FILLER + k)) {
                database.execute("CREATE CONSTANT " + FILLER + k + " VALUE 0");
                if (database.number("SELECT DB_OBJECT_ID('CONSTANT', 'PUBLIC', ?)", FILLER + k) > highest) {
                    database.execute("DROP CONSTANT " + FILLER + k);
                    return;
                }
            }
        }
    }

    /** Frees the ids for the tables of a new sweep, so that the constants do not pile up. */
    public static void release(Database database) {
        fillers(database).forEach(filler -> database.execute("DROP CONSTANT " + SqlNames.quoted(filler)));
    }

    private static List<String> fillers(Database database) {
        return database.texts(
                "SELECT CONSTANT_NAME FROM INFORMATION_SCHEMA.CONSTANTS WHERE CONSTANT_SCHEMA = 'PUBLIC' AND LOCATE(?, CONSTANT_NAME) = 1",
                FILLER);
    }
}
