package episweep.sweep;

import episweep.input.design.Design;
import episweep.sweep.table.Columns;
import java.util.List;

/** The columns that say which point of a design a row belongs to. */
public final class DesignColumns {
    private DesignColumns() {}

    /** Each varied name, and then each label. */
    public static Columns<Design.Point> of(Design design) {
        Columns<Design.Point> columns =
                new Columns<Design.Point>().numbers("", design.names(), "as it was varied", Design.Point::values);
        List<String> labels = design.labels();
        for (int k = 0; k < labels.size(); k++) {
            int index = k;
            columns.text(labels.get(k), "a label", point -> point.labels().get(index));
        }
        return columns.yielding();
    }
}
