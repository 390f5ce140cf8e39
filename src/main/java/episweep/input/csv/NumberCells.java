package episweep.input.csv;

import episweep.input.expression.Parser;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a table's numbers as spreadsheets write them. What 1,234 and 1.234 mean is settled by the other cells. */
public final class NumberCells {
    private static final String GAP = "[ '’\\x{A0}\\x{202F}\\x{2009}]";
    private static final String DIGITS = "[0-9.,](?:[0-9.,]|" + GAP + "(?=[0-9]{3}))*+";
    private static final String PLAIN = "[-+]?(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+]?[0-9]{1,2})?";
    private static final Pattern SIMPLE = Pattern.compile(PLAIN);

    /** A number, a percentage or a fraction; no other arithmetic, or the range 3-5 would be read as -2. */
    private static final Pattern NUMBER = Pattern.compile("[-+−–]? ?(" + DIGITS + ")"
            + "(?:[eE][-+−–]?[0-9]++|\\h?[×*·]\\h?10(?:\\^[-−–]?[0-9]++|⁻?[⁰¹²³⁴-⁹]++))?(?:\\h?%|\\h?[/⁄]\\h?(" + DIGITS
            + "))?");

    private static final Pattern POINT_STYLE = style("\\.", ",");
    private static final Pattern COMMA_STYLE = style(",", "\\.");
    private static final Pattern MISSING = Pattern.compile("(?i)#?N/?A|<NA>|NaN|null|None");
    private static final int LONGEST = 400;

    /** Semicolons between cells suggest a locale in which a point groups thousands. */
    private final boolean semicolons;

    private boolean pointSeen;
    private boolean commaSeen;

    public NumberCells(boolean semicolons) {
        this.semicolons = semicolons;
    }

    private static Pattern style(String decimal, String group) {
        return Pattern.compile("(?:[0-9]++|[1-9][0-9]{0,2}(?:(?:" + group + "|" + GAP + ")[0-9]{3})++)(?:" + decimal
                + "[0-9]*+)?|" + decimal + "[0-9]++");
    }

    public static boolean looksNumeric(String cell) {
        return cell.length() <= LONGEST
                && (SIMPLE.matcher(cell).matches()
                        || (NUMBER.matcher(cell).matches() && cell.chars().anyMatch(Character::isDigit)));
    }

    /** Whether a cell is empty, or says that its value is missing as R, pandas or a spreadsheet does. */
    public static boolean isMissing(String cell) {
        return cell.isEmpty() || MISSING.matcher(cell).matches();
    }

    /** The numbers in some cells, which settle each other's decimal marks. {@code heading} names a cell by position. */
    static double[] values(List<Phrase> cells, char delimiter, IntFunction<String> heading) {
        return values(cells, delimiter, heading, false);
    }

    /** The same. Among counts in a file that commas separate, 1,234 needs no other cell to make it a whole number. */
    static double[] values(List<Phrase> cells, char delimiter, IntFunction<String> heading, boolean counts) {
        NumberCells numbers = new NumberCells(delimiter == ';');
        cells.forEach(cell -> numbers.observe(cell.text()));
        numbers.pointSeen |= counts && delimiter == ',' && !numbers.commaSeen;
        double[] values = new double[cells.size()];
        for (int k = 0; k < values.length; k++) {
            values[k] = numbers.value(cells.get(k).text(), heading.apply(k), cells.get(k)::where);
        }
        return values;
    }

    /** Notes which decimal mark a cell proves. Every cell is observed before the first is read. */
    public void observe(String cell) {
        if (cell.length() > LONGEST || (pointSeen && cell.indexOf(',') < 0)) {
            return;
        }
        Matcher number = NUMBER.matcher(cell);
        if (number.matches()) {
            boolean point = POINT_STYLE.matcher(number.group(1)).matches();
            boolean comma = COMMA_STYLE.matcher(number.group(1)).matches();
            // 1.000.000 proves no decimal mark, but it does show that points group thousands here.
            pointSeen |= point && !comma;
            commaSeen |= comma && !point;
        }
    }

    public double value(String cell, String column, Supplier<Location> where) {
        if (!commaSeen
                && (pointSeen || !semicolons)
                && cell.length() < 100
                && SIMPLE.matcher(cell).matches()) {
            return Double.parseDouble(cell) + 0.0;
        }
        if (cell.isEmpty()) {
            throw new InputException(
                    where.get(), "the cell under \"" + column + "\" is empty", "fill it in, or delete the row");
        }
        Matcher number = NUMBER.matcher(cell);
        if (cell.length() > LONGEST || !number.matches()) {
            throw notANumber(cell, column, where);
        }
        StringBuilder typed = new StringBuilder(cell);
        for (int group = 2; group >= 1; group--) {
            String digits = number.group(group);
            if (digits != null) {
                if (!POINT_STYLE.matcher(digits).matches()
                        && !COMMA_STYLE.matcher(digits).matches()) {
                    throw notANumber(cell, column, where);
                }
                typed.replace(number.start(group), number.end(group), withPoint(digits, where));
            }
        }
        String text = typed.toString().replaceAll("\\h", "");
        return Parser.number(new Phrase(text, index -> where.get()), "a value of \"" + column + "\"");
    }

    private String withPoint(String digits, Supplier<Location> where) {
        boolean point = POINT_STYLE.matcher(digits).matches();
        if (point && COMMA_STYLE.matcher(digits).matches() && digits.matches(".*[.,].*")) {
            boolean settled = digits.contains(",") ? pointSeen != commaSeen : !commaSeen && (pointSeen || !semicolons);
            if (!settled) {
                throw new InputException(
                        where.get(),
                        "the " + (digits.contains(",") ? "comma" : "point") + " in \"" + digits
                                + "\" may be a decimal mark or a thousands separator",
                        "write " + digits + "0 for a decimal, or " + digits.replaceAll("[.,]", "")
                                + " for a whole number");
            }
            point = !commaSeen;
        }
        return point
                ? digits.replaceAll("[^0-9.]", "")
                : digits.replaceAll("[^0-9,]", "").replace(',', '.');
    }

    private static InputException notANumber(String cell, String column, Supplier<Location> where) {
        String hint = "a cell holds one number, such as 0.05, 5%, 1/20 or 5E-2";
        if (cell.matches("[0-9]{1,2}[-. ]+\\p{L}{3}.*|\\p{L}{3}[-. ]+[0-9]+|[0-9]+([-/.])[0-9]+\\1[0-9]+")) {
            hint = "a spreadsheet may have turned a fraction or a decimal into a date; type it again";
        }
        return new InputException(
                where.get(), Spelling.quoted(cell) + " under \"" + column + "\" is not a number", hint);
    }
}
