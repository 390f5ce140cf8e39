package episweep.input.csv;

import episweep.input.csv.DelimitedText.Row;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * The block of cells in a data file whose header is not known, such as a matrix. It has no title, remarks or empty
 * columns. Whether its first row and its first column are labels is left to its reader.
 *
 * @param rows at least one; each ends at its last filled cell
 */
public record DataGrid(List<List<Phrase>> rows, char delimiter) {
    public static DataGrid of(DataFile file) {
        DelimitedText text = file.rows(file.findDelimiter());
        List<Row> rows = new ArrayList<>();
        double cells = 0;
        for (Optional<Row> next = text.next(); next.isPresent(); next = text.next()) {
            Row row = next.get();
            cells += row.cells().size();
            Limit.TABLE_CELLS.check(cells, () -> text.at(row, 0));
            rows.add(row);
        }
        if (rows.isEmpty()) {
            throw file.empty();
        }
        List<Row> block = withoutTitleAndRemarks(rows, text.delimiter());
        BitSet filled = new BitSet();
        for (Row row : block) {
            for (int column = 0; column < row.cells().size(); column++) {
                filled.set(column, filled.get(column) || !row.cell(column).isEmpty());
            }
        }
        List<List<Phrase>> grid = new ArrayList<>();
        for (Row row : block) {
            List<Phrase> kept = new ArrayList<>();
            for (int column = filled.nextSetBit(0);
                    column >= 0 && column < row.width();
                    column = filled.nextSetBit(column + 1)) {
                kept.add(text.cell(row, column));
            }
            grid.add(kept);
        }
        return new DataGrid(grid, text.delimiter());
    }

    /** The block runs from the first to the last row that has numbers and about the usual width, with a header above. */
    private static List<Row> withoutTitleAndRemarks(List<Row> rows, char delimiter) {
        List<Long> widths = rows.stream()
                .filter(DataFile::holdsNumber)
                .map(Row::filled)
                .sorted()
                .toList();
        if (widths.isEmpty()) {
            return rows;
        }
        long usual = widths.get(widths.size() / 2);
        Predicate<Row> isData = row -> DataFile.holdsNumber(row)
                && (row.filled() == usual
                        || NumberCells.looksNumeric(row.cell(0))
                        || (row.filled() > 1 && !isSentence(row, delimiter)));
        int first = 0;
        while (!isData.test(rows.get(first))) {
            first++;
        }
        // A header may lack the cell above the row names. A row of one cell between it and the data names those.
        int header = first - (first > 1 && usual > 2 && rows.get(first - 1).filled() == 1 ? 2 : 1);
        boolean headed = header >= 0 && fitsAbove(rows.get(header), rows.get(first), usual);
        int end = rows.size();
        while (!isData.test(rows.get(end - 1)) && (delimiter == ' ' || DataFile.isRemark(rows.get(end - 1)))) {
            end--;
        }
        List<Row> block = new ArrayList<>(rows.subList(first, end));
        if (headed) {
            block.add(0, rows.get(header));
        }
        return block;
    }

    private static boolean fitsAbove(Row header, Row data, long usual) {
        boolean named =
                !NumberCells.looksNumeric(data.cell(0)) || header.cell(0).isEmpty() || usual > 2;
        return header.filled() == usual || (header.filled() == usual - 1 && named && header.width() > 1);
    }

    /** A title or a remark may hold a year, and the delimiter may cut it up: "Contacts, 2021", "Created:;2024". */
    private static boolean isSentence(Row row, char delimiter) {
        long words = row.cells().stream()
                .filter(cell -> cell.matches("\\p{L}.*") && !NumberCells.isMissing(cell))
                .count();
        return words > (delimiter == ' ' ? 0 : 1) || row.cell(0).endsWith(":");
    }

    /** The numbers in some of its cells. {@code heading} says, for a message, what the cell at a position is under. */
    public double[] numbers(List<Phrase> cells, IntFunction<String> heading) {
        return NumberCells.values(cells, delimiter, heading);
    }

    /** How many cells most of its rows have. */
    public int width() {
        return rows.stream().mapToInt(List::size).sorted().toArray()[rows.size() / 2];
    }
}
