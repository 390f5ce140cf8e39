package episweep.api;

import episweep.table.Rows;
import java.util.List;
import java.util.stream.IntStream;

/** One run's course over time. */
public final class Trajectory {
    private final Rows rows;
    private final List<String> compartments;

    Trajectory(Rows rows, List<String> compartments) {
        this.rows = rows;
        this.compartments = compartments;
    }

    /** {@return the times, in a new array} */
    public double[] times() {
        return column(0);
    }

    /**
     * Reads one compartment.
     *
     * @param compartment its name
     * @return its value at each of the times, in a new array
     * @throws EpisweepException if there is no such compartment
     */
    public double[] values(String compartment) {
        return column(1 + Model.position(compartment, compartments));
    }

    private double[] column(int column) {
        return IntStream.range(0, rows.size())
                .mapToDouble(row -> rows.number(row, column))
                .toArray();
    }
}
