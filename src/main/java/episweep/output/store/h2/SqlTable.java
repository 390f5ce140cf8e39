package episweep.output.store.h2;

import episweep.output.store.folder.StorageException;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * An SQL table whose rows have consecutive keys, H2's {@code _ROWID_}. An empty cell is NULL.
 *
 * @param columns their names in SQL
 */
public record SqlTable(Database database, String name, List<String> columns) {
    /** Rows that are ready to be added to a table. Any thread may prepare them. */
    public interface Insertion {
        /** Adds them. They are saved with the connection's next commit, but a rollback may leave some of them. */
        void into(Connection connection, String table, long firstKey) throws SQLException;

        static Insertion of(Rows rows) {
            return H2Internals.usable()
                    ? H2Internals.insertion(rows)
                    : (connection, table, firstKey) -> insert(connection, table, firstKey, rows);
        }
    }

    /** Makes the table. The first column of the results, the run's number, is the key itself. */
    public void create(Table shape) {
        StringJoiner declared = new StringJoiner(", ", " (", ")");
        for (int c = 0; c < columns.size(); c++) {
            String type = switch (shape.columns().get(c).type()) {
                case COUNT -> " BIGINT";
                case NUMBER -> " DOUBLE PRECISION";
                case FLAG -> " BOOLEAN";
                case TEXT -> " VARCHAR";
            };
            boolean key = c == 0 && shape.name().equals(Table.RESULTS);
            declared.add(SqlNames.quoted(columns.get(c)) + type + (key ? " PRIMARY KEY" : ""));
        }

        database.execute("CREATE TABLE " + SqlNames.quoted(name) + declared);
    }

    public long count() {
        return database.select("SELECT COUNT(*) FROM " + SqlNames.quoted(name), row -> row.getLong(1))
                .get(0);
    }

    public void add(long firstKey, Insertion rows) {
        try {
            rows.into(database.connection(), name, firstKey);
        } catch (SQLException fault) {
            throw database.failure(fault);
        }
    }

    /** Removes the rows that have this key or a later one. */
    public void removeFrom(long key) {
        database.update("DELETE FROM " + SqlNames.quoted(name) + " WHERE _ROWID_ >= ?", key);
    }

    private static void insert(Connection connection, String table, long firstKey, Rows rows) throws SQLException {
        String names = SqlNames.of(rows.table().columns()).stream()
                .map(SqlNames::quoted)
                .collect(Collectors.joining(", "));
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO " + SqlNames.quoted(table)
                + " (_ROWID_, " + names + ") VALUES (?" + ", ?".repeat(rows.width()) + ")")) {
            for (int r = 0; r < rows.size(); r++) {
                insert.setLong(1, firstKey + r);
                for (int c = 0; c < rows.width(); c++) {
                    insert.setObject(
                            c + 2,
                            rows.isEmpty(r, c) ? null : rows.isText(c) ? rows.text(r, c) : (Object) rows.number(r, c));
                }
                insert.executeUpdate();
            }
        }
    }

    /** Appends the committed rows that have these keys, cut down to these columns. Threads may do so at once. */
    public void read(Range keys, int[] positions, Rows into) {
        String selected = Arrays.stream(positions)
                .mapToObj(position -> ", " + SqlNames.quoted(columns.get(position)))
                .collect(Collectors.joining());
        int before = into.size();
        database.scan(
                "SELECT _ROWID_" + selected + " FROM " + SqlNames.quoted(name)
                        + " WHERE _ROWID_ >= ? AND _ROWID_ < ? ORDER BY _ROWID_",
                row -> copy(row, into),
                keys.first(),
                keys.end());
        if (into.size() - before != keys.size()) {
            throw changed("are missing");
        }
    }

    private void copy(ResultSet row, Rows into) throws SQLException {
        int r = into.add();
        for (int c = 0; c < into.width(); c++) {
            if (into.isText(c)) {
                into.set(r, c, Objects.requireNonNullElse(row.getString(c + 2), ""));
            } else {
                double number = row.getDouble(c + 2);
                into.set(r, c, row.wasNull() ? Double.NaN : number);
            }
            // NaN, infinity and '' are never stored. They would be read as empty cells, and so pass the checksum.
            if (into.isEmpty(r, c) && !row.wasNull()) {
                throw changed("are no longer those that were stored");
            }
        }
    }

    private StorageException changed(String how) {
        return StorageException.damaged(database.file(), "rows of " + name.toLowerCase(Locale.ROOT) + " " + how, null);
    }
}
