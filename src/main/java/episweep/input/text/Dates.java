package episweep.input.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates as jobs and models write them, and as times: the days since a model's start. */
public final class Dates {
    /** Year, month and day. A digit or a letter after it would make it arithmetic. */
    public static final Pattern ISO = Pattern.compile("([12][0-9]{3})-([0-9]{1,2})-([0-9]{1,2})(?![0-9.\\p{L}])");

    /** The last date that has four digits to its year. */
    private static final LocalDate LAST = LocalDate.of(9999, 12, 31);

    private Dates() {}

    /** The date that is written year-month-day. */
    public static LocalDate parse(Phrase written) {
        Matcher parts = ISO.matcher(written.text().strip());
        if (!parts.matches()) {
            throw written.fault(written.quoted() + " is not a date", "write year-month-day, as in 2021-05-01");
        }
        try {
            return LocalDate.of(
                    Integer.parseInt(parts.group(1)),
                    Integer.parseInt(parts.group(2)),
                    Integer.parseInt(parts.group(3)));
        } catch (DateTimeException e) {
            throw written.fault("there is no date " + written.quoted(), "the order is year-month-day");
        }
    }

    /** The time at which a date begins. */
    public static double time(LocalDate start, LocalDate date) {
        return (double) ChronoUnit.DAYS.between(start, date);
    }

    /** The date that a time falls on, or "" past the year 9999. */
    public static String text(LocalDate start, double time) {
        return time < time(start, LAST) + 1
                ? start.plusDays((long) Math.floor(time)).toString()
                : "";
    }
}
