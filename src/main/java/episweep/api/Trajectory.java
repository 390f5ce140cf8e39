package episweep.api;

import episweep.epidemics.point.PointResult;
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
     * @param compartment its name
     * @return its value at each of the times, in a new array
     * @throws EpisweepException if there is no such compartment
     */
    public double[] values(String compartment) {
        int position = Model.position(compartment, compartments);
        return snapshots.stream()
                .mapToDouble(snapshot -> snapshot.state()[position])
                .toArray();
    }
}
