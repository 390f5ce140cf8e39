package episweep.input.array;

import episweep.input.csv.DataGrid;
import episweep.input.csv.NumberCells;
import episweep.input.dimension.Dimension;
import episweep.input.text.Phrase;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A grid of cells taken apart into its values and the labels of its rows and columns.
 *
 * @param header the labels of the columns; empty if there are none
 * @param rowNames empty if there are none
 * @param values row by row, without the labels
 */
record GridLayout(List<Phrase> header, List<Phrase> rowNames, List<List<Phrase>> values) {
    private static final Pattern YEAR = Pattern.compile("(?:19|20|21)[0-9]{2}");

    /**
     * Labels that are words show themselves. Labels that are numbers are told from values by the size that is expected,
     * and by being the levels or rising whole numbers, so that a matrix of the wrong size is not taken for a labelled one.
     */
    static GridLayout ofMatrix(DataGrid grid, Dimension rows, Dimension columns) {
        List<List<Phrase>> all = grid.rows();
        int width = grid.width();
        List<Phrase> top = all.get(0);
        List<Phrase> side = firstCells(all.size() > 1 ? all.subList(1, all.size()) : all);
        boolean named = areWords(side) || (width == columns.size() + 1 && couldBeLabels(side, rows));
        List<Phrase> above = named && top.size() >= width ? top.subList(1, top.size()) : top;
        boolean headed = all.size() > 1
                && (areWords(above)
                        || ((all.size() == rows.size() + 1 || (named && lacksRowName(top, width)))
                                && couldBeLabels(above, columns)));
        List<List<Phrase>> body = all.subList(headed ? 1 : 0, all.size());
        return new GridLayout(
                headed ? above : List.of(),
                named ? firstCells(body) : List.of(),
                body.stream().map(row -> row.subList(named ? 1 : 0, row.size())).toList());
    }

    private static boolean lacksRowName(List<Phrase> top, int width) {
        return top.size() == width - 1 || top.get(0).text().isEmpty();
    }

    /** A value for each level, with or without its label: down a column, or along a row. */
    static GridLayout ofList(DataGrid grid, Dimension levels) {
        List<List<Phrase>> all = grid.rows();
        List<Phrase> last = all.get(all.size() - 1);
        boolean alongRow = all.size() <= 2
                && last.size() > 1
                && last.stream().skip(1).allMatch(GridLayout::isNumber)
                && (last.size() > 2
                        || (all.size() == 1 && levels.size() > 1)
                        || new LabelMatcher(levels).matches(all.get(0)) == 2)
                && levels.size() > 1;
        if (alongRow) {
            int skipped = isNumber(last.get(0)) && !all.get(0).get(0).text().isEmpty() ? 0 : 1;
            List<Phrase> top = all.get(0);
            return new GridLayout(
                    List.of(),
                    all.size() == 1 ? List.of() : top.subList(top.size() < last.size() ? 0 : skipped, top.size()),
                    last.stream().skip(skipped).map(List::of).toList());
        }
        boolean headed = all.size() > 1 && isHeader(all.get(0), all.size() == levels.size() + 1, levels);
        List<List<Phrase>> body = all.subList(headed ? 1 : 0, all.size());
        // R and pandas put a column of row numbers before the labels.
        int labels =
                grid.width() == 3 && LabelMatcher.areCounters(firstCells(body)) ? 2 : Math.min(1, grid.width() - 1);
        return new GridLayout(
                List.of(),
                labels == 0
                        ? List.of()
                        : body.stream()
                                .map(row -> row.get(Math.min(labels, row.size()) - 1))
                                .toList(),
                body.stream()
                        .map(row -> row.subList(Math.min(labels, row.size()), row.size()))
                        .toList());
    }

    /** The values may be headed by a year, or by the 0 that pandas gives a column without a name. */
    private static boolean isHeader(List<Phrase> top, boolean oneRowTooMany, Dimension levels) {
        String value = top.get(top.size() - 1).text();
        if (top.size() > 1 && new LabelMatcher(levels).find(top.get(0).text()).isPresent()) {
            return false;
        }
        return isWord(top.get(top.size() - 1))
                || top.get(0).text().isEmpty()
                || (oneRowTooMany
                        && top.size() > 1
                        && isWord(top.get(0))
                        && YEAR.matcher(value).matches());
    }

    /** The labels beside a list or a matrix, unless it is in doubt whether there are any, or whether the first is one. */
    static Optional<List<Phrase>> firstColumn(DataGrid grid) {
        List<List<Phrase>> all = grid.rows();
        List<Phrase> top = all.get(0);
        boolean headed = all.size() > 1 && (isWord(top.get(top.size() - 1)) || lacksRowName(top, grid.width()));
        List<List<Phrase>> body = all.subList(headed ? 1 : 0, all.size());
        List<Phrase> labels = firstCells(body);
        List<Phrase> above = top.subList(1, top.size());
        boolean mayBeHeader = !headed
                && isWord(top.get(0))
                && (above.stream().allMatch(cell -> YEAR.matcher(cell.text()).matches())
                        || (above.size() > 1 && areRisingWholeNumbers(above)));
        boolean onlyCounts = grid.width() > 2
                && headed
                && LabelMatcher.areCounters(labels)
                && isWord(body.get(0).get(1));
        boolean clear = grid.width() > 1
                && !mayBeHeader
                && !onlyCounts
                && body.stream().allMatch(row -> isNumber(row.get(row.size() - 1)))
                && (areWords(labels) || (areRisingWholeNumbers(labels) && (headed || grid.width() == 2)));
        return Optional.of(labels).filter(any -> clear);
    }

    private static List<Phrase> firstCells(List<List<Phrase>> rows) {
        return rows.stream().map(row -> row.get(0)).toList();
    }

    private static boolean couldBeLabels(List<Phrase> cells, Dimension levels) {
        return areRisingWholeNumbers(cells)
                || cells.stream().anyMatch(GridLayout::isWord)
                || new LabelMatcher(levels).matches(cells) == cells.size();
    }

    static boolean areRisingWholeNumbers(List<Phrase> cells) {
        double before = Double.NEGATIVE_INFINITY;
        for (Phrase cell : cells) {
            double value = Dimension.isNumber(cell.text()) ? Double.parseDouble(cell.text()) : Double.NaN;
            if (!(value > before && value == Math.rint(value))) {
                return false;
            }
            before = value;
        }
        return true;
    }

    /** Whether most are, so that one mistyped number does not turn a row into labels. */
    static boolean areWords(List<Phrase> cells) {
        return 2 * cells.stream().filter(GridLayout::isWord).count() > cells.size();
    }

    private static boolean isWord(Phrase cell) {
        return !isNumber(cell) && !NumberCells.isMissing(cell.text());
    }

    private static boolean isNumber(Phrase cell) {
        return NumberCells.looksNumeric(cell.text());
    }
}
