package episweep.output.store;

import com.fasterxml.jackson.core.io.NumberOutput;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Rows as RFC 4180 text. Commons CSV is not used here because it costs more than computing the row does. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("^(?: *+[=+\\-@]|[\t\r])");
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-](?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");

    private byte[] bytes;
    private int length;

    private Csv(int capacity) {
        bytes = new byte[capacity];
    }

    public static String header(Table table) {
        return line(table.columns().stream().map(column -> cell(column.name())).toList());
    }

    /** Joins cells that are already CSV. A lone empty cell is quoted, or readers would skip it as a blank line. */
    static String line(List<String> cells) {
        String line = String.join(",", cells);
        return (line.isEmpty() ? "\"\"" : line) + "\n";
    }

    /** A text as a cell. One that a spreadsheet would run as a formula gets a {@code '} in front. */
    static String cell(String text) {
        boolean formula =
                FORMULA.matcher(text).find() && !SIGNED_NUMBER.matcher(text).matches();
        String safe = formula ? "'" + text : text;
        for (int i = 0; i < safe.length(); i++) {
            char c = safe.charAt(i);
            // Where the list separator is ";", an unquoted one would start a new cell, which could be a formula.
            if (c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t') {
                return '"' + safe.replace("\"", "\"\"") + '"';
            }
        }
        return safe;
    }

    /** The rows in UTF-8, with no header. */
    public static byte[] lines(Rows rows) {
        Column.Type[] types = rows.table().columns().stream().map(Column::type).toArray(Column.Type[]::new);
        Csv csv = new Csv(rows.size() * types.length * 16 + ShortestDigits.LONGEST);
        int[] starts = new int[types.length];
        int[] ends = new int[types.length];
        for (int r = 0; r < rows.size(); r++) {
            csv.row(rows, r, types, starts, ends);
        }
        return Arrays.copyOf(csv.bytes, csv.length);
    }

    /** On a grid most cells repeat the one above, whose bytes lie between {@code starts} and {@code ends}. */
    private void row(Rows rows, int r, Column.Type[] types, int[] starts, int[] ends) {
        int lineStart = length;
        for (int c = 0; c < types.length; c++) {
            int start = length;
            boolean text = types[c] == Column.Type.TEXT;
            if (r > 0
                    && (text
                            ? rows.text(r, c).equals(rows.text(r - 1, c))
                            : rows.number(r, c) == rows.number(r - 1, c))) {
                append(bytes, starts[c], ends[c] - starts[c]);
            } else if (text) {
                text(cell(rows.text(r, c)));
            } else {
                number(rows.number(r, c), types[c]);
            }
            starts[c] = start;
            ends[c] = length;
            if (types.length == 1 && length == lineStart) {
                text("\"\"");
            }
            reserve(1);
            bytes[length++] = (byte) (c == types.length - 1 ? '\n' : ',');
        }
    }

    private void number(double value, Column.Type type) {
        if (Double.isNaN(value)) {
            return;
        }
        reserve(ShortestDigits.LONGEST);
        switch (type) {
            case COUNT -> length = NumberOutput.outputLong((long) value, bytes, length);
            case FLAG -> text(value != 0 ? "true" : "false");
            default -> length = ShortestDigits.write(value, bytes, length);
        }
    }

    private void text(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        append(encoded, 0, encoded.length);
    }

    private void append(byte[] source, int from, int count) {
        reserve(count);
        System.arraycopy(source, from, bytes, length, count);
        length += count;
    }

    private void reserve(int count) {
        if (bytes.length - length < count) {
            bytes = Arrays.copyOf(bytes, 2 * length + count);
        }
    }
}
