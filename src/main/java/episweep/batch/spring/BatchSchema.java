package episweep.batch.spring;

import episweep.input.text.Resource;
import episweep.output.store.h2.Database;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.batch.core.BatchStatus;

/**
 * Spring Batch's own tables. They are a log, and the checkpoints are elsewhere. So where a folder has the tables of
 * another Spring Batch, they are renamed and made anew, and every step resumes from its checkpoint.
 */
public final class BatchSchema {
    private static final String COLUMNS = """
            SELECT TABLE_NAME, CONCAT_WS(' ', COLUMN_NAME, DATA_TYPE, CHARACTER_MAXIMUM_LENGTH, IS_NULLABLE)
            FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = 'PUBLIC' AND TABLE_NAME LIKE 'BATCH%'""";
    private static final String SEQUENCES =
            "SELECT SEQUENCE_NAME FROM INFORMATION_SCHEMA.SEQUENCES WHERE SEQUENCE_SCHEMA = 'PUBLIC'";

    private BatchSchema() {}

    /** The SQL that makes them. */
    public static String script() {
        return Resource.text(BatchStatus.class, "schema-h2.sql");
    }

    /** Gives a database the tables of this Spring Batch, unless it has them. After a kill it can be done again. */
    public static void upgrade(Database database) {
        Map<String, Set<String>> tables;
        List<String> sequences;
        try (Database model = Database.inMemory()) {
            model.execute(script());
            tables = columns(model);
            sequences = model.texts(SEQUENCES);
        }
        if (columns(database).entrySet().containsAll(tables.entrySet())
                && database.texts(SEQUENCES).containsAll(sequences)) {
            return;
        }
        List<String> names = database.tableNames();
        for (String table : tables.keySet()) {
            int copy = 1;
            while (names.contains(table + "_OLD" + copy)) {
                copy++;
            }
            database.execute("ALTER TABLE IF EXISTS " + table + " RENAME TO " + table + "_OLD" + copy);
        }
        sequences.forEach(sequence -> database.execute("DROP SEQUENCE IF EXISTS " + sequence));
        // The renamed tables keep the names of their constraints, so the new ones go without.
        database.execute(script().replaceAll("(?i)\\bconstraint\\s+\\w+", ""));
    }

    private static Map<String, Set<String>> columns(Database database) {
        return database.select(COLUMNS, row -> Map.entry(row.getString(1), row.getString(2))).stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toSet())));
    }
}
