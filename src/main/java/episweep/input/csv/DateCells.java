package episweep.input.csv;

import episweep.input.text.Dates;
import episweep.input.text.InputException;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a column of dates as days since a start. Whether 5/1/2021 is in May is settled by the other cells. */
public final class DateCells {
    /** The places of the year, the month and the day among the three parts of a date. */
    private enum Order {
        YMD(0, 1, 2),
        DMY(2, 1, 0),
        MDY(2, 0, 1);

        final int year;
        final int month;
        final int day;

        Order(int year, int month, int day) {
            this.year = year;
            this.month = month;
            this.day = day;
        }
    }

    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*+\\.?,? )?";
    private static final String PART = "([0-9]{1,4}+|[a-z]{3,9}+)(?:st|nd|rd|th)?";
    private static final String BETWEEN = "(?:[-/.,] ?| |(?<=[a-z])|(?=[a-z]))";

    /** A time of day counts as that share of the day. Its zone is passed over, since the date is the local one. */
    private static final String CLOCK = "(?:(?:t|,? )([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:\\.[0-9]++)?))? ?([ap]m)?"
            + " ?(?:z|utc|gmt|[-+][0-9]{2}:?(?:[0-9]{2})?)?)?";

    private static final Pattern DATE =
            Pattern.compile(WEEKDAY + PART + BETWEEN + PART + BETWEEN + PART + "\\.?" + CLOCK);
    private static final Pattern COMPACT = Pattern.compile("([12][0-9]{3})(0[1-9]|1[0-2])([0-3][0-9])");
    private static final int LONGEST = 60;
    private static final int CENTURY = 100;
    private static final double SECONDS_IN_DAY = 86_400;

    private final LocalDate start;
    private final String heading;

    public DateCells(LocalDate start, String heading) {
        this.start = start;
        this.heading = heading;
    }

    public static boolean looksLikeDate(String cell) {
        return parts(cell).isPresent();
    }

    /**
     * The time of each cell.
     *
     * @param format the user's {@code date_format}
     * @param wholeColumn the cells with those that a filter left out, which are read only if these leave the order open
     */
    public double[] times(List<Phrase> cells, Optional<Phrase> format, Supplier<List<Phrase>> wholeColumn) {
        Order order = format.map(DateCells::order).orElseGet(() -> settledOrder(cells, wholeColumn));
        return cells.stream()
                .mapToDouble(cell -> time(cell, order).orElseThrow(() -> notADate(cell, order)))
                .toArray();
    }

    /** The order of the letters d, m and y, so that dmy, dd/MM/yyyy and %d.%m.%Y all serve. */
    private static Order order(Phrase format) {
        String letters = format.text()
                .toUpperCase(Locale.ROOT)
                .replaceAll("[ T]%?H.*", "")
                .replace("DAY", "D")
                .replace("%B", "M")
                .replaceAll("[^DMY]", "")
                .replaceAll("(.)\\1+", "$1");
        return Arrays.stream(Order.values())
                .filter(order -> order.name().equals(letters))
                .findFirst()
                .orElseThrow(() -> format.fault(
                        "\"date_format\" must give the order of day, month and year",
                        "write d/m/y, m/d/y or y/m/d; the signs between them do not matter"));
    }

    private Order settledOrder(List<Phrase> cells, Supplier<List<Phrase>> wholeColumn) {
        Optional<Phrase> open = cells.stream().filter(this::hasTwoReadings).findFirst();
        Optional<Order> order = provenOrder(cells);
        if (order.isEmpty() && open.isPresent()) {
            order = provenOrder(wholeColumn.get());
        }
        if (order.isEmpty() && open.isPresent()) {
            throw open.get()
                    .fault(
                            "no date under " + Spelling.quoted(heading) + " shows whether "
                                    + open.get().quoted() + " has the day or the month first",
                            "add date_format: d/m/y or date_format: m/d/y beside the file's name");
        }
        return order.orElse(Order.DMY);
    }

    private boolean hasTwoReadings(Phrase cell) {
        OptionalDouble dayFirst = time(cell, Order.DMY);
        OptionalDouble monthFirst = time(cell, Order.MDY);
        return dayFirst.isPresent() && monthFirst.isPresent() && !dayFirst.equals(monthFirst);
    }

    /** That of the first cell which is a date in only one order. */
    private Optional<Order> provenOrder(List<Phrase> cells) {
        return cells.stream()
                .filter(cell -> time(cell, Order.DMY).isPresent()
                        != time(cell, Order.MDY).isPresent())
                .findFirst()
                .map(cell -> time(cell, Order.DMY).isPresent() ? Order.DMY : Order.MDY);
    }

    private static Optional<Matcher> parts(String cell) {
        if (cell.length() > LONGEST) {
            return Optional.empty();
        }
        String plain = cell.toLowerCase(Locale.ROOT).replaceAll("\\h+", " ").replaceAll("[−–‐‑]", "-");
        Matcher compact = COMPACT.matcher(plain);
        return Optional.of(DATE.matcher(compact.matches() ? compact.replaceAll("$1-$2-$3") : plain))
                .filter(Matcher::matches);
    }

    /** A year of four digits or the name of a month shows a cell's order, whatever the column's is. */
    private OptionalDouble time(Phrase cell, Order ofColumn) {
        Optional<Matcher> found = parts(cell.text());
        if (found.isEmpty()) {
            return OptionalDouble.empty();
        }
        Matcher match = found.get();
        List<String> parts = List.of(match.group(1), match.group(2), match.group(3));
        Order order = ofColumn;
        if (parts.get(0).matches("[0-9]{4}")) {
            order = Order.YMD;
        } else if (isWord(parts.get(0))) {
            order = Order.MDY;
        } else if (isWord(parts.get(1)) && ofColumn == Order.MDY) {
            order = Order.DMY;
        }
        try {
            LocalDate date = LocalDate.of(
                    year(parts.get(order.year)), month(parts.get(order.month)), Integer.parseInt(parts.get(order.day)));
            return OptionalDouble.of(Dates.time(start, date) + shareOfDay(match));
        } catch (DateTimeException | NumberFormatException notInThisOrder) {
            return OptionalDouble.empty();
        }
    }

    private static boolean isWord(String part) {
        return Character.isLetter(part.charAt(0));
    }

    /** A year of two digits is the nearest such to the start. */
    private int year(String digits) {
        int year = Integer.parseInt(digits);
        return switch (digits.length()) {
            case 2 -> year + CENTURY * Math.floorDiv(start.getYear() - year + CENTURY / 2, CENTURY);
            case 4 -> year;
            default -> throw new DateTimeException("no year");
        };
    }

    private static int month(String part) {
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(part.toUpperCase(Locale.ROOT)))
                .findFirst()
                .map(Month::getValue)
                .orElseGet(() -> Integer.parseInt(part));
    }

    private static double shareOfDay(Matcher match) {
        if (match.group(4) == null) {
            return 0;
        }
        int hours = Integer.parseInt(match.group(4));
        int minutes = Integer.parseInt(match.group(5));
        if (hours > 24 || minutes > 59) {
            throw new DateTimeException("no time of day");
        } else if (match.group(7) != null) {
            hours = hours % 12 + (match.group(7).equals("pm") ? 12 : 0);
        }
        double seconds = match.group(6) == null ? 0 : Double.parseDouble(match.group(6));
        return ((hours * 60 + minutes) * 60 + seconds) / SECONDS_IN_DAY;
    }

    private InputException notADate(Phrase cell, Order order) {
        String under = " under " + Spelling.quoted(heading);
        if (cell.text().isEmpty()) {
            return cell.fault("the cell" + under + " is empty", "fill it in, or delete the row");
        }
        boolean inOtherOrder =
                time(cell, order == Order.MDY ? Order.DMY : Order.MDY).isPresent();
        return inOtherOrder
                ? cell.fault(
                        cell.quoted() + under + " is not a date in the column's order, which is "
                                + String.join(
                                        "/",
                                        order.name().toLowerCase(Locale.ROOT).split("", 0)),
                        "write all the dates in one order, best as 2021-05-01")
                : cell.fault(
                        cell.quoted() + under + " is not a date",
                        "a date is written as 2021-05-01, 22 Mar 2014, 5/1/2021 or 08.01.2024");
    }
}
