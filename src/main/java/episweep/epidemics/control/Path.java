package episweep.epidemics.control;

import java.util.Arrays;
import java.util.List;

/**
 * A control and the course that it gives. The first interval has no length, so that every control value is chosen at
 * the end of an interval.
 *
 * @param magnitude the size against which the cost's errors are judged: the cost without cancellation between its parts
 * @param strained whether some step is close to being split, so that a trial near the path may have another mesh
 */
public record Path(List<Interval> intervals, double cost, double magnitude, boolean strained) {
    int size() {
        return intervals.size();
    }

    /** Whether the controls have these values throughout. */
    boolean holds(double[] controls) {
        return intervals.stream()
                .map(interval -> interval.to)
                .allMatch(
                        to -> Arrays.equals(to, to.length - controls.length, to.length, controls, 0, controls.length));
    }

    Interval interval(int index) {
        return intervals.get(index);
    }
}
