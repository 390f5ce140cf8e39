package episweep.output.text;

import episweep.input.design.Design;
import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as they stand in a sentence. */
public final class Prose {
    private static final int LONGEST_TEXT = 200;

    private Prose() {}

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    public static String runs(long count) {
        return count(count) + (count == 1 ? " run" : " runs");
    }

    public static String number(double value, int digits) {
        return Double.isFinite(value)
                ? Numbers.typed(Double.parseDouble(
                        new BigDecimal(value).round(new MathContext(digits)).toString()))
                : "no value";
    }

    /** A percentage, in which only none is 0% and only all is 100%. */
    public static String share(long part, long whole) {
        double percent = 100.0 * (double) part / (double) whole;
        if (part > 0 && percent < 0.1) {
            return "under 0.1%";
        } else if (part < whole && percent > 99.9) {
            return "over 99.9%";
        }
        return (percent < 1 || percent > 99 ? Numbers.typed(Math.rint(10 * percent) / 10) : Math.round(percent)) + "%";
    }

    /** "a, b and c". */
    public static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** A user's text, cut short if it would crowd out the data. */
    public static String shortened(String text) {
        return shortened(text, LONGEST_TEXT, "…");
    }

    /** The text, or if it has more than {@code most} characters, that many of them and then the mark. */
    public static String shortened(String text, int most, String mark) {
        boolean fits = text.codePointCount(0, text.length()) <= most;
        return fits ? text : text.substring(0, text.offsetByCodePoints(0, most)) + mark;
    }

    /** A point's labels and values, as in "masks, beta = 0.5". A value that is NaN is left out. */
    public static String point(List<String> names, Design.Point point) {
        List<String> parts = new ArrayList<>(point.labels());
        parts.removeIf(String::isEmpty);
        for (int k = 0; k < names.size(); k++) {
            if (!Double.isNaN(point.values()[k])) {
                parts.add(names.get(k) + " = " + number(point.values()[k], 6));
            }
        }
        return shortened(String.join(", ", parts));
    }
}
