package episweep.numerics.continuation;

import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.Newton;
import episweep.numerics.roots.NonlinearSystem;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The solutions of n − 1 equations in n unknowns, of which the last is the parameter. A point is found by Newton's
 * method with one coordinate held (Rheinboldt's local parameterization). One thread uses it.
 */
public abstract class ImplicitCurve implements Curve {
    /** One more step follows, for the tangent, and that reaches the rounding error. */
    private static final Newton.Tolerance CORRECTOR = new Newton.Tolerance(1e-7, 1e-5, 8);

    /** A point between two others that lies farther from its guess, as a share of their distance, is on another curve. */
    private static final double STRAYED = 0.3;

    /** Points this close, in weights, differ by the corrector's rounding. */
    private static final double SAME = 1e-9;

    /** Newton's method may magnify a curve's noise this much. */
    private static final double NOISE_IN_GUESS = 1000;

    /** A parameter that changes by less between two points, in weights, has no slope to speak of. */
    private static final double LEVEL = 1e-11;

    /** The coordinates that change along the curve, ascending. The last is the parameter, which ends a position. */
    public final int[] unknowns;

    public final int parameter;

    private final Newton newton;

    /** The equations, and one more that holds a coordinate. */
    private final class Held implements NonlinearSystem {
        private final int held;
        private final boolean withParameter;

        Held(int held, boolean withParameter) {
            this.held = held;
            this.withParameter = withParameter;
        }

        @Override
        public int[] unknowns() {
            return unknowns;
        }

        @Override
        public void weigh(double[] position, double[] weights) {
            ImplicitCurve.this.weigh(position, weights);
        }

        @Override
        public boolean linearize(double[] position, double[] residual, double[] jacobian) {
            int last = unknowns.length - 1;
            for (int column = 0; column <= last; column++) {
                jacobian[column * unknowns.length + last] = 0;
                jacobian[last * unknowns.length + column] = unknowns[column] == held ? 1 : 0;
            }
            residual[last] = 0;
            return ImplicitCurve.this.linearize(position, residual, jacobian, withParameter);
        }
    }

    protected ImplicitCurve(int[] unknowns, Newton newton) {
        this.unknowns = unknowns;
        this.newton = newton;
        parameter = unknowns[unknowns.length - 1];
    }

    /** Writes, for each unknown, the change that counts as large at a position. */
    protected abstract void weigh(double[] position, double[] weights);

    /**
     * Writes the n − 1 equations and their Jacobian, n entries to a row. False if they are not defined here.
     *
     * @param withParameter if false, the parameter's column may be left alone
     */
    protected abstract boolean linearize(
            double[] position, double[] residual, double[] jacobian, boolean withParameter);

    /** The test functions at a position on the curve; null if they cannot be had. */
    protected abstract @Nullable List<TestValue> tests(double[] position);

    /** The longest step from a point that can pass over nothing of interest. */
    protected abstract double longestStep(CurvePoint point);

    /** Whether the curve need not be followed beyond a step of this length. */
    protected abstract boolean endsAt(CurvePoint before, CurvePoint point, double length);

    /** How much a coordinate's speed counts in the choice of the one to hold. */
    protected double preference(int coordinate) {
        return 1;
    }

    /** Whether the curve ends where a coordinate reaches 0. */
    protected boolean isNonNegative(int coordinate) {
        return false;
    }

    /** Whether another curve crosses wherever a coordinate is 0, so that Newton's method cannot land there. */
    protected boolean isSingularAtZero(int coordinate) {
        return false;
    }

    /** A sign that stays the same through a fold and changes where two curves cross; 0 if it is not known. */
    protected int orientation(CurvePoint point) {
        return 0;
    }

    /** The point near a guess, heading so that the held coordinate moves with the sign of {@code way}; or null. */
    public @Nullable CurvePoint correct(double[] guess, int held, double way) {
        double[] position = guess.clone();
        if (!newton.solve(new Held(held, held != parameter), position, CORRECTOR)) {
            return null;
        }
        position[held] = guess[held];
        if (!Double.isFinite(newton.iterate(new Held(held, true), position))) {
            return null;
        }
        position[held] = guess[held];
        double[] direction = new double[unknowns.length];
        direction[unknowns.length - 1] = newton.weight(held);
        newton.solveLinear(direction);
        double unit = Math.copySign(1 / Math.sqrt(Vectors.dot(direction, direction)), way);
        double[] tangent = new double[parameter + 1];
        double[] weights = new double[parameter + 1];
        Arrays.fill(weights, Double.POSITIVE_INFINITY);
        for (int k = 0; k < unknowns.length; k++) {
            weights[unknowns[k]] = newton.weight(unknowns[k]);
            tangent[unknowns[k]] = unit * direction[k] * weights[unknowns[k]];
        }
        List<TestValue> tests = Double.isNaN(tangent[parameter]) ? null : tests(position);
        return tests == null ? null : new CurvePoint(position, tangent, weights, tests);
    }

    /** The guess is the Hermite cubic through both points. */
    @Override
    public @Nullable CurvePoint between(CurvePoint a, CurvePoint b, double share) {
        int held = fastest(a, b);
        double width = b.coordinate(held) - a.coordinate(held);
        double ratio = b.coordinate(held) / a.coordinate(held);
        // Where a coordinate grows a thousandfold in one step, the middle is the geometric one.
        boolean geometric = isSingularAtZero(held) && ratio > 0 && (ratio > 2 || ratio < 0.5);
        double u = geometric ? (StrictMath.pow(ratio, share) - 1) / (ratio - 1) : share;
        double[] guess = a.towards(b, u);
        for (int i : unknowns) {
            double rise = b.coordinate(i) - a.coordinate(i);
            double first = width * a.tangent()[i] / a.tangent()[held] - rise;
            double last = width * b.tangent()[i] / b.tangent()[held] - rise;
            double bulge = u * (1 - u) * ((1 - u) * first - u * last);
            guess[i] += i == held || !Double.isFinite(bulge) ? 0 : bulge;
        }
        CurvePoint point = correct(guess, held, width);
        return point != null
                        && point.distance(guess)
                                <= STRAYED * Math.min(1, a.distance(b)) + SAME + NOISE_IN_GUESS * inexactness()
                ? point
                : null;
    }

    /** The slope of the cubic through the parameter's values and slopes must keep half its size; near a cusp it does not. */
    @Override
    public boolean isMonotone(CurvePoint a, CurvePoint b) {
        int held = fastest(a, b);
        double rise = b.parameter() - a.parameter();
        if (a.heading() > 0 != b.heading() > 0) {
            return false;
        } else if (held == parameter || Math.abs(rise) < (LEVEL + inexactness()) * a.weights()[parameter]) {
            return true;
        }
        double first = tangentRise(a, b, a) / rise;
        double last = tangentRise(a, b, b) / rise;
        double sag = 3 * (first + last) - 6;
        double u = sag > 0 ? Math.max(0, Math.min(1, (first - last + sag) / (2 * sag))) : 0;
        return first + u * (last - first) - sag * u * (1 - u) >= 0.5 * Math.min(first, last) && first > 0;
    }

    /** By how much the parameter would rise from one neighbour to the other if it kept the slope that it has at an end. */
    protected double tangentRise(CurvePoint a, CurvePoint b, CurvePoint end) {
        int held = fastest(a, b);
        return (b.coordinate(held) - a.coordinate(held)) * end.tangent()[parameter] / end.tangent()[held];
    }

    /** Next to a point where two curves cross, a second direction in which the equations hardly change, in weights. */
    public double[] secondNullVector(CurvePoint point) {
        int held = parameter;
        for (int i : unknowns) {
            held = Math.abs(point.speed(i)) > Math.abs(point.speed(held)) ? i : held;
        }
        double[] vector = new double[parameter + 1];
        if (!Double.isNaN(newton.findStep(new Held(held, true), point.position(), 0))) {
            // Any right-hand side without a symmetry will do: the solution is all null vector.
            double[] packed = new double[unknowns.length];
            Arrays.setAll(packed, k -> k < unknowns.length - 1 ? point.weights()[unknowns[k]] / Math.sqrt(k + 2.0) : 0);
            newton.solveLinear(packed);
            for (int k = 0; k < unknowns.length; k++) {
                vector[unknowns[k]] = packed[k];
            }
        }
        return vector;
    }

    /** The coordinate to hold between two neighbours: the fastest of those that move one way all along. */
    private int fastest(CurvePoint a, CurvePoint b) {
        int held = parameter;
        double best = Double.NEGATIVE_INFINITY;
        for (int i : unknowns) {
            double sign = Math.signum(b.coordinate(i) - a.coordinate(i));
            double speed = preference(i) * Math.min(sign * a.speed(i), sign * b.speed(i));
            if (speed > best) {
                best = speed;
                held = i;
            }
        }
        return held;
    }
}
