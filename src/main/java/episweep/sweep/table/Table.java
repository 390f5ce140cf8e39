package episweep.sweep.table;

import java.util.List;

/** The shape of an output: {@code name.csv}, and the view {@code name} in the database. */
public record Table(String name, List<Column> columns) {
    /** The name of the table with a row for each run. */
    public static final String RESULTS = "results";

    public static final String TRAJECTORIES = "trajectories";

    /** The position of the column with exactly this name, or -1. */
    public int indexOf(String column) {
        return columns.stream().map(Column::name).toList().indexOf(column);
    }
}
