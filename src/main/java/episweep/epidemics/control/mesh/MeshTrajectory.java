package episweep.epidemics.control.mesh;

import java.util.Arrays;
import java.util.List;

/**
 * A control and the states that it gives. The first interval has no length, so that every control value is chosen at
 * the end of an interval.
 *
 * @param magnitude the size against which the cost's errors are judged: the cost without cancellation between its parts
 * @param nearlySplit whether some step is close to being split, so that a trial near the trajectory may have another mesh
 */
public record MeshTrajectory(List<MeshInterval> intervals, double cost, double magnitude, boolean nearlySplit) {
    public int size() {
        return intervals.size();
    }

    /** Whether the controls have these values throughout. */
    public boolean holds(double[] controls) {
        return intervals.stream()
                .map(interval -> interval.to)
                .allMatch(
                        to -> Arrays.equals(to, to.length - controls.length, to.length, controls, 0, controls.length));
    }

    public MeshInterval interval(int index) {
        return intervals.get(index);
    }
}
