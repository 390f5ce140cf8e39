package episweep.output.store;

import episweep.output.csv.Csv;
import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Database;
import episweep.output.store.h2.SqlNames;
import episweep.output.store.h2.SqlTable;
import episweep.sweep.RunCounts;
import episweep.sweep.table.Column;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One table of one sweep, as of its last checkpoint. In SQL it is {@code NAME_ID}, such as {@code RESULTS_2}. */
public final class StoredTable implements StoredRows {
    /** Bounds the memory of a pass over the whole table. */
    private static final int CELLS_AT_ONCE = 1 << 16;

    private final StoredSweep sweep;
    private final Table table;
    private final SqlTable sql;

    /** The key of a row of the results is its run's number; the other tables count their rows from 1. */
    private final long firstKey;

    private Checkpoint checkpoint;

    /**
     * How far the table and its CSV file have got. It is stored in the same transaction as the rows.
     *
     * @param items how many of the stage's items, such as runs or grid lines, these rows come from
     */
    record Checkpoint(long items, long rows, Checksum csv) {}

    /** Opens a table that {@link #create} has made. */
    StoredTable(StoredSweep sweep, String name) {
        this.sweep = sweep;
        Database database = sweep.database();
        String ofColumns = " FROM SWEEP_COLUMNS WHERE SWEEP = ? AND TABLE_NAME = ? ORDER BY POSITION";
        table = new Table(
                name,
                database.select(
                        "SELECT NAME, TYPE, MEANING" + ofColumns,
                        row -> new Column(row.getString(1), type(row.getString(2)), row.getString(3)),
                        sweep.id(),
                        name));
        sql = new SqlTable(
                database, sqlName(name, sweep.id()), database.texts("SELECT SQL_NAME" + ofColumns, sweep.id(), name));
        if (table.columns().isEmpty()) {
            throw damaged("the columns of " + label() + " are missing from sweep_columns");
        }
        checkpoint = database.select(
                        "SELECT ITEMS_DONE, ROW_COUNT, CSV_BYTES, CSV_CRC32C FROM SWEEP_TABLES"
                                + " WHERE SWEEP = ? AND NAME = ?",
                        row -> new Checkpoint(
                                row.getLong(1), row.getLong(2), new Checksum(row.getLong(3), row.getLong(4))),
                        sweep.id(),
                        name)
                .get(0);
        firstKey = 1 + (name.equals(Table.RESULTS) ? sweep.status().runsHere().first() : 0);
    }

    private Column.Type type(String name) {
        try {
            return Column.Type.valueOf(name);
        } catch (IllegalArgumentException unknown) {
            throw damaged("sweep_columns has the unknown type " + name);
        }
    }

    /**
     * H2 commits each DDL statement by itself. So the columns are listed first, which marks the table as episweep's, and
     * the checkpoint last, without which a half-made table is made again.
     */
    static StoredTable create(StoredSweep sweep, Table table) {
        Database database = sweep.database();
        List<String> names = SqlNames.of(table.columns());
        String listed = " FROM SWEEP_COLUMNS WHERE SWEEP = ? AND TABLE_NAME = ?";
        if (!database.texts("SELECT NAME" + listed, sweep.id(), table.name()).isEmpty()) {
            database.execute("DROP TABLE IF EXISTS " + SqlNames.quoted(sqlName(table.name(), sweep.id())));
            database.update("DELETE" + listed, sweep.id(), table.name());
        } else if (database.tableNames().contains(sqlName(table.name(), sweep.id()))) {
            throw new StorageException(
                    database.file(),
                    "this sweep needs the name " + label(table.name(), sweep.id())
                            + ", and a table or view of yours has it",
                    "rename yours, then run the same command again: it resumes",
                    null);
        }
        database.update(
                "INSERT INTO SWEEP_COLUMNS SELECT ?, ?, POSITION, NAME, SQL_NAME, TYPE, MEANING"
                        + " FROM UNNEST(CAST(? AS VARCHAR ARRAY), CAST(? AS VARCHAR ARRAY), CAST(? AS VARCHAR ARRAY),"
                        + " CAST(? AS VARCHAR ARRAY)) WITH ORDINALITY AS C (NAME, SQL_NAME, TYPE, MEANING, POSITION)",
                sweep.id(),
                table.name(),
                table.columns().stream().map(Column::name).toArray(String[]::new),
                names.toArray(String[]::new),
                table.columns().stream().map(column -> column.type().name()).toArray(String[]::new),
                table.columns().stream().map(Column::meaning).toArray(String[]::new));
        new SqlTable(database, sqlName(table.name(), sweep.id()), names).create(table);
        byte[] header = header(table);
        Checksum.Running empty = new Checksum.Running();
        empty.add(header, header.length);
        database.update(
                "INSERT INTO SWEEP_TABLES VALUES (?, ?, 0, 0, ?, ?)",
                sweep.id(),
                table.name(),
                header.length,
                empty.value().crc());
        return new StoredTable(sweep, table.name());
    }

    static String sqlName(String table, int sweep) {
        return SqlNames.upper(table) + "_" + sweep;
    }

    String sqlName() {
        return sql.name();
    }

    /** The table's name in SQL, as the manual and messages write it. */
    static String label(String table, int sweep) {
        return table + "_" + sweep;
    }

    public String label() {
        return label(table.name(), sweep.id());
    }

    private static byte[] header(Table table) {
        return Csv.header(table).getBytes(StandardCharsets.UTF_8);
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
        Rows rows = new Rows(
                new Table(
                        table.name(),
                        Arrays.stream(positions).mapToObj(table.columns()::get).toList()),
                0);
        read(new Range(first, first + count), positions, rows);
        return rows;
    }

    /** Appends whole rows, counted from 0. */
    public void read(Range rows, Rows into) {
        read(rows, IntStream.range(0, table.columns().size()).toArray(), into);
    }

    private void read(Range rows, int[] positions, Rows into) {
        Objects.checkFromToIndex(rows.first(), rows.end(), size());
        sql.read(new Range(firstKey + rows.first(), firstKey + rows.end()), positions, into);
    }

    private int position(String column) {
        int position = table.indexOf(column);
        if (position < 0) {
            throw new IllegalArgumentException(table.name() + " has no column " + column);
        }
        return position;
    }

    /** Refuses the table if it lacks rows, or is to be complete and has more than were stored. */
    void requireRowCount(boolean complete) {
        long rows = sql.count();
        if (rows < size() || (complete && rows > size())) {
            throw damaged(label() + " has " + rows + " rows, and " + size() + " were stored");
        }
    }

    /**
     * Hands over the table as CSV text, piece by piece, and then refuses it if that is not the text that was stored.
     *
     * @return the counts of the runs among its rows
     */
    RunCounts export(Consumer<byte[]> out, BooleanSupplier cancelled) {
        RunCounts counts = RunCounts.NONE;
        Checksum.Running checksum = new Checksum.Running();
        Consumer<byte[]> both = out.andThen(text -> checksum.add(text, text.length));
        both.accept(header(table));
        int step = 1 + CELLS_AT_ONCE / table.columns().size();
        for (Range rest = new Range(0, size()); !rest.isEmpty(); rest = rest.skip(step)) {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException();
            }
            Rows rows = new Rows(table, 0);
            read(rest.take(step), rows);
            both.accept(Csv.lines(rows));
            counts = counts.plus(RunCounts.of(rows));
        }
        if (!checksum.value().equals(checkpoint.csv())) {
            throw damaged("the rows of " + label() + " are no longer those that were stored");
        }
        return counts;
    }

    private StorageException damaged(String sign) {
        return StorageException.damaged(sweep.database().file(), sign, null);
    }

    static String fileName(String table) {
        return table + ".csv";
    }

    String fileName() {
        return fileName(table.name());
    }

    Checkpoint checkpoint() {
        return checkpoint;
    }

    /** Removes the rows that a write left which never reached its commit. */
    void returnToCheckpoint() {
        if (sql.count() > size()) {
            sql.removeFrom(firstKey + size());
        }
    }

    /** Adds rows and the checkpoint after them, in the connection's transaction. */
    void add(List<EncodedRows> blocks, long items, Checksum csv) {
        long rows = size();
        for (EncodedRows block : blocks) {
            sql.add(firstKey + rows, block.insertion);
            rows += block.size;
        }
        checkpoint = new Checkpoint(items, rows, csv);
        sql.database()
                .update(
                        "UPDATE SWEEP_TABLES SET ITEMS_DONE = ?, ROW_COUNT = ?, CSV_BYTES = ?, CSV_CRC32C = ?"
                                + " WHERE SWEEP = ? AND NAME = ?",
                        items,
                        rows,
                        csv.bytes(),
                        csv.crc(),
                        sweep.id(),
                        table.name());
    }
}
