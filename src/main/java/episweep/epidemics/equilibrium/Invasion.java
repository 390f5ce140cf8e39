package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A trace of a strain in a state that is at rest without it: how its members are mixed, and the rate of culling its
 * newly infected that would hold it steady. They are the Perron vector and root of its Jacobian, found by Noda's
 * iteration (1971), which comes from above and so cannot find another.
 */
public final class Invasion {
    private static final int MOST_ITERATIONS = 40;

    /** The mix is only a guess for Newton's method. */
    private static final double CONVERGED = 1e-7;

    /** A member's share that is this close to 0 is rounding error. */
    private static final double ROUNDING = 1e-12;

    private final ModelAtPoint point;
    private final int[] members;
    private final BitSet entries;

    /** The members' shares. */
    private double[] mix;

    private double rate;

    private Invasion(ModelAtPoint point, Strain strain, double[] resident) {
        this.point = point;
        members = Vectors.indices(strain.members());
        entries = strain.entries();
        mix = IntStream.of(members).mapToDouble(i -> entries.get(i) ? 1 : 0).toArray();
        point.evaluateJacobian(resident);
        rate = point.fastestRate(members) > 0 ? 2 * point.fastestRate(members) : 1;
    }

    /** Empty if no culling can hold the strain, as when its growth is infinite. */
    public static Optional<Invasion> of(ModelAtPoint point, Strain strain, double[] resident) {
        Invasion invasion = new Invasion(point, strain, resident);
        for (int attempt = 0; attempt < MOST_ITERATIONS; attempt++) {
            if (invasion.steadyState().length > 0) {
                invasion.iterate();
                return Optional.of(invasion);
            }
            invasion.rate *= 4;
        }
        return Optional.empty();
    }

    double cullingRate() {
        return rate;
    }

    /** Adds the trace to a state, and returns the largest of the members that new infections arrive in. */
    public int seed(double[] state, double amount) {
        int largest = -1;
        for (int k = 0; k < members.length; k++) {
            state[members[k]] = amount * mix[k];
            largest = entries.get(members[k]) && (largest < 0 || mix[k] > mix[largest]) ? k : largest;
        }
        return members[largest];
    }

    private void iterate() {
        double moved = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS && moved >= CONVERGED; iteration++) {
            double[] next = steadyState();
            if (next.length == 0) {
                return;
            }
            double fall = Double.POSITIVE_INFINITY;
            double sum = Arrays.stream(next).sum();
            moved = 0;
            for (int k = 0; k < members.length; k++) {
                fall = entries.get(members[k]) && next[k] > ROUNDING * sum ? Math.min(fall, mix[k] / next[k]) : fall;
                next[k] /= sum;
                moved += Math.abs(next[k] - mix[k]);
            }
            mix = next;
            rate -= Double.isFinite(fall) ? fall : 0;
        }
    }

    /** The members' steady state under culling, with the mix supplied to the entries; empty unless it is non-negative. */
    private double[] steadyState() {
        int n = members.length;
        double[] matrix = point.load(members);
        double[] held = new double[n];
        for (int k = 0; k < n; k++) {
            matrix[k * n + k] -= entries.get(members[k]) ? rate : 0;
            held[k] = entries.get(members[k]) ? -mix[k] : 0;
        }
        if (!point.lu.factor(n)) {
            return new double[0];
        }
        point.lu.solve(held);
        double sum = Arrays.stream(held).sum();
        return sum > 0 && Arrays.stream(held).allMatch(value -> value > -ROUNDING * sum) ? held : new double[0];
    }
}
