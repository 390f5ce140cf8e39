package episweep.input.job;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.scheduling.support.CronExpression;

/** A schedule: five cron fields, six with seconds first, or a word such as {@code @daily}. */
public final class Cron {
    private static final int DAY = 3;
    private static final int WEEKDAY = 5;

    private final String line;
    private final List<CronExpression> alternatives;

    /** Throws an {@link IllegalArgumentException} whose message is meant for the user. */
    public Cron(String line) {
        List<String> fields = new ArrayList<>(List.of(line.strip().split("\\s+", -1)));
        this.line = String.join(" ", fields);
        boolean word = fields.size() == 1 && fields.get(0).startsWith("@");
        if (fields.size() == 5) {
            fields.add(0, "0");
        }
        if (!word && fields.size() != 6) {
            throw new IllegalArgumentException("a schedule has five or six fields, not " + fields.size());
        }
        boolean eitherDay = !word && isRestricted(fields.get(DAY)) && isRestricted(fields.get(WEEKDAY));
        if (!word) {
            // Cron counts the week from Sunday. Spring starts at Monday, and takes SUN for the week's last day.
            fields.set(WEEKDAY, fields.get(WEEKDAY).replaceAll("(?i)(?<=^|,)(?:\\*|SUN)/", "0-6/"));
        }
        if (eitherDay) {
            // Given both kinds of day, cron fires on either, and Spring only where they coincide.
            alternatives = List.of(parse(without(fields, DAY)), parse(without(fields, WEEKDAY)));
        } else {
            alternatives = List.of(parse(fields));
        }
        if (!everFires()) {
            throw new IllegalArgumentException("this schedule names a date that never comes");
        }
    }

    private boolean everFires() {
        try {
            return next(LocalDateTime.of(2000, 1, 1, 0, 0)).isPresent();
        } catch (DateTimeException e) {
            // Spring lets some impossible days, such as 40W, pass until a time is asked for.
            return false;
        }
    }

    /** The line as it was given, with single spaces between its fields. */
    public String line() {
        return line;
    }

    /** The first wall-clock time of the schedule that is later than this one. */
    public Optional<LocalDateTime> next(LocalDateTime after) {
        return alternatives.stream()
                .map(expression -> expression.next(after))
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder());
    }

    private static boolean isRestricted(String field) {
        return !field.startsWith("*") && !field.equals("?");
    }

    private static List<String> without(List<String> fields, int field) {
        List<String> freed = new ArrayList<>(fields);
        freed.set(field, "*");
        return freed;
    }

    private static CronExpression parse(List<String> fields) {
        try {
            return CronExpression.parse(String.join(" ", fields));
        } catch (IllegalArgumentException | DateTimeException | IndexOutOfBoundsException e) {
            String reason = fields.size() == 1
                    ? "the words are @hourly, @daily, @weekly, @monthly and @yearly"
                    : String.valueOf(e.getMessage()).replaceFirst(" in cron expression.*", "");
            throw new IllegalArgumentException("this is not a schedule: " + reason, e);
        }
    }
}
