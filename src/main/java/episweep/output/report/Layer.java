package episweep.output.report;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Some columns of the results at the cells of a lattice. */
final class Layer {
    /** The database decodes a page of about this many rows at once, so skipping fewer saves nothing. */
    private static final int ROWS_IN_A_PAGE = 32;

    private static final int CELLS_AT_ONCE = 100_000;
    private static final int MOST_TEXTS = 255;

    final Lattice lattice;
    private final long[] rows;
    private final Rows cells;

    Layer(StoredRows results, List<Column> columns, Lattice lattice) {
        this.lattice = lattice;
        rows = lattice.rows();
        cells = new Rows(new Table("layer", columns), rows.length);
        List<String> names = columns.stream().map(Column::name).toList();
        int first = 0;
        while (first < rows.length) {
            int end = first + 1;
            while (end < rows.length
                    && rows[end] - rows[end - 1] <= ROWS_IN_A_PAGE
                    && (rows[end] - rows[first]) * names.size() < CELLS_AT_ONCE) {
                end++;
            }
            copy(results.read(names, rows[first], (int) (rows[end - 1] - rows[first] + 1)), first, end);
            first = end;
        }
    }

    private void copy(Rows span, int first, int end) {
        for (int c = 0; c < span.table().columns().size(); c++) {
            boolean text = span.table().columns().get(c).type() == Column.Type.TEXT;
            for (int cell = first; cell < end; cell++) {
                int row = (int) (rows[cell] - rows[first]);
                if (text) {
                    cells.set(cell, c, span.text(row, c));
                } else {
                    cells.set(cell, c, span.number(row, c));
                }
            }
        }
    }

    /** What a cell with these columns takes in the file, where three bytes become four. */
    static double bytesEach(List<Column> columns) {
        return columns.stream()
                        .mapToInt(column -> column.type() == Column.Type.TEXT ? 1 : Integer.BYTES)
                        .sum()
                * 4.0
                / 3;
    }

    int size() {
        return rows.length;
    }

    /** A cell's row of the results. */
    long row(int cell) {
        return rows[cell];
    }

    /** NaN throughout if there is no such column. */
    double[] numbers(String name) {
        int column = cells.table().indexOf(name);
        return IntStream.range(0, size())
                .mapToDouble(cell -> column < 0 ? Double.NaN : cells.number(cell, column))
                .toArray();
    }

    /** Empty throughout if there is no such column. */
    List<String> texts(String name) {
        int column = cells.table().indexOf(name);
        return IntStream.range(0, size())
                .mapToObj(cell -> column < 0 ? "" : text(cell, column))
                .toList();
    }

    Json json(Lattice finest, Captions captions) {
        return Json.object()
                .put("kept", lattice.within(finest))
                .put("columns", Json.array(cells.table().columns().size(), c -> column(c, captions)))
                .end();
    }

    private Json column(int c, Captions captions) {
        Column column = cells.table().columns().get(c);
        Json.Fields fields = Json.object().put("name", column.name()).put("title", captions.ofResult(column));
        if (column.type() == Column.Type.NUMBER || column.type() == Column.Type.COUNT) {
            return fields.put("numbers", Json.packed(size(), cell -> cells.number(cell, c)))
                    .end();
        }
        Map<String, Integer> known = new LinkedHashMap<>();
        byte[] codes = new byte[size()];
        for (int cell = 0; cell < codes.length; cell++) {
            String text = text(cell, c);
            if (known.size() < MOST_TEXTS - 1 || text.isEmpty()) {
                known.putIfAbsent(text, known.size());
            }
            codes[cell] = known.getOrDefault(text, MOST_TEXTS).byteValue();
        }
        List<String> texts = new ArrayList<>(known.keySet());
        texts.replaceAll(Words::cut);
        return fields.put("texts", Json.texts(texts))
                .put("codes", Json.bytes(codes))
                .end();
    }

    /** Of a column of texts or of flags. */
    private String text(int cell, int column) {
        if (cells.table().columns().get(column).type() == Column.Type.TEXT) {
            return cells.text(cell, column);
        }
        double value = cells.number(cell, column);
        return Double.isNaN(value) ? "" : Boolean.toString(value != 0);
    }
}
