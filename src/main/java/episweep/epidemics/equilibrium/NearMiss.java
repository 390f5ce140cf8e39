package episweep.epidemics.equilibrium;

import episweep.epidemics.equilibrium.CullingSystem.Node;
import java.util.Arrays;
import java.util.List;

/**
 * How close a culling curve comes to ν = 0 where it turns back without crossing. A pair of equilibria is born where
 * that gap closes, so it shows the way to a branch that no search has met.
 */
public final class NearMiss {
    private static final int HALVINGS = 16;

    private NearMiss() {}

    /** The smallest gap, as a rate; infinite if no curve turns back. */
    public static double of(List<CullingCurve> curves) {
        double least = Double.POSITIVE_INFINITY;
        for (CullingCurve curve : curves) {
            int culling = curve.system.culling;
            for (int k = 1; k < curve.trail.size(); k++) {
                Node a = curve.trail.get(k - 1);
                Node b = curve.trail.get(k);
                if (a.tangent[culling] * b.tangent[culling] < 0) {
                    double gap = -Math.signum(a.tangent[culling]) * turn(curve.system, a, b);
                    least = gap > 0 ? Math.min(least, gap) : least;
                }
            }
        }
        return least;
    }

    /** The value of ν where it turns between two nodes. */
    private static double turn(CullingSystem system, Node first, Node last) {
        int culling = system.culling;
        int held = system.members[0];
        for (int i : system.members) {
            held = Math.abs(last.position[i] - first.position[i]) > Math.abs(last.position[held] - first.position[held])
                    ? i
                    : held;
        }
        boolean rising = first.tangent[culling] / first.tangent[held] > 0;
        double[][] sides = {first.position, last.position};
        for (int k = 0; k < HALVINGS; k++) {
            Node middle = new Node(new double[culling + 1], new double[culling + 1]);
            Arrays.setAll(middle.position, i -> (sides[0][i] + sides[1][i]) / 2);
            if (!system.correct(middle, held)) {
                break;
            }
            sides[middle.tangent[culling] > 0 == rising ? 0 : 1] = middle.position;
        }
        return (sides[0][culling] + sides[1][culling]) / 2;
    }
}
