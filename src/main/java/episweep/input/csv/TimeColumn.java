package episweep.input.csv;

import episweep.input.text.Dates;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The column of a data file that holds times or dates.
 *
 * @param dateFormat the user's {@code date_format}
 * @param start the model's; without one, a date is refused
 */
public record TimeColumn(Phrase name, Optional<Phrase> dateFormat, Optional<LocalDate> start) {
    /** The day that spreadsheets count from. */
    private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);

    /** Numbers that all lie within this many days of the start, in a spreadsheet's count, are dates that lost their format. */
    private static final double NEAR_START = 3653;

    /** The times in some of the column's cells, which a table has as {@code table.cells(table.column(name))}. */
    public double[] times(DataTable table, List<Phrase> cells) {
        int column = table.column(name);
        Optional<Phrase> date = cells.stream()
                .filter(cell -> DateCells.looksLikeDate(cell.text()))
                .filter(cell -> start.isPresent() || !NumberCells.looksNumeric(cell.text()))
                .findFirst();
        if (date.isEmpty() && dateFormat.isEmpty()) {
            Optional<Phrase> other = cells.stream()
                    .filter(cell -> !cell.text().isEmpty() && !NumberCells.looksNumeric(cell.text()))
                    .findFirst();
            if (other.isPresent()) {
                throw other.get()
                        .fault(
                                other.get().quoted() + " under " + name.quoted() + " is neither a number nor a date",
                                "a date is written as 2021-05-01, 22 Mar 2014, 5/1/2021 or 08.01.2024");
            }
            double[] times = table.numbers(cells, column);
            start.ifPresent(day -> refuseSerialNumbers(cells, times, day));
            return times;
        }
        LocalDate first = start.orElseThrow(() -> date.orElse(name)
                .fault(
                        "the column " + name.quoted() + " holds dates, and the model has no \"start\"",
                        "give the model the date of t = 0, as in start: 2021-05-01"));
        return new DateCells(first, name.text()).times(cells, dateFormat, () -> table.unfilteredCells(column));
    }

    private void refuseSerialNumbers(List<Phrase> cells, double[] times, LocalDate first) {
        double serial = Dates.time(SPREADSHEET_EPOCH, first);
        if (times.length > 0
                && serial > 2 * NEAR_START
                && Arrays.stream(times).allMatch(time -> Math.abs(time - serial) < NEAR_START)) {
            throw cells.get(0)
                    .fault(
                            cells.get(0).quoted() + " under " + name.quoted()
                                    + " looks like a spreadsheet's number for "
                                    + Spelling.quoted(Dates.text(SPREADSHEET_EPOCH, times[0])),
                            "format the column as dates, and save the file again");
        }
    }
}
