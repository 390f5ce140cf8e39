package episweep.epidemics.cycle;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The coordinates in which an orbit is solved for. A position holds the state at the orbit's start, then the logarithm of
 * the period, and then a continued parameter. What can regrow from a trace is held as its logarithm, in which the map over
 * one period is nearly linear however deep the troughs are.
 */
final class OrbitCoordinates {
    /** A variable below this share of the population is measured as if it had that size. */
    private static final double SMALL = 1e-3;

    /** In a deep trough, a logarithm's weight is this share of its depth. */
    private static final double SHARE_OF_DEPTH = 0.1;

    /** The places in a position. */
    final int period;

    final int parameter;

    /** The variables that move on the orbit. A strain that is absent from it is none. */
    final int[] members;

    /** The members, and without forcing the period. */
    final int[] unknowns;

    private final CycleEquations equations;
    private final BitSet logarithms = new BitSet();
    private final double scale;

    /** For the orbits that have the same strains as a state. */
    OrbitCoordinates(Flow flow, double[] state) {
        equations = flow.equations();
        scale = flow.scale();
        period = equations.size;
        parameter = period + 1;
        members = Arrays.stream(equations.moving)
                .filter(i -> state[i] != 0 || !equations.regrows(i))
                .toArray();
        Arrays.stream(members).forEach(i -> logarithms.set(i, equations.regrows(i) && state[i] > 0));
        unknowns = flow.isForced()
                ? members
                : IntStream.concat(Arrays.stream(members), IntStream.of(period)).toArray();
    }

    double[] position(double[] state, double length, double value) {
        double[] position = new double[parameter + 1];
        Arrays.stream(members).forEach(i -> position[i] = coordinate(state, i));
        position[period] = StrictMath.log(length);
        position[parameter] = value;
        return position;
    }

    double[] state(double[] position) {
        double[] state = new double[period];
        for (int i : members) {
            state[i] = logarithms.get(i)
                    ? StrictMath.exp(position[i])
                    : equations.isSigned(i) ? position[i] : Math.max(0, position[i]);
        }
        return state;
    }

    double coordinate(double[] state, int variable) {
        return logarithms.get(variable) ? StrictMath.log(state[variable]) : state[variable];
    }

    /** The derivative of a variable by its coordinate. */
    double slope(double[] state, int variable) {
        return logarithms.get(variable) ? state[variable] : 1;
    }

    /** The change in a variable that counts as large. */
    double unit(double[] state, int variable) {
        return logarithms.get(variable) ? state[variable] : Math.abs(state[variable]) + SMALL * scale;
    }

    void weigh(double[] position, double[] weights) {
        for (int i : members) {
            weights[i] = logarithms.get(i)
                    ? Math.max(1, SHARE_OF_DEPTH * (StrictMath.log(scale) - position[i]))
                    : Math.abs(position[i]) + SMALL * scale;
        }
        weights[period] = 1;
    }

    /** The largest relative difference in a member. */
    double distance(double[] state, double[] other) {
        double largest = 0;
        for (int i : members) {
            double difference = Math.abs(coordinate(state, i) - coordinate(other, i));
            largest = Math.max(largest, difference * slope(state, i) / unit(state, i));
        }
        return largest;
    }
}
