package episweep.analysis;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The equilibrium equations with one more unknown: a rate ν at which a strain's newly infected are culled, or added if
 * it is negative. Any amount of infection is at rest for some ν, so the solutions form a curve, which leaves the
 * disease-free state at the strain's rate of invasion and crosses ν = 0 at the endemic equilibria.
 *
 * <p>A position holds every compartment, and then ν.
 */
final class CullingSystem {
    private static final int MOST_ITERATIONS = 8;

    /** A position on the curve, and the tangent there. */
    static final class Node {
        final double[] position;
        final double[] tangent;

        Node(double[] position, double[] tangent) {
            this.position = position;
            this.tangent = tangent;
        }
    }

    /** The compartments that may be non-empty, and then ν. */
    final int[] unknowns;

    /** Where a position holds ν. */
    final int culling;

    final int[] members;

    private final Point point;
    private final BitSet entries;
    private final BitSet isMember;
    private final double[] floors;
    private final double[] weights;
    private final double[] packed;

    CullingSystem(Point point, Strain strain, BitSet present, double scale) {
        this.point = point;
        culling = point.size;
        entries = (BitSet) strain.entries().clone();
        point.totals.forEach(total -> entries.clear(total.keeper));
        isMember = strain.members();
        members = isMember.stream().toArray();
        BitSet free = Structure.setOf(point.structure.live);
        free.andNot(point.epidemic.infected);
        free.or(present);
        free.set(culling);
        unknowns = free.stream().toArray();
        floors = new double[culling + 1];
        Arrays.fill(floors, 1e-9 * scale);
        weights = new double[culling + 1];
        packed = new double[unknowns.length];
    }

    /** Sets the rate beside which ν counts as small. */
    void setPace(double pace) {
        floors[culling] = 0.3 * pace;
    }

    /** Remembers how large the compartments get, so that one may then empty in a few steps. */
    void visit(double[] position) {
        for (int i = 0; i < culling; i++) {
            floors[i] = Math.max(floors[i], 0.01 * Math.abs(position[i]));
        }
    }

    double infection(double[] position) {
        double sum = 0;
        for (int i : members) {
            sum += position[i];
        }
        return sum;
    }

    /** For each unknown, the change that counts as large at a position. The array is reused. */
    double[] weights(double[] position) {
        double least = 1e-6 * Math.abs(infection(position));
        for (int i : unknowns) {
            weights[i] = Math.abs(position[i]) + (isMember.get(i) ? least : floors[i]);
        }
        return weights;
    }

    /** Newton's method, with one unknown held. True if the position is now on the curve; the tangent is then set. */
    boolean correct(Node node, int held) {
        double[] position = node.position;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            if (!linearise(position, held)) {
                return false;
            }
            point.lu.solve(packed);
            double change = 0;
            for (int k = 0; k < unknowns.length; k++) {
                position[unknowns[k]] -= unknowns[k] == held ? 0 : packed[k] * weights[unknowns[k]];
                change = Math.max(change, Math.abs(packed[k]));
            }
            if (change < 1e-9) {
                Arrays.fill(packed, 0);
                packed[unknowns.length - 1] = 1 / weights[held];
                point.lu.solve(packed);
                for (int k = 0; k < unknowns.length; k++) {
                    node.tangent[unknowns[k]] = packed[k] * weights[unknowns[k]];
                }
                return true;
            }
        }
        return false;
    }

    /** Factors the Jacobian, with its columns scaled by the weights, and leaves the residual in {@link #packed}. */
    private boolean linearise(double[] position, int held) {
        weights(position);
        point.evaluateRates(position);
        point.evaluateJacobian(position);
        point.impose(point.totals, position, point.initial);
        int n = unknowns.length;
        double[] matrix = point.lu.matrix();
        for (int r = 0; r < n - 1; r++) {
            int i = unknowns[r];
            for (int c = 0; c < n - 1; c++) {
                matrix[r * n + c] = point.jacobian[i * point.size + unknowns[c]] * weights[unknowns[c]];
            }
            boolean culled = entries.get(i);
            matrix[r * n + r] -= culled ? position[culling] * weights[i] : 0;
            matrix[r * n + n - 1] = culled ? -position[i] * weights[culling] : 0;
            packed[r] = point.rates[i] - (culled ? position[culling] * position[i] : 0);
        }
        for (int c = 0; c < n; c++) {
            matrix[(n - 1) * n + c] = unknowns[c] == held ? 1 : 0;
        }
        packed[n - 1] = 0;
        return point.lu.factor(n);
    }
}
