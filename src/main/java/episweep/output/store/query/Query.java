package episweep.output.store.query;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import episweep.output.csv.Csv;
import episweep.output.store.Catalog;
import episweep.output.store.LatestViews;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.h2.Database;
import episweep.output.store.h2.H2Faults;
import episweep.output.store.h2.SqlNames;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.h2.api.ErrorCode;
import org.h2.jdbc.JdbcException;

/**
 * A user's SELECT on a folder's database, as CSV. It can change neither the database nor any other file.
 *
 * <p>On a read-only database H2 holds every result in memory, that of each view included. Two things keep a large sweep
 * out of memory all the same. A view such as {@code results} is replaced by the table that it shows. And a query of one
 * table is streamed with H2's lazy execution, which no other query gets: it gives wrong rows when a view is read twice
 * at once, and repeats a subquery for each row.
 */
public final class Query {
    private static final String SETTINGS = ";NON_KEYWORDS=DAY,HOUR,KEY,MINUTE,MONTH,SECOND,USER,VALUE,YEAR";
    private static final String LAZY = ";LAZY_QUERY_EXECUTION=TRUE";
    private static final String ANY_CASE = ";DATABASE_TO_UPPER=FALSE;CASE_INSENSITIVE_IDENTIFIERS=TRUE";

    /** The name in the CSV files for each name in SQL. */
    private final Map<String, String> spellings = new HashMap<>();

    private final boolean anyCase;
    private final boolean anyFinished;

    /** The query with tables in place of the latest sweep's views. */
    private final String onTables;

    private final boolean streamed;

    private Query(Catalog catalog, String sql) {
        catalog.database()
                .select(
                        "SELECT SQL_NAME, NAME FROM SWEEP_COLUMNS"
                                + " ORDER BY SWEEP = (SELECT LATEST_SWEEP FROM EPISWEEP), SWEEP",
                        row -> Map.entry(row.getString(1), row.getString(2)))
                .forEach(name -> spellings.put(name.getKey(), name.getValue()));
        // Names that differ only in case need SQL's own rules: unquoted is upper case, and quoted is exact.
        anyCase = spellings.keySet().stream().allMatch(name -> name.equals(SqlNames.upper(name)));
        anyFinished = catalog.latest().isPresent();
        SqlText text = SqlText.of(sql);
        streamed = readsOneTable(text, catalog.database().viewDefinitions());
        for (Map.Entry<String, String> view :
                LatestViews.tablesShown(catalog.database()).entrySet()) {
            SqlText renamed = text.renamed(view.getKey(), view.getValue(), anyCase);
            if (!renamed.equals(text) && canReplace(catalog.database(), view.getKey(), view.getValue())) {
                text = renamed;
            }
        }
        onTables = text.toString();
    }

    /** Whether the query reads a single table once, directly or through views that each do so. */
    private static boolean readsOneTable(SqlText query, Map<String, String> views) {
        Map<String, String> others = new HashMap<>(views);
        return query.onlyTable()
                .filter(table -> views.keySet().stream()
                        .filter(table::equalsIgnoreCase)
                        .allMatch(
                                view -> readsOneTable(SqlText.of(Objects.requireNonNull(others.remove(view))), others)))
                .isPresent();
    }

    /** Whether the view has exactly the table's columns, and no column anywhere has the name of either. */
    private static boolean canReplace(Database database, String view, String table) {
        String columns = "SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS WHERE ";
        String ofTable = columns + "TABLE_SCHEMA = 'PUBLIC' AND TABLE_NAME = ? ORDER BY ORDINAL_POSITION";
        return database.texts(ofTable, view).equals(database.texts(ofTable, table))
                && database.texts(columns + "UPPER(COLUMN_NAME) IN (?, ?)", view, table)
                        .isEmpty();
    }

    public static void run(OutputFolder folder, String sql, Appendable out) throws IOException {
        Query query;
        try (Catalog catalog = Catalog.forReading(folder)) {
            query = new Query(catalog, sql);
        }
        String settings = SETTINGS + (query.anyCase ? ANY_CASE : "") + (query.streamed ? LAZY : "");
        try (Database guest = Database.forGuest(folder.database(), settings)) {
            // The headings and most faults are those of the query as it was typed.
            try (PreparedStatement typed = guest.connection().prepareStatement(sql);
                    PreparedStatement statement = guest.connection().prepareStatement(query.onTables);
                    ResultSet rows = statement.executeQuery()) {
                query.print(Objects.requireNonNullElse(typed.getMetaData(), rows.getMetaData()), rows, out);
            } catch (SQLException fault) {
                throw H2Faults.explain(guest.file(), fault).orElseGet(() -> query.refusal(fault));
            }
        }
    }

    private void print(ResultSetMetaData columns, ResultSet rows, Appendable out) throws SQLException, IOException {
        List<String> cells = new ArrayList<>();
        boolean[] inexact = new boolean[columns.getColumnCount()];
        for (int c = 1; c <= inexact.length; c++) {
            cells.add(heading(columns, c));
            inexact[c - 1] = columns.getColumnTypeName(c).equals("DECFLOAT");
        }
        // A lazy query finds some of its faults only at the first row, and they should not follow a header.
        boolean more = rows.next();
        out.append(Csv.line(cells));
        for (; more; more = rows.next()) {
            for (int c = 1; c <= inexact.length; c++) {
                cells.set(c - 1, cell(rows, c, inexact[c - 1]));
            }
            out.append(Csv.line(cells));
        }
    }

    private String heading(ResultSetMetaData columns, int c) throws SQLException {
        String label = columns.getColumnLabel(c);
        if (columns.getTableName(c).isEmpty() || !label.equalsIgnoreCase(columns.getColumnName(c))) {
            return spellings.getOrDefault(
                    label, anyCase && !label.equals(SqlNames.upper(label)) ? label : label.toLowerCase(Locale.ROOT));
        }
        return spellings.getOrDefault(anyCase ? SqlNames.upper(label) : label, label.toLowerCase(Locale.ROOT));
    }

    /** H2 sums and averages doubles as decimals of many digits, which would claim more precision than there is. */
    private static String cell(ResultSet rows, int c, boolean inexact) throws SQLException {
        Object value = rows.getString(c) == null ? "" : inexact ? (Object) rows.getDouble(c) : rows.getObject(c);
        if (value instanceof Double number) {
            return Numbers.exact(number);
        } else if (value instanceof BigDecimal number) {
            return number.toPlainString();
        } else if (value instanceof Boolean || value instanceof Long || value instanceof String) {
            return value.toString();
        }
        return rows.getString(c);
    }

    private InputException refusal(SQLException fault) {
        Location where = Location.of("query");
        String cause = fault instanceof JdbcException h2 ? h2.getOriginalMessage() : fault.toString();
        return switch (fault.getErrorCode()) {
            case ErrorCode.METHOD_ONLY_ALLOWED_FOR_QUERY,
                    ErrorCode.ADMIN_RIGHTS_REQUIRED,
                    ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1,
                    ErrorCode.DATABASE_IS_READ_ONLY ->
                new InputException(where, "a query can only read the database", "write one SELECT statement");
            case ErrorCode.TABLE_OR_VIEW_NOT_FOUND_1, ErrorCode.TABLE_OR_VIEW_NOT_FOUND_WITH_CANDIDATES_2 ->
                new InputException(
                        where,
                        cause,
                        anyFinished
                                ? "\"select sweep, name from sweep_tables\" lists the tables"
                                : "no sweep has finished here; the rows so far are in results_1");
            case ErrorCode.VIEW_IS_INVALID_2 ->
                new InputException(
                        where,
                        cause.lines().findFirst().orElse(cause).replace("; SQL statement:", ""),
                        "the view is kept, and answers again once the latest sweep has its tables and columns");
            case ErrorCode.COLUMN_NOT_FOUND_1 ->
                new InputException(where, cause, "\"select name, sql_name from sweep_columns\" lists the columns");
            default -> new InputException(where, cause, "");
        };
    }
}
