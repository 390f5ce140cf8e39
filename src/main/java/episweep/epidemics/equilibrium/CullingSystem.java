package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The equilibrium equations with one more unknown: a rate ν at which a strain's newly infected are culled and returned
 * to the susceptibles, or recruited from them if it is negative. (Culling them for good could kill a population at a
 * prevalence below that of its equilibrium.) Any amount of infection is at rest for some ν, so the solutions form a curve, which leaves the
 * disease-free state at the strain's rate of invasion and crosses ν = 0 at the endemic equilibria.
 *
 * <p>A position holds every compartment, and then ν.
 */
final class CullingSystem {
    private static final int MOST_ITERATIONS = 8;
    private static final int[] NOBODY = {};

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

    private final ModelAtPoint point;
    private final BitSet entries;
    private final BitSet isMember;
    private final double trace;
    private final double[] mostAtHome;

    /** How readily each compartment is infected, beside the most readily. */
    private final double[] exposure;

    private final double[] floors;
    private final double[] weights;
    private final double[] packed;

    /** The derivative of each rate by ν. */
    private final double[] culled;

    /** For each total, the compartment whose equation it replaces. */
    private final int[] replaced;

    CullingSystem(ModelAtPoint point, Strain strain, BitSet present, double scale) {
        this.point = point;
        culling = point.size;
        entries = (BitSet) strain.entries().clone();
        point.totals.forEach(total -> entries.clear(total.keeper));
        isMember = strain.members();
        members = isMember.stream().toArray();
        BitSet free = FlowStructure.setOf(point.structure.live);
        free.andNot(point.epidemic.infected);
        free.or(present);
        free.set(culling);
        unknowns = free.stream().toArray();
        floors = new double[culling + 1];
        trace = 1e-9 * scale;
        Arrays.fill(floors, trace);
        mostAtHome = new double[culling];
        exposure = new double[culling];
        for (FlowStructure.Active term : point.structure.infections) {
            if (term.term().origin() >= 0 && isMember.get(term.row())) {
                exposure[term.term().origin()] += Math.abs(point.coefficients[term.index()]);
            }
        }
        double most = Arrays.stream(exposure).max().orElse(0);
        Arrays.setAll(exposure, i -> most > 0 ? Math.max(exposure[i] / most, 1e-12) : 1);
        weights = new double[culling + 1];
        packed = new double[unknowns.length];
        culled = new double[culling];
        replaced = point.totals.stream().mapToInt(total -> total.keeper).toArray();
    }

    /**
     * Lets each total replace the equation of its largest uninfected member, in which rounding hides a trace of
     * infection, as in μ·(S + I + R) − μ·S. False if that changes nothing.
     */
    boolean replaceLargest(double[] state) {
        boolean changed = false;
        for (int k = 0; k < replaced.length; k++) {
            ConservedTotal total = point.totals.get(k);
            if (total.isDelayed() || point.epidemic.infected.get(total.keeper)) {
                continue;
            }
            for (int i : point.structure.settling) {
                boolean own = point.totals.stream()
                        .allMatch(other -> (other.keeper == total.keeper) == (other.weights[i] != 0));
                if (own
                        && Math.abs(total.weights[i] * state[i])
                                > Math.abs(total.weights[replaced[k]] * state[replaced[k]])) {
                    replaced[k] = i;
                    changed = true;
                }
            }
        }
        return changed;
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
        for (int i : members) {
            mostAtHome[i] = Math.max(mostAtHome[i], atHome(i, position));
        }
    }

    /** Whether the susceptibles of some entry are all but used up. */
    boolean isExhausted(double[] position) {
        return entries.stream()
                .anyMatch(i -> mostAtHome[i] > 1e3 * trace && atHome(i, position) < 1e-4 * mostAtHome[i]);
    }

    private double atHome(int entry, double[] position) {
        double sum = 0;
        for (int home : point.epidemic.nearestHomes[entry]) {
            sum += exposure[home] * position[home];
        }
        return sum;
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
            double floor = i == culling ? floors[i] : Math.min(floors[i], 1e4 * least + trace);
            weights[i] = Math.abs(position[i]) + (isMember.get(i) ? least : floor);
        }
        for (int i = entries.nextSetBit(0); i >= 0; i = entries.nextSetBit(i + 1)) {
            // The shares of several homes matter, however little they hold together.
            int[] homes = point.epidemic.nearestHomes[i];
            double floor = 0.01 * Math.abs(atHome(i, position)) + 1e-3 * trace;
            for (int home : homes.length > 1 ? homes : NOBODY) {
                weights[home] = Math.min(weights[home], Math.abs(position[home]) + floor);
            }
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
        cull(position);
        for (int k = 0; k < replaced.length; k++) {
            point.impose(point.totals.get(k), replaced[k], position, point.initial);
            culled[replaced[k]] = 0;
        }
        int n = unknowns.length;
        double[] matrix = point.lu.matrix();
        for (int r = 0; r < n - 1; r++) {
            int i = unknowns[r];
            for (int c = 0; c < n - 1; c++) {
                matrix[r * n + c] = point.jacobian[i * point.size + unknowns[c]] * weights[unknowns[c]];
            }
            matrix[r * n + n - 1] = culled[i] * weights[culling];
            packed[r] = point.rates[i];
        }
        for (int c = 0; c < n; c++) {
            matrix[(n - 1) * n + c] = unknowns[c] == held ? 1 : 0;
        }
        packed[n - 1] = 0;
        return point.lu.factor(n);
    }

    /** Adds the culling to the rates and the Jacobian. The culled go home in about the proportions that they came in. */
    private void cull(double[] position) {
        double rate = position[culling];
        double[] jacobian = point.jacobian;
        int size = point.size;
        Arrays.fill(culled, 0);
        for (int i = entries.nextSetBit(0); i >= 0; i = entries.nextSetBit(i + 1)) {
            culled[i] -= position[i];
            jacobian[i * size + i] -= rate;
            int[] homes = point.epidemic.nearestHomes[i];
            double sum = atHome(i, position);
            for (int home : homes) {
                double share = sum == 0 ? 1.0 / homes.length : exposure[home] * position[home] / sum;
                culled[home] += share * position[i];
                jacobian[home * size + i] += rate * share;
                for (int other : sum == 0 || homes.length == 1 ? NOBODY : homes) {
                    jacobian[home * size + other] +=
                            rate * position[i] * exposure[other] * ((other == home ? 1 : 0) - share) / sum;
                }
            }
        }
        for (int i = 0; i < size; i++) {
            point.rates[i] += rate * culled[i];
        }
    }
}
