package episweep.sweep;

import episweep.input.model.Model;
import episweep.input.text.Dates;
import episweep.sweep.table.Columns;

/** The last column of a table that has {@code t}, if the model has a start. */
public final class DateColumn {
    public static final String NAME = "date";

    private DateColumn() {}

    /** Of a time. It is no column at all for a model without a start. */
    public static Columns<Double> of(Model model) {
        Columns<Double> columns = new Columns<>();
        model.start()
                .ifPresent(start -> columns.text(NAME, "the date that t falls on", time -> Dates.text(start, time)));
        return columns;
    }
}
