package episweep.output.store;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/** One table of one sweep, as of its last checkpoint. In SQL it is {@code NAME_ID}, such as {@code RESULTS_2}. */
public final class StoredTable implements StoredRows {
    public static final String RESULTS = "results";

    private final Database database;
    private final int sweep;
    private final Table table;
    private final long firstKey;
    private final RowTree tree;
    private Checkpoint checkpoint;

    /**
     * How far the table and its CSV file have got. It is stored in the same transaction as the rows.
     *
     * @param items how many of the stage's items, such as runs or grid lines, these rows come from
     */
    record Checkpoint(long items, long rows, long csvBytes, long csvCrc) {}

    /** Opens a table that {@link #create} has made. The key of a row of the results is its run number. */
    StoredTable(Database database, int sweep, String name, long firstRun) {
        this.database = database;
        this.sweep = sweep;
        table = new Table(
                name,
                database.select(
                        "SELECT NAME, TYPE, MEANING FROM SWEEP_COLUMNS WHERE SWEEP = ? AND TABLE_NAME = ?"
                                + " ORDER BY POSITION",
                        row -> new Column(row.getString(1), Column.Type.valueOf(row.getString(2)), row.getString(3)),
                        sweep,
                        name));
        checkpoint = database.select(
                        "SELECT ITEMS_DONE, ROW_COUNT, CSV_BYTES, CSV_CRC32C FROM SWEEP_TABLES"
                                + " WHERE SWEEP = ? AND NAME = ?",
                        row -> new Checkpoint(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)),
                        sweep,
                        name)
                .get(0);
        firstKey = name.equals(RESULTS) ? firstRun : 1;
        tree = new RowTree(database, name + "_" + sweep);
    }

    /** H2 commits each DDL statement by itself, so the table is listed last, and a half-made one is made again. */
    static void create(Database database, int sweep, Table table) {
        List<String> names = SqlNames.of(table.columns());
        StringJoiner columns = new StringJoiner(", ");
        database.update("DELETE FROM SWEEP_COLUMNS WHERE SWEEP = ? AND TABLE_NAME = ?", sweep, table.name());
        for (int c = 0; c < names.size(); c++) {
            String key = c == 0 && table.name().equals(RESULTS) ? " PRIMARY KEY" : "";
            columns.add(SqlNames.quoted(names.get(c)) + " "
                    + sqlType(table.columns().get(c)) + key);
        }
        database.update(
                "INSERT INTO SWEEP_COLUMNS SELECT ?, ?, POSITION, NAME, SQL_NAME, TYPE, MEANING"
                        + " FROM UNNEST(CAST(? AS VARCHAR ARRAY), CAST(? AS VARCHAR ARRAY), CAST(? AS VARCHAR ARRAY),"
                        + " CAST(? AS VARCHAR ARRAY)) WITH ORDINALITY AS C (NAME, SQL_NAME, TYPE, MEANING, POSITION)",
                sweep,
                table.name(),
                table.columns().stream().map(Column::name).toArray(String[]::new),
                names.toArray(String[]::new),
                table.columns().stream().map(column -> column.type().name()).toArray(String[]::new),
                table.columns().stream().map(Column::meaning).toArray(String[]::new));
        String name = sqlName(table.name(), sweep);
        database.execute("DROP TABLE IF EXISTS " + name);
        database.execute("CREATE TABLE " + name + " (" + columns + ")");
        byte[] header = Csv.header(table).getBytes(StandardCharsets.UTF_8);
        CRC32C crc = new CRC32C();
        crc.update(header);
        database.update(
                "INSERT INTO SWEEP_TABLES VALUES (?, ?, 0, 0, ?, ?)",
                sweep,
                table.name(),
                header.length,
                crc.getValue());
    }

    static String sqlName(String table, int sweep) {
        return SqlNames.quoted(SqlNames.upper(table) + "_" + sweep);
    }

    private static String sqlType(Column column) {
        return switch (column.type()) {
            case COUNT -> "BIGINT";
            case NUMBER -> "DOUBLE PRECISION";
            case FLAG -> "BOOLEAN";
            case TEXT -> "VARCHAR";
        };
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    public long size() {
        return checkpoint.rows();
    }

    @Override
    public Rows read(List<String> columns, long first, int count) {
        int[] positions = columns.stream().mapToInt(this::position).toArray();
        List<Column> chosen = columns.stream()
                .map(name -> table.columns().get(position(name)))
                .toList();
        return read(new Table(table.name(), chosen), positions, first, count);
    }

    /** Whole rows. */
    public Rows read(long first, int count) {
        return read(table, IntStream.range(0, table.columns().size()).toArray(), first, count);
    }

    private Rows read(Table shape, int[] positions, long first, int count) {
        Objects.checkFromIndexSize(first, count, size());
        Rows rows = new Rows(shape, count);
        tree.read(firstKey + first, positions, rows);
        return rows;
    }

    private int position(String column) {
        int position = table.indexOf(column);
        if (position < 0) {
            throw new IllegalArgumentException(table.name() + " has no column " + column);
        }
        return position;
    }

    public String fileName() {
        return table.name() + ".csv";
    }

    Checkpoint checkpoint() {
        return checkpoint;
    }

    StorageException damaged(String sign) {
        return StorageException.damaged(database.file(), sign, null);
    }

    /** Adds rows and the checkpoint after them, in the connection's transaction. */
    void add(List<EncodedRows> blocks, long items, long csvBytes, long csvCrc) {
        long rows = size();
        for (EncodedRows block : blocks) {
            tree.add(firstKey + rows, block.values);
            rows += block.values.length;
        }
        checkpoint = new Checkpoint(items, rows, csvBytes, csvCrc);
        database.update(
                "UPDATE SWEEP_TABLES SET ITEMS_DONE = ?, ROW_COUNT = ?, CSV_BYTES = ?, CSV_CRC32C = ?"
                        + " WHERE SWEEP = ? AND NAME = ?",
                items,
                rows,
                csvBytes,
                csvCrc,
                sweep,
                table.name());
    }
}
