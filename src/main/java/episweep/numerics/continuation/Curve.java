package episweep.numerics.continuation;

import episweep.numerics.roots.ScalarSearch;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A curve on which points can be found between two that are known. */
public interface Curve {
    /** How closely a change of sign is located, in weights. */
    double LOCATED = 1e-12;

    /** A test function that still differs by this much across a located change of sign jumps there. */
    double JUMP = 1e-4;

    /**
     * Where a function changes sign.
     *
     * @param share of the way between the two points that it was sought between
     * @param width the distance that is left between the two sides
     */
    record Crossing(CurvePoint point, double share, double width) {}

    /** The point a share of the way between two neighbours, heading as they do; null if it was not found. */
    @Nullable
    CurvePoint between(CurvePoint a, CurvePoint b, double share);

    /** Whether two neighbours alone show that no test function has more than one zero between them. */
    default boolean isResolved(CurvePoint a, CurvePoint b) {
        return false;
    }

    /** Whether the parameter stays well away from turning between two neighbours. */
    default boolean isMonotone(CurvePoint a, CurvePoint b) {
        return true;
    }

    /** How far, in weights, a point may be off because the equations are themselves computed to a tolerance. */
    default double inexactness() {
        return 0;
    }

    /** Locates a change of sign between two neighbours. Where the function jumps, the point is on its positive side. */
    default Crossing crossing(CurvePoint a, CurvePoint b, ToDoubleFunction<CurvePoint> function) {
        Crossing[] sides = {new Crossing(a, 0, 0), new Crossing(b, 1, 0)};
        double first = function.applyAsDouble(a);
        DoubleUnaryOperator along = share -> {
            CurvePoint point = between(a, b, share);
            if (point == null) {
                return Double.NaN;
            }
            double value = function.applyAsDouble(point);
            sides[value > 0 == first > 0 ? 0 : 1] = new Crossing(point, share, 0);
            return value;
        };
        double width =
                Math.max(4 * Math.ulp(1.0), Math.max(LOCATED, inexactness()) / Math.max(a.distance(b), b.distance(a)));
        ScalarSearch.crossing(along, 0, first, 1, function.applyAsDouble(b), width);
        double before = function.applyAsDouble(sides[0].point);
        double after = function.applyAsDouble(sides[1].point);
        boolean jumps = Math.abs(after - before) > JUMP;
        Crossing best = sides[(jumps ? before > 0 : Math.abs(before) <= Math.abs(after)) ? 0 : 1];
        return new Crossing(best.point, best.share, sides[0].point.distance(sides[1].point));
    }
}
