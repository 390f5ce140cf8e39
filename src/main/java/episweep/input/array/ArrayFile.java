package episweep.input.array;

import episweep.input.csv.DataFile;
import episweep.input.csv.DataGrid;
import episweep.input.csv.DataTable;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads an array's values from a data file: a list, a matrix, or a column of a table in long form. */
public final class ArrayFile {
    public static final List<String> KEYS = List.of("file", "column", "where", "by", "default", "transpose");

    private final YamlNode.Fields fields;
    private final ArrayShape shape;
    private final DataFile file;
    private final boolean byOrder;
    private final boolean transposed;

    private ArrayFile(YamlNode.Fields fields, ArrayShape shape, Path base) {
        this.fields = fields;
        this.shape = shape;
        byOrder = fields.get("by").filter(YamlNode::isText).isPresent()
                && fields.prose("by").equals("order");
        transposed = fields.flag("transpose", false);
        if (transposed && shape.dimensions().size() != 2) {
            throw fields.required("transpose", "true").fault("only a matrix can be transposed", "");
        }
        file = DataFile.open(fields.required("file", "contacts.csv").phrase("\"file\""), base);
    }

    /** The value of each element. The file's path is taken from the folder {@code base}. */
    static double[] read(YamlNode.Fields fields, ArrayShape shape, Path base) {
        return new ArrayFile(fields, shape, base).values();
    }

    private double[] values() {
        boolean needsColumn = shape.dimensions().size() > 2
                || !shape.isArray()
                || fields.get("default").isPresent()
                || (fields.get("by").isPresent() && !byOrder);
        if (fields.get("column").isPresent() || needsColumn) {
            return inLongForm(fields.required("column", "the name of the column of values")
                    .phrase("\"column\""));
        }
        DataGrid grid = fields.get("where").isEmpty() ? DataGrid.of(file) : filteredGrid();
        return shape.dimensions().size() == 1 ? list(grid) : matrix(grid);
    }

    private DataGrid filteredGrid() {
        List<YamlNode.Entry> where = fields.entries("where");
        DataTable table = new DataTable(file, List.of(), where);
        if (table.header().size() <= where.size()) {
            throw fields.mapping().fault("the file has no column of values", "");
        }
        return table.without(
                where.stream().map(entry -> table.column(entry.key())).toList());
    }

    private double[] inLongForm(Phrase column) {
        List<Phrase> by = byOrder ? List.of() : fields.names("by");
        if (transposed || (byOrder && shape.dimensions().size() > 1)) {
            throw fields.required(transposed ? "transpose" : "by", "")
                    .fault(
                            "in long form, the columns of labels say which element a row is",
                            "name them in the order of the subscripts, as in by: [from, to]");
        }
        if (!by.isEmpty() && by.size() != shape.dimensions().size()) {
            throw by.get(0).fault("\"by\" needs a column for each subscript of " + shape.text(), "");
        }
        DataTable table = new DataTable(
                file, Stream.concat(Stream.of(column), by.stream()).toList(), fields.entries("where"));
        return new LongForm(table, table.column(column), shape, fields).values(by, byOrder);
    }

    private double[] list(DataGrid grid) {
        Dimension dimension = shape.dimensions().get(0);
        GridLayout layout = GridLayout.ofList(grid, dimension);
        List<Phrase> labels = layout.rowNames();
        for (int row = 0; row < layout.values().size(); row++) {
            List<Phrase> cells = layout.values().get(row);
            if (cells.isEmpty()) {
                throw labels.get(row).fault("this row has no value", "");
            }
            if (cells.size() > 1) {
                throw cells.get(1)
                        .fault("this row has more than a label and a value", "say which to read with column: NAME");
            }
        }
        List<Phrase> cells = layout.values().stream().map(row -> row.get(0)).toList();
        refuseSplitNumbers(grid, labels, cells, dimension);
        // Counting labels could be the levels of another numeric dimension, unless pandas or R show that they wrote
        // them.
        boolean counted =
                !dimension.isNumeric() || grid.rows().get(0).get(0).text().isEmpty();
        int[] levels = levels(labels, counted, dimension, cells, "values");
        double[] numbers = grid.numbers(cells, cell -> shape.name());
        double[] values = new double[numbers.length];
        IntStream.range(0, levels.length).forEach(row -> values[levels[row]] = numbers[row]);
        return values;
    }

    /** A single column of 1,5 and 2,25 reads as labels and values, which would be passed over if they were not matched. */
    private static void refuseSplitNumbers(DataGrid grid, List<Phrase> labels, List<Phrase> cells, Dimension levels) {
        if (grid.delimiter() == ','
                && grid.width() == 2
                && grid.rows().get(0).get(0).text().matches("[0-9]+")
                && Stream.concat(labels.stream(), cells.stream())
                        .allMatch(cell -> cell.text().matches("[0-9]+"))
                && new LabelMatcher(levels).matches(labels) < Math.min(labels.size(), levels.size() - 1)) {
            throw labels.get(0)
                    .fault(
                            "these rows may be labels and values, or numbers with a comma in them",
                            "give the file a header, and add column: NAME");
        }
    }

    private double[] matrix(DataGrid grid) {
        Dimension first = shape.dimensions().get(0);
        Dimension second = shape.dimensions().get(1);
        GridLayout asDeclared = GridLayout.ofMatrix(grid, first, second);
        boolean swapped = transposed || (!byOrder && showsOtherOrder(asDeclared, first, second));
        Dimension down = swapped ? second : first;
        Dimension across = swapped ? first : second;
        GridLayout layout = swapped ? GridLayout.ofMatrix(grid, down, across) : asDeclared;
        List<List<Phrase>> rows = layout.values();
        refuseRaggedRows(layout, across);
        List<Phrase> starts = rows.stream().map(row -> row.get(0)).toList();
        int[] columnLevels = levels(layout.header(), true, across, rows.get(0), "columns");
        int[] rowLevels = levels(layout.rowNames(), true, down, starts, "rows");
        if (down.equals(across) && !byOrder) {
            // Where only one side of a square matrix is labelled, the other is in the same order.
            boolean rowsNamed = areLevels(layout.rowNames(), down);
            boolean columnsNamed = areLevels(layout.header(), across);
            rowLevels = rowsNamed || !columnsNamed ? rowLevels : columnLevels;
            columnLevels = columnsNamed || !rowsNamed ? columnLevels : rowLevels;
            refuseHeaderAsValues(layout, across);
        }
        List<Phrase> cells = new ArrayList<>();
        rows.forEach(cells::addAll);
        int[] headings = columnLevels;
        double[] numbers = grid.numbers(cells, cell -> across.levels().get(headings[cell % headings.length]));
        double[] values = new double[numbers.length];
        for (int cell = 0; cell < numbers.length; cell++) {
            int row = rowLevels[cell / across.size()];
            int column = columnLevels[cell % across.size()];
            values[swapped ? column * second.size() + row : row * second.size() + column] = numbers[cell];
        }
        return values;
    }

    /** Whether the labels show that the file has the second dimension down its side. */
    private static boolean showsOtherOrder(GridLayout layout, Dimension first, Dimension second) {
        return (areLevels(layout.header(), first) && !areLevels(layout.header(), second))
                ? GridLayout.areWords(layout.header())
                : areLevels(layout.rowNames(), second)
                        && !areLevels(layout.rowNames(), first)
                        && GridLayout.areWords(layout.rowNames());
    }

    private static boolean areLevels(List<Phrase> labels, Dimension dimension) {
        return new LabelMatcher(dimension).matches(labels) == dimension.size();
    }

    private void refuseRaggedRows(GridLayout layout, Dimension across) {
        List<List<Phrase>> rows = layout.values();
        int usual =
                layout.header().isEmpty() ? rows.get(0).size() : layout.header().size();
        int expected = rows.stream().anyMatch(row -> row.size() == across.size())
                        && layout.header().isEmpty()
                ? across.size()
                : usual;
        for (int k = 0; k < rows.size(); k++) {
            List<Phrase> row = rows.get(k);
            if (row.size() != expected || row.isEmpty()) {
                Phrase place = row.isEmpty() ? layout.rowNames().get(k) : row.get(Math.min(expected, row.size() - 1));
                throw place.fault(
                        "this row has " + row.size() + " values, and " + shape.text() + " needs " + across.size(),
                        row.size() > expected
                                ? "a decimal comma, or a comma in a label, needs quotes round its cell"
                                : "");
            }
        }
    }

    /** A header of numbers over a matrix that has lost a row is as large as a whole matrix without one. */
    private static void refuseHeaderAsValues(GridLayout layout, Dimension across) {
        List<Phrase> top = layout.values().get(0);
        if (layout.header().isEmpty() && top.size() > 2 && (LabelMatcher.areCounters(top) || areLevels(top, across))) {
            throw top.get(0)
                    .fault(
                            "this row looks like a header, and then the matrix lacks a row",
                            "if it is a row of values, add by: order");
        }
    }

    /**
     * The level of each of some rows or columns: by its label if it has one, and else by its position.
     *
     * @param counted whether labels that only count up are taken for none
     * @param cells one of each row or column, for a message
     */
    private int[] levels(List<Phrase> labels, boolean counted, Dimension dimension, List<Phrase> cells, String what) {
        boolean meaningless = counted && !areLevels(labels, dimension) && LabelMatcher.areCounters(labels);
        if (!byOrder && !labels.isEmpty() && !meaningless) {
            return new LabelMatcher(dimension).levels(labels);
        }
        return LongForm.inOrder(cells, dimension, what, shape);
    }
}
