package episweep.epidemics.cycle;

import episweep.epidemics.longrun.late.Undecided;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.linear.Lu;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a branch of cycles is born: an equilibrium at a Hopf point, taken as an orbit of period 2π/ω, or a cycle that
 * doubles.
 *
 * @param doublings how many led to the new branch; 0 at a Hopf point
 */
record CycleOrigin(double value, Orbit orbit, int doublings) {
    /** The first point of a branch lies this far from its origin, in weights, or a quarter as far if that fails. */
    private static final double FIRST_STEP = 0.015;

    /** Each doubling of a cascade is about this many times smaller than the one before (Feigenbaum's α). */
    private static final double CASCADE = 2.5;

    /** So small an oscillation about an equilibrium is linear. */
    private static final double LINEAR = 1e-4;

    /** Inverse iteration is shifted this far from the multiplier, so that its matrix is not singular. */
    private static final double SHIFT = 1e-6;

    private static final int INVERSE_ITERATIONS = 3;

    /** A branch that has all but closed ends here if it agrees this well: in its cycle, and in its share of the range. */
    private static final double MEETING = 0.05;

    /** The orbit with the period of the new branch. */
    Orbit newborn() {
        return new Orbit(orbit.flow(), orbit.state(), doublings == 0 ? orbit.period() : 2 * orbit.period(), 1);
    }

    boolean isMetBy(double end, Cycle cycle, double span) {
        return Math.abs(end - value) < MEETING * span && newborn().cycle().isLike(cycle, MEETING);
    }

    /** The first point of the new branch, heading away; null if it was not found. */
    @Nullable
    CurvePoint leave(CycleCurve curve) {
        OrbitCoordinates coordinates = curve.coordinates;
        double[] position = coordinates.position(orbit.state(), newborn().period(), value);
        double[] weights = new double[position.length];
        coordinates.weigh(position, weights);
        double[] direction = eigenvector(coordinates, weights);
        if (doublings == 0) {
            Orbit small =
                    new Orbit(orbit.flow(), coordinates.state(moved(position, direction, LINEAR)), orbit.period(), 1);
            double[] atPeak = coordinates.position(small.fromPeak().state(), orbit.period(), value);
            Arrays.setAll(direction, i -> atPeak[i] - position[i]);
        }
        int held = normalise(direction, weights, coordinates.members);
        double step = FIRST_STEP / StrictMath.pow(CASCADE, doublings);
        CurvePoint first = curve.correct(moved(position, direction, step), held, direction[held]);
        return first != null ? first : curve.correct(moved(position, direction, step / 4), held, direction[held]);
    }

    /** Of the multiplier −1, or at a Hopf point any vector in the plane of the double multiplier 1. */
    private double[] eigenvector(OrbitCoordinates coordinates, double[] weights) {
        int[] members = coordinates.members;
        int n = members.length;
        Shot shot = new Shot(orbit.flow(), coordinates, orbit.state(), orbit.period(), Shot.AT_PEAK);
        boolean known = shot.differentiate(members);
        double[] matrix = doublings == 0 ? shot.withoutTotals() : shot.returnMap();
        double shift = (doublings == 0 ? 1 : -1) + SHIFT;
        Lu lu = new Lu(n);
        Arrays.setAll(
                lu.matrix(),
                at -> matrix[members[at / n] * orbit.state().length + members[at % n]]
                        - (at / n == at % n ? shift : 0));
        if (!known || !lu.factor(n)) {
            throw new Undecided("the direction in which it leaves was not found");
        }
        double[] vector = IntStream.range(0, n)
                .mapToDouble(k -> weights[members[k]] / Math.sqrt(k + 2.0))
                .toArray();
        for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
            lu.solve(vector);
        }
        double[] direction = new double[weights.length];
        for (int k = 0; k < n; k++) {
            direction[members[k]] = vector[k];
        }
        normalise(direction, weights, members);
        return direction;
    }

    /** Scales a direction so that its largest part is one weight, and returns that coordinate. */
    private static int normalise(double[] direction, double[] weights, int[] members) {
        int largest = members[0];
        for (int i : members) {
            largest =
                    Math.abs(direction[i]) / weights[i] > Math.abs(direction[largest]) / weights[largest] ? i : largest;
        }
        double size = Math.abs(direction[largest]) / weights[largest];
        Arrays.setAll(direction, i -> direction[i] / size);
        return largest;
    }

    private static double[] moved(double[] position, double[] direction, double length) {
        return IntStream.range(0, position.length)
                .mapToDouble(i -> position[i] + length * direction[i])
                .toArray();
    }
}
