package episweep.input.series;

import episweep.input.array.LabelMatcher;
import episweep.input.csv.DataFile;
import episweep.input.csv.DataTable;
import episweep.input.csv.NumberCells;
import episweep.input.csv.TimeColumn;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Index;
import episweep.input.expression.Expr;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads series from a data file: one column, a column for each level, or one column whose rows are labelled by level. */
final class SeriesFile {
    private final YamlNode.Fields fields;
    private final Series.Interpolation interpolation;
    private final TimeColumn time;
    private final List<Phrase> by;
    private final Optional<Phrase> column;
    private final DataTable table;

    /** The file's path is taken from the folder {@code base}. */
    SeriesFile(YamlNode.Fields fields, Series.Interpolation interpolation, Optional<LocalDate> start, Path base) {
        this.fields = fields;
        this.interpolation = interpolation;
        time = new TimeColumn(
                fields.required("time", "the name of the column of times or dates")
                        .phrase("\"time\""),
                fields.get("date_format").map(format -> format.phrase("\"date_format\"")),
                start);
        by = fields.names("by");
        column = fields.get("column").map(name -> name.phrase("\"column\""));
        table = new DataTable(
                DataFile.open(fields.required("file", "data.csv").phrase("\"file\""), base),
                Stream.of(List.of(time.name()), column.stream().toList(), by)
                        .flatMap(List::stream)
                        .toList(),
                fields.entries("where"));
    }

    /** One series for each combination of these indices, or one for them all. */
    List<Series> read(List<Index> over) {
        List<Integer> all = IntStream.range(0, table.cells(0).size()).boxed().toList();
        if (column.isEmpty() && by.isEmpty() && over.size() == 1) {
            return columnsOfLevels(over.get(0).dimension()).stream()
                    .flatMap(level -> series(level, List.of(all), List.of()).stream())
                    .toList();
        }
        int values = table.column(
                fields.required("column", "the name of the column of values").phrase("\"column\""));
        return by.isEmpty() ? series(values, List.of(all), List.of()) : series(values, rowsByLevel(all, over), over);
    }

    private List<Integer> columnsOfLevels(Dimension dimension) {
        LabelMatcher matcher = new LabelMatcher(dimension);
        List<Integer> columns = new ArrayList<>();
        for (int level = 0; level < dimension.size(); level++) {
            int wanted = level;
            List<String> headed = table.header().stream()
                    .filter(header -> matcher.find(header).orElse(-1) == wanted)
                    .toList();
            if (headed.size() != 1) {
                throw fields.mapping()
                        .fault(
                                "the file has " + (headed.isEmpty() ? "no column" : "two columns") + " for the level "
                                        + Spelling.quoted(dimension.levels().get(level)) + " of " + dimension.quoted(),
                                "if its rows are labelled by level, add column: NAME and by: NAME");
            }
            columns.add(table.header().indexOf(headed.get(0)));
        }
        return columns;
    }

    private List<List<Integer>> rowsByLevel(List<Integer> rows, List<Index> over) {
        if (by.size() != over.size()) {
            throw by.get(0)
                    .fault(
                            "\"by\" needs a column for each subscript of the series, which has " + over.size(),
                            "to pick the rows of one label, write where: {"
                                    + by.get(0).text() + ": LABEL}");
        }
        int[] combinations = new int[rows.size()];
        for (int d = 0; d < over.size(); d++) {
            Dimension dimension = over.get(d).dimension();
            LabelMatcher matcher = new LabelMatcher(dimension);
            List<Phrase> labels = table.cells(table.column(by.get(d)));
            for (int row : rows) {
                Phrase label = labels.get(row);
                int level = matcher.find(label.text())
                        .orElseThrow(() -> label.fault(
                                label.quoted() + " is not a level of " + dimension.quoted(),
                                Spelling.hint(label.text(), dimension.levels())));
                combinations[row] = combinations[row] * dimension.size() + level;
            }
        }
        List<List<Integer>> groups = Stream.<List<Integer>>generate(ArrayList::new)
                .limit((long) Index.combinations(over))
                .toList();
        rows.forEach(row -> groups.get(combinations[row]).add(row));
        return groups;
    }

    /** A series of one column for each group of rows. The groups are the combinations of {@code over}. */
    private List<Series> series(int valueColumn, List<List<Integer>> groups, List<Index> over) {
        List<Phrase> valueCells = table.cells(valueColumn);
        List<Phrase> timeCells = table.cells(table.column(time.name()));
        List<Integer> filled = IntStream.range(0, valueCells.size())
                .filter(row -> !NumberCells.isMissing(valueCells.get(row).text()))
                .boxed()
                .toList();
        double[] numbers = table.numbers(filled.stream().map(valueCells::get).toList(), valueColumn);
        double[] times = time.times(table, filled.stream().map(timeCells::get).toList());
        List<Series> all = new ArrayList<>();
        for (List<Integer> rows : groups) {
            SortedMap<Double, Integer> byTime = new TreeMap<>();
            for (int row : rows) {
                int k = Collections.binarySearch(filled, row);
                Integer other = k < 0 ? null : byTime.put(times[k] + 0.0, k);
                if (other != null && numbers[other] != numbers[k]) {
                    throw timeCells
                            .get(row)
                            .fault(
                                    "the time " + timeCells.get(row).quoted() + " has another value on line "
                                            + timeCells
                                                    .get(filled.get(other))
                                                    .where()
                                                    .line(),
                                    "keep one; if the file holds several series, pick one with where: {COLUMN: LABEL}");
                }
                Limit.SERIES_POINTS.check(byTime.size(), timeCells.get(row)::where);
            }
            if (byTime.isEmpty()) {
                throw fields.mapping()
                        .fault(
                                "the column " + Spelling.quoted(table.header().get(valueColumn)) + " has no values"
                                        + (over.isEmpty() ? "" : " where " + Index.describe(over, all.size())),
                                "");
            }
            all.add(new Series(
                    byTime.keySet().stream().map(Expr::constant).toList(),
                    byTime.values().stream().map(k -> Expr.constant(numbers[k])).toList(),
                    interpolation));
        }
        return all;
    }
}
