package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.equilibrium.EquilibriumEquations.Anatomy;
import episweep.numerics.linear.StrongComponents;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The endemic equilibria on one face of the non-negative states, where some infected are present and the others are
 * held at 0. The corrector is Newton's method with one coordinate held (Rheinboldt's local parameterisation).
 */
final class Face implements Curve {
    private static final int MOST_ITERATIONS = 9;

    /** The compartments that may be non-empty. */
    final int[] members;

    /** The members, and then the continued parameter. */
    final int[] unknowns;

    /** Where a position holds the continued parameter. */
    final int parameter;

    /** The members of each strain that is present. */
    final List<int[]> strains = new ArrayList<>();

    private final Slice slice;
    private final Anatomy anatomy;
    private final BitSet present;
    private final int[] infected;
    private final List<BitSet> absent = new ArrayList<>();
    private final List<int[]> invaders = new ArrayList<>();
    private final double[] packed;
    private final double[] nudged;

    Face(Slice slice, Anatomy anatomy, BitSet present) {
        this.slice = slice;
        this.anatomy = anatomy;
        this.present = present;
        parameter = slice.family.size;
        infected = indices(present);
        BitSet free = (BitSet) anatomy.live().clone();
        free.andNot(slice.family.infected);
        free.or(present);
        members = indices(free);
        free.set(parameter);
        unknowns = indices(free);
        for (BitSet strain : anatomy.strains()) {
            if (strain.intersects(present)) {
                strains.add(indices(strain));
            } else {
                absent.add(strain);
            }
        }
        packed = new double[unknowns.length];
        nudged = new double[parameter];
    }

    static int[] indices(BitSet set) {
        int[] indices = new int[set.cardinality()];
        for (int k = 0, i = set.nextSetBit(0); i >= 0; i = set.nextSetBit(i + 1)) {
            indices[k++] = i;
        }
        return indices;
    }

    static double sum(double[] position, int[] chosen) {
        double sum = 0;
        for (int i : chosen) {
            sum += Math.abs(position[i]);
        }
        return sum;
    }

    @Override
    public BitSet present() {
        return present;
    }

    @Override
    public List<BitSet> absent() {
        return absent;
    }

    @Override
    public @Nullable BranchNode between(BranchNode a, BranchNode b, double share) {
        int held = fastest(a, b);
        double from = a.position[held];
        double width = b.position[held] - from;
        double ratio = b.position[held] / from;
        // Where a strain grows a thousandfold in one step, the middle is the geometric one.
        boolean geometric = present.get(held) && ratio > 0 && (ratio > 2 || ratio < 0.5);
        double u = geometric ? (StrictMath.pow(ratio, share) - 1) / (ratio - 1) : share;
        double[] guess = new double[parameter + 1];
        for (int i : unknowns) {
            double rise = b.position[i] - a.position[i];
            double first = width * a.tangent[i] / a.tangent[held] - rise;
            double last = width * b.tangent[i] / b.tangent[held] - rise;
            double bulge = u * (1 - u) * ((1 - u) * first - u * last);
            guess[i] = a.position[i] + u * rise + (i == held || !Double.isFinite(bulge) ? 0 : bulge);
        }
        BranchNode node = correct(guess, held, width);
        return node != null && node.distance(guess) <= 0.3 * Math.min(1, a.distance(b.position)) + 1e-9 ? node : null;
    }

    /** The coordinate to hold between two neighbours: the fastest of those that move one way all along. */
    int fastest(BranchNode a, BranchNode b) {
        int held = parameter;
        double best = Double.NEGATIVE_INFINITY;
        for (int i : unknowns) {
            double sign = Math.signum(b.position[i] - a.position[i]);
            double speed = Math.min(sign * a.tangent[i] / a.weights[i], sign * b.tangent[i] / b.weights[i]);
            if (speed * preference(i) > best) {
                best = speed * preference(i);
                held = i;
            }
        }
        return held;
    }

    /** Holding the parameter is cheapest, and an infected compartment keeps its digits however small it is. */
    double preference(int coordinate) {
        return coordinate == parameter ? 3 : present.get(coordinate) ? 1.5 : 1;
    }

    /** The equilibrium near a guess, heading so that the held coordinate moves with the sign of {@code way}. */
    @Nullable
    BranchNode correct(double[] guess, int held, double way) {
        double[] position = guess.clone();
        double[] weights = new double[parameter + 1];
        double change = Double.POSITIVE_INFINITY;
        double before = change;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            // Where the equations are nearly singular, rounding ends the progress sooner.
            boolean last = change < 1e-7 || (change < 1e-5 && change > 0.7 * before);
            before = change;
            weigh(position, weights);
            if (!linearise(position, weights, held, last || held != parameter)) {
                return null;
            }
            slice.lu.solve(packed);
            change = 0;
            for (int k = 0; k < unknowns.length; k++) {
                // The last step in the parameter is rounding error, and would cost another move.
                boolean fixed =
                        unknowns[k] == held || (last && unknowns[k] == parameter && Math.abs(packed[k]) < 1e-14);
                position[unknowns[k]] -= fixed ? 0 : packed[k] * weights[unknowns[k]];
                change = Math.max(change, Math.abs(packed[k]));
            }
            if (last) {
                return read(position, tangent(weights, way), weights);
            }
        }
        return null;
    }

    /** Next to a point where branches cross, a direction other than the tangent that costs nothing, in weights. */
    double[] nearNullVector(BranchNode node) {
        int held = parameter;
        for (int i : members) {
            held = Math.abs(node.tangent[i]) / node.weights[i] > Math.abs(node.tangent[held]) / node.weights[held]
                    ? i
                    : held;
        }
        double[] vector = new double[parameter + 1];
        if (linearise(node.position, node.weights, held, true)) {
            // Any right-hand side without a symmetry will do: the solution is all null vector.
            Arrays.setAll(packed, k -> k < members.length ? node.weights[members[k]] / Math.sqrt(k + 2.0) : 0);
            slice.lu.solve(packed);
            for (int k = 0; k < unknowns.length; k++) {
                vector[unknowns[k]] = packed[k];
            }
        }
        return vector;
    }

    /** The infected count relative to themselves, for a trace of them is a branch's whole beginning. */
    void weigh(double[] position, double[] weights) {
        Arrays.fill(weights, Double.POSITIVE_INFINITY);
        double scale = sum(position, members);
        double infection = sum(position, infected);
        for (int i : members) {
            weights[i] = Math.abs(position[i]) + (present.get(i) ? 0.01 * infection : 1e-3 * scale);
        }
        for (int[] strain : strains) {
            double own = sum(position, strain);
            for (int i : strain) {
                weights[i] = Math.abs(position[i]) + 0.01 * own;
            }
        }
        weights[parameter] = slice.family.weight(position[parameter]);
    }

    /** Factors the bordered Jacobian, with its columns scaled, and leaves the residual in {@link #packed}. */
    private boolean linearise(double[] position, double[] weights, int held, boolean withParameter) {
        double value = position[parameter];
        // Towards the middle, since the model may end where the range does.
        double middle = slice.family.line.lowest() + slice.family.range() / 2;
        double beside = value + Math.copySign(1e-6 * weights[parameter], middle - value);
        if (withParameter) {
            if (!moveTo(beside)) {
                return false;
            }
            System.arraycopy(slice.equations.residual(position), 0, nudged, 0, parameter);
        }
        if (!moveTo(value)) {
            return false;
        }
        double[] residual = slice.equations.residual(position);
        double[] jacobian = slice.equations.jacobian(position);
        double[] matrix = slice.lu.matrix();
        int n = unknowns.length;
        double perWeight = weights[parameter] / (beside - value);
        for (int r = 0; r < n - 1; r++) {
            int i = members[r];
            for (int c = 0; c < n - 1; c++) {
                matrix[r * n + c] = jacobian[i * parameter + members[c]] * weights[members[c]];
            }
            matrix[r * n + n - 1] = withParameter ? (nudged[i] - residual[i]) * perWeight : 0;
            packed[r] = residual[i];
        }
        for (ConservedTotal total : totals()) {
            int r = Arrays.binarySearch(members, total.keeper());
            double[] gradient = total.gradient(position);
            for (int c = 0; c < n - 1; c++) {
                matrix[r * n + c] = gradient[members[c]] * weights[members[c]];
            }
        }
        for (int c = 0; c < n; c++) {
            matrix[(n - 1) * n + c] = unknowns[c] == held ? 1 : 0;
        }
        packed[n - 1] = 0;
        return slice.lu.factor(n);
    }

    private boolean moveTo(double value) {
        return slice.moveTo(value)
                && slice.equations.totals().size() == anatomy.keepers().cardinality();
    }

    private List<ConservedTotal> totals() {
        List<ConservedTotal> totals = slice.equations.totals();
        return totals.isEmpty()
                ? totals
                : totals.stream()
                        .filter(total -> Arrays.binarySearch(members, total.keeper()) >= 0)
                        .toList();
    }

    private double[] tangent(double[] weights, double way) {
        Arrays.fill(packed, 0);
        packed[unknowns.length - 1] = 1;
        slice.lu.solve(packed);
        double squares = 0;
        for (double part : packed) {
            squares += part * part;
        }
        double unit = Math.copySign(1 / Math.sqrt(squares), way);
        double[] tangent = new double[parameter + 1];
        for (int k = 0; k < unknowns.length; k++) {
            tangent[unknowns[k]] = unit * packed[k] * weights[unknowns[k]];
        }
        return tangent;
    }

    /** Who invades with a strain depends on the residents: those infected with both spread it too. */
    private void findInvaders(double[] jacobian) {
        List<BitSet> edges = new ArrayList<>();
        for (int i = 0; i < parameter; i++) {
            BitSet row = new BitSet();
            for (int j : indices(slice.family.infected)) {
                row.set(j, !present.get(i) && !present.get(j) && jacobian[i * parameter + j] != 0);
            }
            edges.add(row);
        }
        List<int[]> groups = StrongComponents.of(edges);
        for (Iterator<BitSet> candidates = absent.iterator(); candidates.hasNext(); ) {
            BitSet strain = candidates.next();
            int[] group = groups.stream()
                    .filter(block -> Arrays.stream(block).anyMatch(strain::get))
                    .flatMapToInt(Arrays::stream)
                    .sorted()
                    .toArray();
            if (invaders.stream().anyMatch(known -> Arrays.equals(known, group))) {
                candidates.remove();
            } else {
                invaders.add(group);
            }
        }
    }

    private @Nullable BranchNode read(double[] position, double[] tangent, double[] weights) {
        slice.moveTo(position[parameter]);
        double[] jacobian = slice.equations.jacobian(position);
        if (invaders.size() < absent.size()) {
            findInvaders(jacobian);
        }
        double[] invasions = new double[invaders.size()];
        double[] doubts = new double[invaders.size()];
        for (int k = 0; k < invasions.length; k++) {
            invasions[k] = slice.modes.invasion(jacobian, invaders.get(k));
            doubts[k] = slice.modes.invasionDoubt();
        }
        List<Mode> modes = slice.modes.of(position, slice.start().parameters(), jacobian, members, totals());
        return modes == null || Double.isNaN(tangent[parameter])
                ? null
                : new BranchNode(position, tangent, weights, invasions, doubts, modes);
    }
}
