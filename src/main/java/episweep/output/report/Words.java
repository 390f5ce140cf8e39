package episweep.output.report;

import episweep.input.design.Design;
import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as they stand in a sentence. */
final class Words {
    private static final int LONGEST = 200;

    private Words() {}

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static String runs(long count) {
        return count(count) + (count == 1 ? " run" : " runs");
    }

    static String number(double value) {
        return number(value, 4);
    }

    static String number(double value, int digits) {
        return Double.isFinite(value)
                ? Numbers.typed(Double.parseDouble(
                        new BigDecimal(value).round(new MathContext(digits)).toString()))
                : "no value";
    }

    /** Only none is 0%, and only all is 100%. */
    static String share(long part, long whole) {
        double percent = 100.0 * (double) part / (double) whole;
        if (part > 0 && percent < 0.1) {
            return "under 0.1%";
        } else if (part < whole && percent > 99.9) {
            return "over 99.9%";
        }
        return (percent < 1 || percent > 99 ? Numbers.typed(Math.rint(10 * percent) / 10) : Math.round(percent)) + "%";
    }

    /** "a, b and c". */
    static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** A user's text, cut short if it would crowd out the data. */
    static String cut(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST)) + "…";
    }

    /** A point's labels and values, as in "masks, beta = 0.5", without the name {@code except}. */
    static String point(Design design, long index, String except) {
        List<String> names = design.names();
        double[] values = new double[names.size()];
        design.values(index, values);
        return point(design.labelsAt(index), names, values, except);
    }

    static String point(List<String> labels, List<String> names, double[] values, String except) {
        List<String> parts = new ArrayList<>(labels);
        parts.removeIf(String::isEmpty);
        for (int k = 0; k < values.length; k++) {
            if (!names.get(k).equals(except)) {
                parts.add(names.get(k) + " = " + number(values[k], 6));
            }
        }
        return cut(String.join(", ", parts));
    }
}
