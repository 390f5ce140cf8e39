package episweep.epidemics.bifurcation;

import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.TestValue;
import java.util.stream.Stream;

/**
 * A characteristic root as a test function. Hopf points are zeros of the roots' own real parts, so a neutral saddle is
 * never mistaken for one.
 *
 * @param value its real part over its size, from −1 to 1. Unlike the real part it has no unit, and a slow real root
 *     cannot hide the approach of a pair to the imaginary axis.
 */
record RelativeRoot(double growth, double frequency, double value, double doubt) implements TestValue {
    static Stream<RelativeRoot> at(CurvePoint point) {
        return point.tests().stream().filter(RelativeRoot.class::isInstance).map(RelativeRoot.class::cast);
    }
}
