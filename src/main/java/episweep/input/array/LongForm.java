package episweep.input.array;

import episweep.input.csv.DataTable;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.expression.Parser;
import episweep.input.text.InputException;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** An array as one column of a table, in which other columns say which element each row is. */
final class LongForm {
    private final DataTable table;
    private final int valueColumn;
    private final ArrayShape shape;
    private final YamlNode.Fields fields;
    private final List<Phrase> cells;

    LongForm(DataTable table, int valueColumn, ArrayShape shape, YamlNode.Fields fields) {
        this.table = table;
        this.valueColumn = valueColumn;
        this.shape = shape;
        this.fields = fields;
        cells = table.cells(valueColumn);
    }

    /** The value of each element. {@code by} names the columns of labels, which are looked for if it is empty. */
    double[] values(List<Phrase> by, boolean byOrder) {
        boolean positional = shape.dimensions().size() == 1 && (byOrder || (by.isEmpty() && hasNoLabels()));
        int[] elements = positional
                ? inOrder(cells, shape.dimensions().get(0), "rows", shape)
                : elements(
                        by.isEmpty()
                                ? findLabels()
                                : by.stream().map(table::column).toList());
        double[] numbers = table.numbers(cells, valueColumn);
        double[] values = new double[shape.size()];
        int[] rows = new int[values.length];
        Arrays.fill(rows, -1);
        for (int row = 0; row < elements.length; row++) {
            if (rows[elements[row]] >= 0) {
                throw doubled(elements[row], rows[elements[row]], row);
            }
            rows[elements[row]] = row;
            values[elements[row]] = numbers[row];
        }
        Optional<Double> otherwise =
                fields.get("default").map(node -> Parser.number(node.phrase("\"default\""), "\"default\""));
        for (int element = 0; element < values.length; element++) {
            if (rows[element] < 0) {
                int missing = element;
                values[element] = otherwise.orElseThrow(() -> cells.get(cells.size() - 1)
                        .fault(
                                "the rows end here, and " + shape.element(missing) + " is missing",
                                "add its row, or give such elements a value with default: 0"));
            }
        }
        return values;
    }

    /** The levels in their own order, one for each of some cells. {@code what} the cells stand for is a plural. */
    static int[] inOrder(List<Phrase> cells, Dimension dimension, String what, ArrayShape shape) {
        if (cells.size() != dimension.size()) {
            throw cells.get(Math.min(dimension.size(), cells.size() - 1))
                    .fault(
                            "the file has " + cells.size() + " " + what + ", and " + shape.text() + " needs "
                                    + dimension.size() + ", one for each level of " + dimension.quoted(),
                            "");
        }
        return IntStream.range(0, cells.size()).toArray();
    }

    private List<Integer> otherColumns() {
        List<Integer> filters = fields.entries("where").stream()
                .map(entry -> table.column(entry.key()))
                .toList();
        return IntStream.range(0, table.header().size())
                .filter(column -> column != valueColumn && !filters.contains(column))
                .filter(column -> table.cells(column).stream()
                        .anyMatch(cell -> !cell.text().isEmpty()))
                .boxed()
                .toList();
    }

    /** The row numbers that R and pandas write under an empty header are no labels. */
    private boolean isRowNumbers(int column) {
        return table.header().get(column).isEmpty() && LabelMatcher.areCounters(table.cells(column));
    }

    private boolean hasNoLabels() {
        return otherColumns().stream().allMatch(this::isRowNumbers);
    }

    /** For each dimension, the column that is named after it, or else the one that has most of its levels. */
    private List<Integer> findLabels() {
        List<Integer> found = new ArrayList<>();
        for (Dimension dimension : shape.dimensions()) {
            LabelMatcher matcher = new LabelMatcher(dimension);
            Map<Integer, Long> scores = new LinkedHashMap<>();
            for (int column : otherColumns()) {
                List<Phrase> labels = table.cells(column);
                if (!isRowNumbers(column)) {
                    boolean named = table.header().get(column).equalsIgnoreCase(dimension.name());
                    scores.put(column, named ? Long.MAX_VALUE : matcher.matches(labels));
                }
            }
            long best = scores.values().stream().max(Long::compare).orElse(0L);
            List<Integer> candidates = scores.keySet().stream()
                    .filter(column -> scores.getOrDefault(column, 0L) == best)
                    .toList();
            boolean clear = candidates.size() == 1 || (best == 0 && !candidates.isEmpty());
            if (!clear || found.contains(candidates.get(0))) {
                throw fields.mapping()
                        .fault(
                                "it is not clear which columns of the file hold the subscripts of " + shape.text(),
                                "name them in that order, as in by: [from, to]; " + Spelling.choices(table.header()));
            }
            found.add(candidates.get(0));
        }
        return found;
    }

    private int[] elements(List<Integer> labelColumns) {
        int[] elements = new int[cells.size()];
        for (int d = 0; d < labelColumns.size(); d++) {
            Dimension dimension = shape.dimensions().get(d);
            LabelMatcher matcher = new LabelMatcher(dimension);
            List<Phrase> labels = table.cells(labelColumns.get(d));
            for (int row = 0; row < elements.length; row++) {
                elements[row] = elements[row] * dimension.size() + matcher.level(labels.get(row));
            }
        }
        return elements;
    }

    private InputException doubled(int element, int firstRow, int row) {
        String hint = otherColumns().stream()
                .filter(column -> !isRowNumbers(column))
                .filter(column -> !table.cells(column)
                        .get(row)
                        .text()
                        .equals(table.cells(column).get(firstRow).text()))
                .findFirst()
                .map(column -> "pick one with where: {" + table.header().get(column) + ": "
                        + table.cells(column).get(firstRow).text() + "}")
                .orElse("keep one");
        return cells.get(row)
                .fault(
                        shape.element(element) + " is given twice",
                        "the first is on line " + cells.get(firstRow).where().line() + "; " + hint);
    }
}
