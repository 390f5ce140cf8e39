package episweep.epidemics.longrun.late;

import java.util.BitSet;
import java.util.List;

/**
 * How to rewrite a model's formulas for late times. Many points of a sweep have the same.
 *
 * @param roles for each node of the {@link TimeDependence}
 * @param repeating the events that go on firing
 */
record LateShape(List<Role> roles, BitSet repeating) {
    /** What takes the place of a node. */
    enum Role {
        ITSELF,
        /** A new parameter. */
        LIMIT,
        /** Two new parameters, its slope and its intercept. */
        LINE,
        ZERO,
        FIRST_ARGUMENT,
        SECOND_ARGUMENT,
        THIRD_ARGUMENT;

        static final List<Role> ARGUMENTS = List.of(FIRST_ARGUMENT, SECOND_ARGUMENT, THIRD_ARGUMENT);
    }
}
