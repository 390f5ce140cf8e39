package episweep.output.csv;

import com.fasterxml.jackson.core.io.NumberOutput;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Writes RFC 4180 text in UTF-8. Commons CSV is not used, because it takes four times as long for a row of results. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("^(?: *+[=+\\-@]|[\t\r])");
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-](?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");

    /** Where the list separator is ";" or a tab, an unquoted one would start a new cell, which could be a formula. */
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,\"\n\r;\t]");

    private static final int USUAL_CELL_BYTES = 16;

    private byte[] bytes;
    private int length;
    private int lineStart;

    private Csv(int cells) {
        bytes = new byte[cells * USUAL_CELL_BYTES];
    }

    /** A whole file: the header and the rows. */
    public static String text(Rows rows) {
        return header(rows.table()) + new String(lines(rows), StandardCharsets.UTF_8);
    }

    public static String header(Table table) {
        return line(table.columns().stream().map(Column::name).toList());
    }

    /** One line with these texts as its cells. */
    public static String line(List<String> cells) {
        Csv csv = new Csv(cells.size());
        cells.forEach(cell -> csv.append(escaped(cell) + ","));
        csv.endLine();
        return new String(csv.bytes, 0, csv.length, StandardCharsets.UTF_8);
    }

    /** The rows, with no header. */
    public static byte[] lines(Rows rows) {
        Csv csv = new Csv(rows.size() * rows.width());
        int[] above = new int[rows.width() + 1];
        int[] starts = new int[rows.width() + 1];
        for (int r = 0; r < rows.size(); r++) {
            csv.row(rows, r, r % 2 == 0 ? above : starts, r % 2 == 0 ? starts : above);
        }
        return Arrays.copyOf(csv.bytes, csv.length);
    }

    /** Cells that repeat those above them are copied. The arrays hold where each cell of a row starts, and its end. */
    private void row(Rows rows, int r, int[] above, int[] starts) {
        int width = rows.width();
        int firstRepeated = 0;
        for (int c = 0; c < width; c++) {
            starts[c] = length + above[c] - above[firstRepeated];
            if (!rows.repeats(r, c)) {
                append(bytes, above[firstRepeated], above[c] - above[firstRepeated]);
                firstRepeated = c + 1;
                if (rows.isText(c)) {
                    append(escaped(rows.text(r, c)) + ",");
                } else {
                    number(rows.number(r, c), rows.type(c));
                }
            }
        }
        append(bytes, above[firstRepeated], above[width] - above[firstRepeated]);
        starts[width] = length;
        endLine();
    }

    private void number(double value, Column.Type type) {
        reserve(ShortestDigits.LONGEST + 1);
        if (!Double.isNaN(value)) {
            switch (type) {
                case COUNT -> length = NumberOutput.outputLong((long) value, bytes, length);
                case FLAG -> append(value != 0 ? "true" : "false");
                default -> length = ShortestDigits.write(value, bytes, length);
            }
        }
        bytes[length++] = ',';
    }

    /** A text that a spreadsheet would run as a formula gets a {@code '} in front. */
    private static String escaped(String text) {
        boolean formula =
                FORMULA.matcher(text).find() && !SIGNED_NUMBER.matcher(text).matches();
        String safe = formula ? "'" + text : text;
        return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    /** Replaces what ends the last cell. A lone empty cell is quoted, or readers would skip it as a blank line. */
    private void endLine() {
        length = Math.max(lineStart, length - 1);
        if (length == lineStart) {
            append("\"\"");
        }
        reserve(1);
        bytes[length++] = '\n';
        lineStart = length;
    }

    private void append(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        append(encoded, 0, encoded.length);
    }

    private void append(byte[] source, int from, int count) {
        if (count > 0) {
            reserve(count);
            System.arraycopy(source, from, bytes, length, count);
            length += count;
        }
    }

    private void reserve(int count) {
        if (bytes.length - length < count) {
            bytes = Arrays.copyOf(bytes, 2 * length + count);
        }
    }
}
