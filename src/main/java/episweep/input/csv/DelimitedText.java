package episweep.input.csv;

import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Source;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of a delimited text, one at a time. Blank rows and comment lines are passed over. */
public final class DelimitedText {
    /** A row's cells, without their padding, and where the row starts. */
    public record Row(List<String> cells, int start) {
        public String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** How many cells it has, up to the last that is filled. */
        public int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }

        public long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    private final Source source;
    private final char delimiter;
    private final int skipped;
    private final Iterator<CSVRecord> records;
    private int reached;
    private int fed;
    private int rowBegun;

    /** Reads from the character {@code skipped} on. The delimiter ' ' stands for any number of spaces. */
    public DelimitedText(Source source, char delimiter, int skipped) {
        this.source = source;
        this.delimiter = delimiter;
        this.skipped = skipped;
        reached = skipped;
        fed = skipped;
        rowBegun = skipped;
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .get();
        try {
            records = CSVParser.parse(new Feed(), format).iterator();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Optional<Row> next() {
        try {
            while (records.hasNext()) {
                CSVRecord record = records.next();
                int start = skipped + (int) record.getCharacterPosition();
                reached = start;
                rowBegun = fed;
                Limit.TABLE_COLUMNS.check(record.size(), () -> source.at(start));
                List<String> cells = new ArrayList<>(record.size());
                for (String cell : record.values()) {
                    if (delimiter != ' ' || !cell.isEmpty()) {
                        cells.add(unpadded(cell));
                    }
                }
                Row row = new Row(cells, start);
                boolean comment = row.cell(0).startsWith("#") && (delimiter == ' ' || row.width() == 1);
                if (row.width() > 0 && !comment) {
                    return Optional.of(row);
                }
            }
            return Optional.empty();
        } catch (UncheckedIOException e) {
            throw new InputException(
                    source.at(unclosedQuote()), "this quote is never closed", "a quote inside a cell is written twice");
        }
    }

    private int unclosedQuote() {
        int open = reached;
        boolean inside = false;
        for (int at = source.text().indexOf('"', reached);
                at >= 0;
                at = source.text().indexOf('"', at + 1)) {
            open = inside || (at > 0 && source.text().charAt(at - 1) == '"') ? open : at;
            inside = !inside;
        }
        return open;
    }

    public char delimiter() {
        return delimiter;
    }

    /** A cell's text, with its place in the file. */
    public Phrase cell(Row row, int column) {
        return new Phrase(row.cell(column), index -> at(row, column));
    }

    public Location at(Row row, int column) {
        String text = source.text();
        int at = row.start();
        boolean quoted = false;
        for (int passed = 0; passed < column && at < text.length() && (quoted || text.charAt(at) != '\n'); at++) {
            quoted ^= text.charAt(at) == '"';
            boolean ends = delimiter != ' ' || (at > row.start() && text.charAt(at - 1) != ' ');
            passed += !quoted && ends && text.charAt(at) == delimiter ? 1 : 0;
        }
        return source.at(at);
    }

    private static String unpadded(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isPadding(cell.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean isPadding(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B;
    }

    /** Hands the text to the parser, and stops a row that runs on before it becomes millions of cells. */
    private final class Feed extends Reader {
        @Override
        public int read(char[] into, int offset, int length) {
            Limit.TABLE_ROW_LENGTH.check(fed - rowBegun, () -> source.at(reached));
            int count = Math.min(length, source.text().length() - fed);
            source.text().getChars(fed, fed + count, into, offset);
            fed += count;
            return count == 0 && length > 0 ? -1 : count;
        }

        @Override
        public void close() {}
    }
}
