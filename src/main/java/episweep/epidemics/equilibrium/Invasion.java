package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import java.util.Arrays;

/** A trace of a strain in a state that is at rest without it: how its members are mixed, and how fast it grows. */
final class Invasion {
    private final ModelAtPoint point;
    private final int[] members;
    private final boolean[] entry;

    /** The members' shares. */
    private double[] mix;

    private double rate;

    Invasion(ModelAtPoint point, Strain strain, double[] resident) {
        this.point = point;
        members = strain.members().stream().toArray();
        entry = new boolean[members.length];
        mix = new double[members.length];
        point.evaluateJacobian(resident);
        for (int k = 0; k < members.length; k++) {
            entry[k] = strain.entries().get(members[k]);
            mix[k] = entry[k] ? 1 : 0;
            for (int j : members) {
                rate += Math.abs(point.jacobian[members[k] * point.size + j]);
            }
        }
        rate = rate > 0 ? 2 * rate : 1;
    }

    /** The culling rate that holds the trace steady. */
    double rate() {
        return rate;
    }

    /** Finds the Perron vector by Noda's iteration, which comes from above and so cannot find another. */
    boolean grow() {
        if (!outrun()) {
            return false;
        }
        for (int iteration = 0; iteration < 40; iteration++) {
            double[] next = heldAt(mix);
            if (next.length == 0) {
                break;
            }
            double fall = Double.POSITIVE_INFINITY;
            double sum = Arrays.stream(next).sum();
            double moved = 0;
            for (int k = 0; k < members.length; k++) {
                fall = entry[k] && next[k] > 1e-12 * sum ? Math.min(fall, mix[k] / next[k]) : fall;
                moved += Math.abs(next[k] / sum - mix[k]);
                next[k] /= sum;
            }
            mix = next;
            rate -= Double.isFinite(fall) ? fall : 0;
            if (moved < 1e-7) {
                break;
            }
        }
        return true;
    }

    /** Holds imported cases steady by culling them far faster than they spread. Returns how many there then are. */
    double admit(double[] resident) {
        if (!outrun()) {
            return Double.NaN;
        }
        rate *= 100;
        point.evaluateRates(resident);
        double[] held =
                heldAt(Arrays.stream(members).mapToDouble(i -> point.rates[i]).toArray());
        double sum = Arrays.stream(held).sum();
        mix = Arrays.stream(held).map(value -> value / sum).toArray();
        return sum > 0 ? sum : Double.NaN;
    }

    /** Adds the trace to a position, and returns the member that is the largest entry. */
    int seed(double[] position, double amount) {
        int largest = -1;
        for (int k = 0; k < members.length; k++) {
            position[members[k]] = amount * mix[k];
            largest = entry[k] && (largest < 0 || mix[k] > mix[largest]) ? k : largest;
        }
        position[point.size] = rate;
        return members[largest];
    }

    /** Raises the culling rate until the strain cannot keep up with it. */
    private boolean outrun() {
        for (int attempt = 0; attempt < 40; attempt++) {
            if (heldAt(mix).length > 0) {
                return true;
            }
            rate *= 4;
        }
        return false;
    }

    /** The members' steady state under culling with this supply to the entries; empty unless it is non-negative. */
    private double[] heldAt(double[] supply) {
        int n = members.length;
        double[] matrix = point.load(members);
        double[] held = new double[n];
        for (int k = 0; k < n; k++) {
            matrix[k * n + k] -= entry[k] ? rate : 0;
            held[k] = entry[k] ? -supply[k] : 0;
        }
        if (!point.lu.factor(n)) {
            return new double[0];
        }
        point.lu.solve(held);
        double sum = Arrays.stream(held).sum();
        return sum > 0 && Arrays.stream(held).allMatch(value -> value > -1e-12 * sum) ? held : new double[0];
    }
}
