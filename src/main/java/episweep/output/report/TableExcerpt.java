package episweep.output.report;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Some columns of a stored table at some of its rows, held in memory and found by name. */
final class TableExcerpt {
    /** The database decodes a page of about this many rows at once, so skipping fewer saves nothing. */
    private static final int ROWS_IN_A_PAGE = 32;

    private static final int CELLS_AT_ONCE = 100_000;

    final List<Column> columns;

    private final long[] rows;
    private final Map<String, double[]> numbers = new HashMap<>();
    private final Map<String, String[]> texts = new HashMap<>();

    /** Reads {@code count} rows in a run from {@code first} on. */
    TableExcerpt(StoredRows table, List<String> names, long first, long count) {
        this(table, names, LongStream.range(first, first + count).toArray());
    }

    /** Reads these rows, which must ascend. */
    TableExcerpt(StoredRows table, List<String> names, long[] rows) {
        this.rows = rows;
        columns = names.stream()
                .map(table.table()::indexOf)
                .map(table.table().columns()::get)
                .toList();
        int end = 0;
        for (int first = 0; first < rows.length; first = end) {
            end = first + 1;
            while (end < rows.length
                    && rows[end] - rows[end - 1] <= ROWS_IN_A_PAGE
                    && (rows[end] - rows[first]) * names.size() < CELLS_AT_ONCE) {
                end++;
            }
            copy(table.read(names, rows[first], (int) (rows[end - 1] - rows[first] + 1)), first, end);
        }
    }

    /** The names of a table's columns from one of them to the last. */
    static List<String> columnsFrom(String first, StoredRows table) {
        return table.table().columns().stream()
                .map(Column::name)
                .dropWhile(name -> !name.equals(first))
                .toList();
    }

    private void copy(Rows span, int first, int end) {
        for (int c = 0; c < columns.size(); c++) {
            Column column = columns.get(c);
            if (holdsNumbers(column)) {
                double[] cells = numbers.computeIfAbsent(column.name(), name -> new double[size()]);
                for (int k = first; k < end; k++) {
                    cells[k] = span.number((int) (rows[k] - rows[first]), c);
                }
            } else {
                String[] cells = texts.computeIfAbsent(column.name(), name -> new String[size()]);
                for (int k = first; k < end; k++) {
                    int row = (int) (rows[k] - rows[first]);
                    cells[k] = column.type() == Column.Type.TEXT ? span.text(row, c) : flag(span.number(row, c));
                }
            }
        }
    }

    private static String flag(double value) {
        return Double.isNaN(value) ? "" : Boolean.toString(value != 0);
    }

    /** Whether a column is read by {@link #numbers}. Texts and flags are read by {@link #texts}. */
    static boolean holdsNumbers(Column column) {
        return column.type() == Column.Type.NUMBER || column.type() == Column.Type.COUNT;
    }

    int size() {
        return rows.length;
    }

    /** Which row of the table the excerpt's row {@code k} is. */
    long row(int k) {
        return rows[k];
    }

    /** NaN throughout if there is no such column. The array is not to be changed. */
    double[] numbers(String name) {
        return numbers.computeIfAbsent(
                name,
                absent -> DoubleStream.generate(() -> Double.NaN).limit(size()).toArray());
    }

    /** Empty throughout if there is no such column. */
    List<String> texts(String name) {
        String[] cells = texts.get(name);
        return cells == null ? Collections.nCopies(size(), "") : Arrays.asList(cells);
    }
}
