package episweep.input.fit;

import episweep.input.csv.DataFile;
import episweep.input.csv.DataTable;
import episweep.input.csv.NumberCells;
import episweep.input.csv.TimeColumn;
import episweep.input.design.Scenarios;
import episweep.input.dimension.Dimension;
import episweep.input.expression.Parser;
import episweep.input.fit.FitProblem.Observed;
import episweep.input.fit.SeriesRows.Reading;
import episweep.input.text.InputException;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.TextFile;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The {@code data} of a fit. Its rows are shared out among the rows of the job's table by those of the table's labels
 * that are also columns of the file. The texts under those labels are a row's key.
 */
final class FitData {
    static final List<String> KEYS = List.of("file", "csv", "time", "date_format", "from", "to", "where", "repeated");

    private final YamlNode.Fields fields;
    private final DataFile file;
    private final TimeColumn time;
    private final double from;
    private final double to;
    private final boolean repeated;
    private final Optional<Scenarios> table;

    /** The places, among the table's labels, of those that the file has too. */
    private List<Integer> sharedLabels = List.of();

    FitData(YamlNode node, Path base, Optional<LocalDate> start, Optional<Scenarios> table) {
        if (!node.isMapping()) {
            throw node.fault("\"data\" needs a file and its column of times", "write {file: cases.csv, time: date}");
        }
        this.table = table;
        fields = node.fields("\"data\"", KEYS);
        Optional<YamlNode> inPlace = fields.get("csv");
        if (inPlace.isPresent() == fields.get("file").isPresent()) {
            throw node.fault("\"data\" needs either \"file\" or \"csv\"", "write {file: cases.csv, time: date}");
        }
        file = inPlace.map(csv -> new DataFile(TextFile.tidy(
                        node.where().file() + " (its data)",
                        csv.phrase("\"csv\"").text())))
                .orElseGet(
                        () -> DataFile.open(fields.required("file", "cases.csv").phrase("\"file\""), base));
        time = new TimeColumn(
                fields.required("time", "date").phrase("\"time\""),
                fields.get("date_format").map(format -> format.phrase("\"date_format\"")),
                start);
        from = end("from", start).orElse(Double.NEGATIVE_INFINITY);
        to = end("to", start).orElse(Double.POSITIVE_INFINITY);
        if (to < from) {
            throw fields.required("to", "").fault("\"to\" is before \"from\"", "swap them");
        }
        repeated = fields.flag("repeated", false);
    }

    private Optional<Double> end(String key, Optional<LocalDate> start) {
        String what = Spelling.quoted(key);
        return fields.get(key).map(node -> Parser.number(node.phrase(what), start, what));
    }

    boolean isRepeated() {
        return repeated;
    }

    /** The labels that the file shares with the table. They are known once a series has been {@link #read}. */
    List<String> labels() {
        return sharedLabels.stream()
                .map(label -> table.orElseThrow().labels().get(label))
                .toList();
    }

    /** How many fits there are. */
    int fits() {
        return table.map(rows -> (int) rows.size()).orElse(1);
    }

    /** The key of one fit. */
    List<String> key(int fit) {
        return sharedLabels.stream()
                .map(label -> Dimension.key(table.orElseThrow().labelsAt(fit).get(label)))
                .toList();
    }

    /** For each key of the table, the rows of a series, which is in {@code column} wherever its own filter holds. */
    Map<List<String>, SeriesRows> read(Observed observed, Phrase column, List<YamlNode.Entry> where) {
        DataTable data = new DataTable(
                file,
                List.of(time.name(), column),
                Stream.concat(fields.entries("where").stream(), where.stream()).toList());
        List<String> labels = table.map(Scenarios::labels).orElse(List.of());
        sharedLabels = IntStream.range(0, labels.size())
                .filter(label -> data.has(labels.get(label)))
                .boxed()
                .toList();
        List<List<Phrase>> labelCells = labels().stream()
                .map(label -> data.cells(data.column(Phrase.of(label, file.where()))))
                .toList();
        Map<List<String>, SeriesRows> series = new LinkedHashMap<>();
        IntStream.range(0, fits()).forEach(fit -> series.put(key(fit), new SeriesRows(observed, new ArrayList<>())));
        List<List<String>> keys = IntStream.range(0, data.cells(0).size())
                .mapToObj(row -> labelCells.stream()
                        .map(cells -> Dimension.key(cells.get(row).text()))
                        .toList())
                .toList();
        int[] wanted = IntStream.range(0, keys.size())
                .filter(row -> series.containsKey(keys.get(row)))
                .toArray();
        for (Reading reading : readings(data, column, wanted, observed)) {
            Optional.ofNullable(series.get(keys.get(reading.row())))
                    .orElseThrow()
                    .rows()
                    .add(reading);
        }
        if (!repeated || observed.cumulative()) {
            series.values().forEach(rows -> refuseRepeats(rows, data, column));
        }
        return series;
    }

    /** Those of the wanted rows that lie between {@code from} and {@code to}, in order of time. */
    private List<Reading> readings(DataTable data, Phrase column, int[] wanted, Observed observed) {
        List<Phrase> timeCells = data.cells(data.column(time.name()));
        List<Phrase> cells = data.cells(data.column(column));
        List<Integer> dated = new ArrayList<>();
        for (int row : wanted) {
            if (!NumberCells.isMissing(timeCells.get(row).text())) {
                dated.add(row);
            } else if (!NumberCells.isMissing(cells.get(row).text())) {
                throw timeCells
                        .get(row)
                        .fault(
                                "this row has a value under " + column.quoted() + " but no time",
                                "fill in " + time.name().quoted() + ", or delete the row");
            }
        }
        double[] times = time.times(data, dated.stream().map(timeCells::get).toList());
        int[] within = IntStream.range(0, times.length)
                .filter(k -> times[k] >= from && times[k] <= to)
                .toArray();
        List<Phrase> filled = IntStream.of(within)
                .mapToObj(k -> cells.get(dated.get(k)))
                .filter(cell -> !NumberCells.isMissing(cell.text()))
                .toList();
        double[] values = observed.noise().isOfCounts()
                ? data.counts(filled, data.column(column))
                : data.numbers(filled, data.column(column));
        List<Reading> readings = new ArrayList<>();
        int next = 0;
        for (int k : within) {
            int row = dated.get(k);
            double value = NumberCells.isMissing(cells.get(row).text()) ? Double.NaN : values[next++];
            readings.add(new Reading(row, times[k] + 0.0, timeCells.get(row), value, cells.get(row)));
        }
        readings.sort(Comparator.comparingDouble(Reading::time));
        return readings;
    }

    /** Two values at one time are most often two regions or two series that were not told apart. */
    private void refuseRepeats(SeriesRows series, DataTable data, Phrase column) {
        List<Reading> filled = series.filled();
        for (int k = 1; k < filled.size(); k++) {
            Reading first = filled.get(k - 1);
            Reading second = filled.get(k);
            if (first.time() == second.time()) {
                String hint = IntStream.range(0, data.header().size())
                        .filter(other -> other != data.column(column) && other != data.column(time.name()))
                        .filter(other -> differ(
                                data.cells(other).get(first.row()),
                                data.cells(other).get(second.row())))
                        .mapToObj(other -> "choose some rows, as in where: {"
                                + data.header().get(other) + ": "
                                + data.cells(other).get(first.row()).text() + "}, or fit each under a table")
                        .findFirst()
                        .orElse(
                                series.observed().cumulative()
                                        ? "a running total has one value at each time; keep one"
                                        : "keep one; or, if they are separate measurements, add repeated: true to \"data\"");
                throw second.timeCell()
                        .fault(
                                column.quoted() + " has a value at "
                                        + second.timeCell().quoted() + " on line "
                                        + first.cell().where().line() + " too",
                                hint);
            }
        }
    }

    private static boolean differ(Phrase first, Phrase second) {
        return !first.text().equals(second.text()) && !NumberCells.looksNumeric(first.text());
    }

    /** Says that something has no observation. */
    InputException nothingFor(String what) {
        boolean limited = Double.isFinite(from) || Double.isFinite(to);
        return fields.mapping()
                .fault(
                        file.where().file() + " has no observation after the start " + what,
                        limited ? "look at \"from\" and \"to\"" : "");
    }

    /** One fit's labels, for a sentence. */
    String describe(int fit) {
        return sharedLabels.stream()
                .map(label -> Spelling.quoted(table.orElseThrow().labelsAt(fit).get(label)) + " under "
                        + Spelling.quoted(table.orElseThrow().labels().get(label)))
                .collect(Collectors.joining(" and "));
    }
}
