package episweep.input.job;

import episweep.input.csv.DateCells;
import episweep.input.csv.DelimitedText;
import episweep.input.csv.DelimitedText.Row;
import episweep.input.csv.NumberCells;
import episweep.input.design.Scenarios;
import episweep.input.model.Bounds;
import episweep.input.model.Bounds.Bound;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Source;
import episweep.input.text.Spelling;
import episweep.input.text.TextFile;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a table of scenarios, as a spreadsheet or a person saved it. */
final class TableReader {
    static final List<String> KEYS = List.of("file", "csv", "labels", "date_format");

    private static final Pattern SEPARATOR = Pattern.compile("(?i)\\s*+\"?sep=([^\"\\n\\p{Cs}])\"?[,;\\t ]*+\\n");

    /** In order of preference. The comma is not first, so that a single column may hold decimal commas. */
    private static final String DELIMITERS = ";,\t|";

    private static final int ROWS_SEARCHED = 100;
    private static final int SHARED_LABELS = 10_000;

    /** A guess at the delimiter and the header row. */
    private record Layout(char delimiter, Row header, long score) {}

    private final Source source;
    private final TableHeaders headers;
    private final List<Phrase> declaredLabels;
    private final int skipped;
    private final Layout layout;
    private final DelimitedText delimited;

    private final List<String> names = new ArrayList<>();
    private final List<Integer> nameColumns = new ArrayList<>();
    private final List<String> labels = new ArrayList<>();
    private final List<Integer> labelColumns = new ArrayList<>();
    private final BitSet numericColumns = new BitSet();
    private final BitSet filledColumns = new BitSet();
    private int rows;

    private TableReader(Source source, TableHeaders headers, List<Phrase> declaredLabels) {
        this.source = source;
        this.declaredLabels = declaredLabels;
        this.headers = headers;
        Limit.TABLE_LINES.check(
                (double) source.text().chars().filter(c -> c == '\n').count(), () -> Location.of(source.file()));
        Matcher separator = SEPARATOR.matcher(source.text());
        boolean declared = separator.lookingAt();
        skipped = declared ? separator.end() : 0;
        layout = findHeader(declared ? separator.group(1) : DELIMITERS);
        delimited = new DelimitedText(source, layout.delimiter(), skipped);
    }

    /** Reads the value of a job's {@code table}. That of a job with a fit may have only labels. */
    static Scenarios read(
            YamlNode node, Path base, TableHeaders headers, Bounds bounds, Optional<LocalDate> start, boolean fitted) {
        Optional<YamlNode> file = Optional.of(node);
        Optional<YamlNode> inPlace = Optional.empty();
        List<Phrase> labels = List.of();
        Optional<Phrase> dateFormat = Optional.empty();
        if (node.isMapping()) {
            YamlNode.Fields fields = node.fields("\"table\"", KEYS);
            file = fields.get("file");
            inPlace = fields.get("csv");
            labels = fields.names("labels");
            dateFormat = fields.get("date_format").map(format -> format.phrase("\"date_format\""));
            if (file.isPresent() == inPlace.isPresent()) {
                throw node.fault("\"table\" needs either \"file\" or \"csv\"", "write table: scenarios.csv");
            }
        }
        Source source = inPlace.isPresent()
                ? TextFile.tidy(
                        node.where().file() + " (its table)",
                        inPlace.get().phrase("\"csv\"").text())
                : TextFile.read(
                        TextFile.resolve(base, file.orElseThrow().phrase("\"table\"")),
                        Limit.TABLE_BYTES,
                        file.orElseThrow().where());
        return new TableReader(source, headers, labels).scenarios(bounds, start, dateFormat, fitted);
    }

    /** The header is the row that names most parameters, with the delimiter under which it does. */
    private Layout findHeader(String delimiters) {
        List<Layout> guesses = new ArrayList<>();
        List<InputException> faults = new ArrayList<>();
        for (int d = 0; d < delimiters.length(); d++) {
            char delimiter = delimiters.charAt(d);
            DelimitedText trial = new DelimitedText(source, delimiter, skipped);
            try {
                for (int seen = 0; seen < ROWS_SEARCHED; seen++) {
                    Optional<Row> row = trial.next();
                    if (row.isEmpty()) {
                        break;
                    }
                    Layout guess = new Layout(delimiter, row.get(), score(row.get()));
                    if (guesses.isEmpty() || guess.score() > guesses.get(0).score()) {
                        guesses.add(0, guess);
                    }
                }
            } catch (InputException e) {
                faults.add(e);
            }
        }
        if (!faults.isEmpty() && (guesses.isEmpty() || matches(guesses.get(0).header()) == 0)) {
            throw faults.get(0);
        }
        return guesses.stream()
                .max(Comparator.comparingLong(Layout::score))
                .orElseThrow(() -> new InputException(Location.of(source.file()), "the table is empty", ""));
    }

    private long score(Row row) {
        boolean words = row.cells().stream().noneMatch(NumberCells::looksNumeric);
        long declared = row.cells().stream().filter(this::isDeclaredLabel).count();
        return ((matches(row) + declared) * 2 + (words ? 1 : 0)) * (Limit.TABLE_COLUMNS.most() + 1) + row.filled();
    }

    private long matches(Row row) {
        return row.cells().stream()
                .flatMap(cell -> headers.meaning(cell).stream())
                .distinct()
                .count();
    }

    private boolean isDeclaredLabel(String header) {
        return declaredLabels.stream().anyMatch(label -> label.text().equals(header));
    }

    private Scenarios scenarios(Bounds bounds, Optional<LocalDate> start, Optional<Phrase> dateFormat, boolean fitted) {
        Row header = layout.header();
        NumberCells cells =
                new NumberCells(layout.delimiter() == ';' && header.cells().size() > 1);
        BitSet valued = new BitSet();
        for (int column = 0; column < header.cells().size(); column++) {
            valued.set(
                    column, headers.meaning(header.cell(column)).isPresent() && !isDeclaredLabel(header.cell(column)));
        }
        eachRow(row -> survey(row, valued, cells));
        sortColumns(valued);
        if (names.isEmpty() && (!fitted || labels.isEmpty())) {
            throw fault(
                    header,
                    0,
                    "no column of the table names a parameter or a compartment",
                    Spelling.choices(headers.settable()));
        }
        if (rows == 0) {
            throw fault(header, 0, "the table has a header but no rows", "");
        }
        List<Bound> allowed = names.stream().map(bounds::of).toList();
        Map<Integer, PrimitiveIterator.OfDouble> dates =
                start.map(first -> dates(first, dateFormat)).orElse(Map.of());
        double[] values = new double[rows * names.size()];
        List<String> texts = new ArrayList<>();
        Map<String, String> shared = new HashMap<>();
        rows = 0;
        eachRow(row -> {
            for (int n = 0; n < names.size(); n++) {
                int column = nameColumns.get(n);
                double value = dates.containsKey(column) && isDate(row.cell(column))
                        ? dates.get(column).nextDouble()
                        : cells.value(row.cell(column), header.cell(column), () -> delimited.at(row, column));
                if (!allowed.get(n).allows(value, 0)) {
                    throw allowed.get(n).fault(value, "", delimited.at(row, column));
                }
                values[rows * names.size() + n] = value;
            }
            for (int column : labelColumns) {
                String text = row.cell(column);
                texts.add(
                        shared.size() < SHARED_LABELS
                                ? shared.computeIfAbsent(text, same -> same)
                                : shared.getOrDefault(text, text));
            }
            rows++;
        });
        return new Scenarios(names, values, labels, texts);
    }

    /** For each column of values that holds dates, their times from top to bottom. */
    private Map<Integer, PrimitiveIterator.OfDouble> dates(LocalDate start, Optional<Phrase> format) {
        Map<Integer, List<Phrase>> cells = new TreeMap<>();
        eachRow(row -> nameColumns.stream()
                .filter(column -> isDate(row.cell(column)))
                .forEach(column ->
                        cells.computeIfAbsent(column, key -> new ArrayList<>()).add(delimited.cell(row, column))));
        Map<Integer, PrimitiveIterator.OfDouble> times = new HashMap<>();
        cells.forEach((column, own) -> times.put(
                column,
                Arrays.stream(new DateCells(start, layout.header().cell(column)).times(own, format, () -> own))
                        .iterator()));
        return times;
    }

    private static boolean isDate(String cell) {
        return !NumberCells.looksNumeric(cell) && DateCells.looksLikeDate(cell);
    }

    private void eachRow(Consumer<Row> action) {
        DelimitedText pass = new DelimitedText(source, layout.delimiter(), skipped);
        for (Optional<Row> next = pass.next(); next.isPresent(); next = pass.next()) {
            Row row = next.get();
            if (row.start() > layout.header().start()) {
                action.accept(row);
            } else if (row.start() < layout.header().start() && looksLikeData(row)) {
                throw fault(
                        row,
                        0,
                        "this looks like a row of values, but it is above the header",
                        "move the header to the top");
            }
        }
    }

    private boolean looksLikeData(Row row) {
        boolean any = false;
        for (int column = 0; column < layout.header().cells().size(); column++) {
            if (headers.meaning(layout.header().cell(column)).isPresent()) {
                if (!NumberCells.looksNumeric(row.cell(column))) {
                    return false;
                }
                any = true;
            }
        }
        return any;
    }

    private void survey(Row row, BitSet valued, NumberCells cells) {
        List<String> header = layout.header().cells();
        Limit.TABLE_ROWS.check(++rows, () -> delimited.at(row, 0));
        Limit.TABLE_CELLS.check((double) rows * (double) layout.header().filled(), () -> delimited.at(row, 0));
        for (int column = 0; column < row.cells().size(); column++) {
            String cell = row.cell(column);
            if (cell.isEmpty()) {
                continue;
            }
            if (column >= header.size()) {
                throw fault(
                        row,
                        column,
                        "this row has more cells than the header's " + header.size(),
                        layout.delimiter() == ','
                                ? "a decimal comma, or a comma in a label, needs quotes round its cell"
                                : "");
            }
            filledColumns.set(column);
            if (valued.get(column)) {
                cells.observe(cell);
            } else if (!numericColumns.get(column) && NumberCells.looksNumeric(cell)) {
                numericColumns.set(column);
            }
        }
        // A cell that is missing in the middle shifts the rest, so a short row is safe only if it ends in its labels.
        int present = row.cells().size();
        if (present < header.size()
                && !header.get(present).isEmpty()
                && !valued.isEmpty()
                && (present < valued.length() || numericColumns.nextSetBit(present) >= 0)) {
            throw fault(
                    row,
                    present,
                    "this row has only " + present + " of the header's " + header.size() + " cells",
                    "fill it in, or delete the row");
        }
    }

    private void sortColumns(BitSet valued) {
        Row header = layout.header();
        Map<String, Integer> seen = new HashMap<>();
        for (int column = 0; column < header.cells().size(); column++) {
            String text = header.cell(column);
            if (text.isEmpty() && !filledColumns.get(column)) {
                continue;
            }
            if (text.isEmpty() && column > 0) {
                throw fault(
                        header,
                        column,
                        "column " + (column + 1) + " has values but no header",
                        "name it, or delete it");
            }
            int here = column;
            Limit.NAME_LENGTH.check(text.length(), () -> delimited.at(header, here));
            // R and pandas write their row names first, under an empty header.
            String name = valued.get(column) ? headers.meaning(text).orElseThrow() : text.isEmpty() ? "row" : text;
            Integer first = seen.putIfAbsent(valued.get(column) ? name : " " + TableHeaders.lower(name), column);
            if (first != null) {
                throw fault(
                        header,
                        column,
                        "the header " + Spelling.quoted(name) + " is given twice",
                        "the first is column " + (first + 1) + "; keep one");
            }
            if (!valued.get(column) && !isDeclaredLabel(name)) {
                refuseNearMiss(column);
            }
            (valued.get(column) ? names : labels).add(name);
            (valued.get(column) ? nameColumns : labelColumns).add(column);
        }
        for (Phrase label : declaredLabels) {
            if (!labels.contains(label.text())) {
                throw label.fault(
                        "the table has no column " + label.quoted(), Spelling.hint(label.text(), header.cells()));
            }
        }
    }

    /** A column of words cannot have been meant as a parameter, whatever it is called. */
    private void refuseNearMiss(int column) {
        String text = layout.header().cell(column);
        if (text.isEmpty() || (filledColumns.get(column) && !numericColumns.get(column))) {
            return;
        }
        String keep = "If it is a label, write table: {file: ..., labels: [" + text + "]}";
        if (headers.isDefinition(text)) {
            throw fault(
                    layout.header(),
                    column,
                    Spelling.quoted(text) + " is a definition, which cannot be given a value",
                    keep);
        }
        if (TableHeaders.lower(text).equals("time")) {
            throw fault(layout.header(), column, "a table cannot set the job's time", keep);
        }
        headers.refuseWrongSubscripts(new Phrase(text, index -> delimited.at(layout.header(), column)));
        Optional<String> near = headers.nearMiss(text);
        if (near.isPresent()) {
            throw fault(
                    layout.header(),
                    column,
                    "the column " + Spelling.quoted(text) + " names no parameter, but is close to one",
                    Spelling.didYouMean(near.get()) + " " + keep);
        }
    }

    private InputException fault(Row row, int column, String cause, String hint) {
        return new InputException(delimited.at(row, column), cause, hint);
    }
}
