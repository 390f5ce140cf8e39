package episweep.input.csv;

import episweep.input.csv.DelimitedText.Row;
import episweep.input.dimension.Dimension;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a data file below its header, of which a reader needs some columns by name. */
public final class DataTable {
    private final DataFile file;
    private final DelimitedText text;
    private final Row headerRow;
    private final List<String> header;
    private final List<Row> rows = new ArrayList<>();

    /**
     * Reads the rows that pass a filter.
     *
     * @param columns the names by which the header is known; each must be in it
     * @param where a row is kept if each of these columns holds its value
     */
    public DataTable(DataFile file, List<Phrase> columns, List<YamlNode.Entry> where) {
        List<Phrase> names = Stream.concat(columns.stream(), where.stream().map(YamlNode.Entry::key))
                .toList();
        DataFile.Header found = file.findHeader(
                row -> names.stream()
                        .filter(name -> !positions(row.cells(), name.text()).isEmpty())
                        .count(),
                names.size());
        this.file = file;
        headerRow = found.row();
        header = new ArrayList<>(headerRow.cells().subList(0, headerRow.width()));
        text = file.rows(found.delimiter());
        names.forEach(this::column);
        readRows(where);
    }

    private void readRows(List<YamlNode.Entry> where) {
        Optional<Row> next = text.next();
        while (next.isPresent() && next.get().start() <= headerRow.start()) {
            next = text.next();
        }
        // R's write.table puts no cell above its row names, which it quotes.
        if (next.isPresent() && next.get().width() == header.size() + 1 && file.startsQuoted(next.get())) {
            header.add(0, "");
        }
        List<RowFilter> filters = where.stream()
                .map(entry -> new RowFilter(entry, column(entry.key())))
                .toList();
        int read = 0;
        for (; next.isPresent(); next = text.next()) {
            Row row = next.get();
            Limit.TABLE_ROWS.check(++read, () -> text.at(row, 0));
            refuseExtraCells(row);
            // Files that were joined end to end repeat their header.
            if (!row.cells().equals(headerRow.cells()) && filters.stream().allMatch(filter -> filter.passes(row))) {
                rows.add(row);
                Limit.TABLE_CELLS.check((double) rows.size() * header.size(), () -> text.at(row, 0));
            }
        }
        while (!rows.isEmpty() && DataFile.isRemark(rows.get(rows.size() - 1)) && header.size() > 1) {
            rows.remove(rows.size() - 1);
        }
        if (read > 0) {
            filters.forEach(RowFilter::refuseIfNonePassed);
        }
        if (rows.isEmpty()) {
            throw new InputException(text.at(headerRow, 0), "the table has a header but no rows", "");
        }
    }

    private void refuseExtraCells(Row row) {
        if (row.width() > header.size()) {
            throw new InputException(
                    text.at(row, header.size()),
                    "this row has more cells than the header's " + header.size(),
                    text.delimiter() == ','
                            ? "a decimal comma, or a comma in a label, needs quotes round its cell"
                            : "");
        }
    }

    /** One condition of a {@code where}. It keeps the values that it turned down, to offer them if none passes. */
    private static final class RowFilter {
        private static final int MOST_OFFERED = 1000;

        private final Phrase name;
        private final Phrase value;
        private final String wanted;
        private final int column;
        private final Set<String> refused = new LinkedHashSet<>();
        private boolean passed;

        RowFilter(YamlNode.Entry entry, int column) {
            name = entry.key();
            value = entry.value().phrase(entry.key().quoted());
            wanted = label(value.text());
            this.column = column;
        }

        /** A row that was typed as EAST or East. would otherwise be dropped without a word. */
        private static String label(String cell) {
            return Dimension.key(Spelling.oneLine(Spelling.plain(cell))
                    .toLowerCase(Locale.ROOT)
                    .replaceFirst("\\.$", ""));
        }

        boolean passes(Row row) {
            String cell = row.cell(column);
            if (!refused.contains(cell) && label(cell).equals(wanted)) {
                passed = true;
                return true;
            }
            if (refused.size() < MOST_OFFERED) {
                refused.add(cell);
            }
            return false;
        }

        void refuseIfNonePassed() {
            if (!passed) {
                throw value.fault(
                        "no row of the file has " + value.quoted() + " under " + name.quoted(),
                        Spelling.hint(value.text(), refused));
            }
        }
    }

    /** The columns that are headed so, or else those that differ only in letter case and in what separates words. */
    private static List<Integer> positions(List<String> header, String name) {
        List<Integer> exact = positions(header, name::equals);
        String loose = loosely(name);
        return exact.isEmpty() ? positions(header, cell -> loosely(cell).equals(loose)) : exact;
    }

    private static List<Integer> positions(List<String> header, Predicate<String> test) {
        return IntStream.range(0, header.size())
                .filter(column -> test.test(header.get(column)))
                .boxed()
                .toList();
    }

    private static String loosely(String name) {
        return Spelling.oneLine(Spelling.plain(name))
                .toLowerCase(Locale.ROOT)
                .replace('_', ' ')
                .replace('.', ' ');
    }

    public List<String> header() {
        return Collections.unmodifiableList(header);
    }

    public boolean has(String column) {
        return !positions(header, column).isEmpty();
    }

    /** The position of a column, from 0. */
    public int column(Phrase name) {
        List<Integer> found = positions(header, name.text());
        if (found.isEmpty()) {
            Location where = text.at(headerRow, 0);
            throw name.fault(
                    where.file() + " has no column " + name.quoted() + " in its header, on line " + where.line(),
                    Spelling.hint(name.text(), header));
        }
        if (found.size() > 1) {
            throw new InputException(
                    text.at(headerRow, found.get(1)),
                    "the header " + name.quoted() + " is given twice",
                    "the first is column " + (found.get(0) + 1) + "; keep one");
        }
        return found.get(0);
    }

    /** A column's cells, from top to bottom. */
    public List<Phrase> cells(int column) {
        return rows.stream().map(row -> text.cell(row, column)).toList();
    }

    /** The same, with the rows that the filter left out. */
    List<Phrase> unfilteredCells(int column) {
        DelimitedText all = file.rows(text.delimiter());
        List<Phrase> cells = new ArrayList<>();
        for (Optional<Row> row = all.next(); row.isPresent(); row = all.next()) {
            if (row.get().start() > headerRow.start()) {
                cells.add(all.cell(row.get(), column));
            }
        }
        return cells;
    }

    /** The numbers in some cells of a column. A cell that is {@link NumberCells#isMissing} is refused. */
    public double[] numbers(List<Phrase> cells, int column) {
        refuseShortRows(column);
        return NumberCells.values(cells, text.delimiter(), cell -> header.get(column));
    }

    /** The same for numbers that should be whole. */
    public double[] counts(List<Phrase> cells, int column) {
        refuseShortRows(column);
        return NumberCells.values(cells, text.delimiter(), cell -> header.get(column), true);
    }

    private void refuseShortRows(int column) {
        rows.stream()
                .filter(row -> row.cells().size() < header.size() && column < row.width())
                .filter(row -> rows.stream()
                        .anyMatch(other ->
                                NumberCells.looksNumeric(other.cell(row.cells().size()))))
                .findFirst()
                .ifPresent(row -> {
                    throw new InputException(
                            text.at(row, row.cells().size()),
                            "this row has only " + row.cells().size() + " of the header's " + header.size() + " cells",
                            "a cell that is left out shifts the rest; fill it in, or leave it empty");
                });
    }

    /** The header and the rows as a grid, without some columns. */
    public DataGrid without(Collection<Integer> dropped) {
        List<Integer> kept = IntStream.range(0, header.size())
                .filter(column -> !dropped.contains(column))
                .boxed()
                .toList();
        List<List<Phrase>> cells = new ArrayList<>();
        cells.add(kept.stream()
                .map(column -> new Phrase(header.get(column), index -> text.at(headerRow, column)))
                .toList());
        rows.forEach(row ->
                cells.add(kept.stream().map(column -> text.cell(row, column)).toList()));
        return new DataGrid(cells, text.delimiter());
    }
}
