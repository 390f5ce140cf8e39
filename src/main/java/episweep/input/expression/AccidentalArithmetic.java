package episweep.input.expression;

import episweep.input.text.Dates;
import episweep.input.text.InputException;
import episweep.input.text.Phrase;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Refuses text that parses as arithmetic but was meant as something else: a date, a range or a power of ten. */
final class AccidentalArithmetic {
    private static final Pattern DATE = Pattern.compile(
            "(?:19|20)[0-9]{2}([-/])[0-9]{1,2}\\1[0-9]{1,2}|[0-9]{1,2}([-/])[0-9]{1,2}\\2(?:19|20)[0-9]{2}");

    /** Within a formula, only a date in full is beyond doubt. */
    private static final Pattern INNER_DATE =
            Pattern.compile("(?<![0-9.\\p{L}_])(?:[12][0-9]{3}([-/])[01][0-9]\\1[0-3][0-9]"
                    + "|[0-3]?[0-9]/[0-3]?[0-9]/(?:19|20)[0-9]{2})(?![0-9.])");

    private static final Pattern RANGE = Pattern.compile("([0-9]++(?:[.,][0-9]++)?)[-–]([0-9]++(?:[.,][0-9]++)?)%?");

    /** Copying from a PDF lowers a superscript: 2×10⁻³ arrives as 2×10−3, and 2×10⁵ as 2×105. */
    private static final Pattern LOST_SUPERSCRIPT = Pattern.compile(
            "(?:(?<=[0-9])\\h?[×·⋅]\\h?10(?:\\h?[-−–]|(?=[1-9]))|^10[−–]|(?<=[0-9])\\*10-)[0-9]{1,2}(?![0-9.,])");

    private AccidentalArithmetic() {}

    static boolean isDate(String text) {
        return DATE.matcher(text).matches();
    }

    /** In a model that is {@code dated}, a date in the order year-month-day is a time. */
    static void refuse(Phrase formula, boolean dated) {
        String text = formula.text().strip();
        if (isDate(text)) {
            refuseDate(formula, dated);
        }
        for (Matcher inner = INNER_DATE.matcher(formula.text()); inner.find(); ) {
            if (dated || inner.group(1) != null) {
                refuseDate(formula.part(inner.start(), inner.end()), dated);
            }
        }
        Matcher lowered = LOST_SUPERSCRIPT.matcher(formula.text());
        if (lowered.find()) {
            throw new InputException(
                    formula.at(lowered.start()),
                    "this looks like a power of ten that lost its superscript",
                    "write it as 2e-3 or 2*10^-3; for plain arithmetic, write 2*10 - 3");
        }
        Matcher range = RANGE.matcher(text);
        if (range.matches() && number(range.group(1)) < number(range.group(2))) {
            throw formula.fault(
                    formula.quoted() + " looks like a range",
                    "give one value, or sweep it with {from: ..., to: ...}; for a difference, put spaces round the sign");
        }
    }

    private static void refuseDate(Phrase date, boolean dated) {
        if (!dated || !Dates.ISO.matcher(date.text().strip()).matches()) {
            throw date.fault(
                    date.quoted() + " looks like a date",
                    dated
                            ? "write it as year-month-day, as in 2021-05-01"
                            : "write the time since the start, as a number, or give the model a start: 2021-05-01");
        }
    }

    private static double number(String digits) {
        return Double.parseDouble(digits.replace(',', '.'));
    }
}
