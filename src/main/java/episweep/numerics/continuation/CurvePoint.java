package episweep.numerics.continuation;

import java.util.Arrays;
import java.util.List;

/**
 * A point of a curve. Nobody changes its arrays.
 *
 * @param position the state, and then the parameter
 * @param tangent the direction of travel, of length 1 in units of the weights
 * @param weights for each coordinate, the change that counts as large here; infinite for one that is held
 * @param tests in the same order at every point; those that a point lacks at the end count as −1
 */
@SuppressWarnings("ArrayRecordComponent") // Points are compared by their distance.
public record CurvePoint(double[] position, double[] tangent, double[] weights, List<TestValue> tests) {
    public double parameter() {
        return position[position.length - 1];
    }

    public double coordinate(int index) {
        return position[index];
    }

    /** One coordinate's part in the tangent, from −1 to 1. */
    public double speed(int coordinate) {
        return tangent[coordinate] / weights[coordinate];
    }

    /** The parameter's part in the tangent. It changes sign at a fold. */
    public double heading() {
        return speed(position.length - 1);
    }

    /** The largest change in a coordinate on the way to another position, in units of the weights here. */
    public double distance(double[] other) {
        double largest = 0;
        for (int i = 0; i < position.length; i++) {
            largest = Math.max(largest, Math.abs(other[i] - position[i]) / weights[i]);
        }
        return largest;
    }

    public double distance(CurvePoint other) {
        return distance(other.position);
    }

    /** The position this far along the tangent. */
    public double[] ahead(double length) {
        double[] guess = position.clone();
        for (int i = 0; i < guess.length; i++) {
            guess[i] += length * tangent[i];
        }
        return guess;
    }

    /** The position a share of the way along the straight line to another point. */
    public double[] towards(CurvePoint other, double share) {
        double[] guess = position.clone();
        for (int i = 0; i < guess.length; i++) {
            guess[i] += share * (other.position[i] - position[i]);
        }
        return guess;
    }

    /** The point at a position so close that all else may stay. */
    public CurvePoint movedTo(double[] other) {
        return new CurvePoint(other, tangent, weights, tests);
    }

    /** The same point, travelled the other way. */
    public CurvePoint reversed() {
        double[] back = new double[tangent.length];
        Arrays.setAll(back, i -> -tangent[i]);
        return new CurvePoint(position, back, weights, tests);
    }

    double test(int index) {
        return index < tests.size() ? tests.get(index).value() : -1;
    }

    double doubt(int index) {
        return index < tests.size() ? tests.get(index).doubt() : 0;
    }
}
