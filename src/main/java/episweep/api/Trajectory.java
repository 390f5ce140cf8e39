package episweep.api;

import episweep.epidemics.point.PointResult;
import episweep.sweep.CompartmentColumns;
import java.util.List;

/** One run's course over time. */
public final class Trajectory {
    private final List<PointResult.Snapshot> snapshots;
    private final List<String> compartments;

    Trajectory(List<PointResult.Snapshot> snapshots, List<String> compartments) {
        this.snapshots = snapshots;
        this.compartments = compartments;
    }

    /** {@return the times, in a new array} */
    public double[] times() {
        return snapshots.stream().mapToDouble(PointResult.Snapshot::time).toArray();
    }

    /**
     * Reads one compartment.
     *
     * @param compartment its name, such as {@code I[child]}, or {@code I} for the total of all levels
     * @return its value at each of the times, in a new array
     * @throws EpisweepException if there is no such compartment
     */
    public double[] values(String compartment) {
        CompartmentColumns.Span span = Model.span(compartment, compartments);
        return snapshots.stream()
                .mapToDouble(snapshot -> span.sum(snapshot.state()))
                .toArray();
    }
}
