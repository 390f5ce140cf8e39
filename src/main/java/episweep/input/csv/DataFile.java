package episweep.input.csv;

import episweep.input.csv.DelimitedText.Row;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Source;
import episweep.input.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A delimited data file. It finds the delimiter, and where the data start below any title. A reader that knows some
 * column names makes a {@link DataTable} of it, and one that knows none a {@link DataGrid}.
 */
public final class DataFile {
    /** A header row, and the delimiter under which it is one. */
    public record Header(char delimiter, Row row) {}

    private static final Pattern SEPARATOR = Pattern.compile("(?i)\\s*+\"?sep=([^\"\\n\\p{Cs}])\"?[,;\\t ]*+\\n");

    /** In order of preference. The comma is not first, so that a single column may hold decimal commas. */
    private static final String DELIMITERS = ";,\t|";

    private static final int ROWS_SEARCHED = 100;

    private final Source source;
    private final int skipped;
    private final Optional<String> declaredDelimiter;

    public DataFile(Source source) {
        this.source = source;
        Limit.TABLE_LINES.check((double) source.text().lines().count(), this::where);
        Matcher separator = SEPARATOR.matcher(source.text());
        boolean declared = separator.lookingAt();
        skipped = declared ? separator.end() : 0;
        declaredDelimiter = declared ? Optional.of(separator.group(1)) : Optional.empty();
    }

    /** Reads the file at a path that a user wrote, which is taken from the folder {@code base}. */
    public static DataFile open(Phrase path, Path base) {
        return new DataFile(TextFile.read(TextFile.resolve(base, path), Limit.DATA_BYTES, path.where()));
    }

    /** The file as a whole, for a message. */
    public Location where() {
        return Location.of(source.file());
    }

    /** Its rows, from the first. */
    public DelimitedText rows(char delimiter) {
        return new DelimitedText(source, delimiter, skipped);
    }

    /** The row that holds most of the names that a reader looks for; {@code known} counts those in a row. */
    public Header findHeader(ToLongFunction<Row> known) {
        return findHeader(declaredDelimiter.orElse(DELIMITERS), known);
    }

    /** The same, but if it holds fewer than the {@code wanted} names, the columns may be separated by spaces. */
    Header findHeader(ToLongFunction<Row> known, int wanted) {
        Header header = findHeader(known);
        if (known.applyAsLong(header.row) < wanted && header.row.width() == 1 && declaredDelimiter.isEmpty()) {
            Header spaced = findHeader(" ", known);
            return known.applyAsLong(spaced.row) > known.applyAsLong(header.row) ? spaced : header;
        }
        return header;
    }

    private Header findHeader(String delimiters, ToLongFunction<Row> known) {
        Header best = null;
        long bestScore = -1;
        List<InputException> faults = new ArrayList<>();
        for (int d = 0; d < delimiters.length(); d++) {
            for (Row row : firstRows(delimiters.charAt(d), faults)) {
                boolean words = row.cells().stream().noneMatch(NumberCells::looksNumeric);
                long score = (known.applyAsLong(row) * 2 + (words ? 1 : 0)) * (Limit.TABLE_COLUMNS.most() + 1)
                        + row.filled();
                if (score > bestScore) {
                    best = new Header(delimiters.charAt(d), row);
                    bestScore = score;
                }
            }
        }
        if (!faults.isEmpty() && (best == null || known.applyAsLong(best.row) == 0)) {
            throw faults.get(0);
        }
        if (best == null) {
            throw empty();
        }
        return best;
    }

    /**
     * The delimiter of a file whose header is not known: the first that cuts most rows in two, with a number among the
     * parts. A decimal comma or a space in a label would cut them too, so those two are tried last.
     */
    char findDelimiter() {
        String delimiters = declaredDelimiter.orElse("\t;|, ");
        for (int d = 0; d < delimiters.length(); d++) {
            char delimiter = delimiters.charAt(d);
            List<Row> rows = source.text().indexOf(delimiter) < 0 ? List.of() : firstRows(delimiter, new ArrayList<>());
            long cut = rows.stream()
                    .filter(row -> row.cells().size() > 1 && holdsNumber(row) && !isOneNumber(row, delimiter))
                    .count();
            long whole = rows.stream()
                    .filter(row -> row.cells().size() == 1 && row.cell(0).matches(".*[0-9].{0,2}"))
                    .count();
            if (cut > 0 && cut >= whole) {
                return delimiter;
            }
        }
        return delimiters.charAt(0);
    }

    static boolean holdsNumber(Row row) {
        return row.cells().stream().anyMatch(NumberCells::looksNumeric);
    }

    /** 1 000 is one number, and not two that a space separates. */
    private static boolean isOneNumber(Row row, char delimiter) {
        return delimiter == ' '
                && String.join(" ", row.cells()).matches("[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?");
    }

    /** Whether the character at which a row starts is a quote. */
    boolean startsQuoted(Row row) {
        return source.text().startsWith("\"", row.start());
    }

    InputException empty() {
        return new InputException(where(), "the table is empty", "");
    }

    /** As many as can be read under this delimiter. What stops the reading is added to {@code faults}. */
    private List<Row> firstRows(char delimiter, List<InputException> faults) {
        List<Row> rows = new ArrayList<>();
        DelimitedText trial = rows(delimiter);
        try {
            for (Optional<Row> row = trial.next(); row.isPresent(); row = trial.next()) {
                rows.add(row.get());
                if (rows.size() == ROWS_SEARCHED) {
                    break;
                }
            }
        } catch (InputException e) {
            faults.add(e);
        }
        return rows;
    }

    /** Whether a row is a remark below the data, such as "Source: census". */
    static boolean isRemark(Row row) {
        String text = row.cell(0);
        return row.width() == 1
                && text.matches("(?s)[\\p{L}*†(].*")
                && (text.contains(":") || text.split(" ", -1).length > 3);
    }
}
