package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.epidemics.equilibrium.CullingSystem.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Follows the curve of a {@link CullingSystem} from a trace of infection to more than the population can hold, and
 * collects every crossing of ν = 0. Each step holds the unknown that changes fastest, so folds are passed.
 */
final class CullingCurve {
    /** Below the smallest equilibrium that an R0 of 1 + 1e-12 gives, as a share of the population. */
    private static final double TRACE = 1e-24;

    private static final int MOST_CORRECTIONS = 3000;

    /** How the curve ended. */
    enum End {
        COMPLETE(""),
        LOST("the search for endemic equilibria could not follow its branch"),
        FLAT("the endemic equilibria are not isolated"),
        UNBOUNDED("the infected can grow without bound");

        final String reason;

        End(String reason) {
            this.reason = reason;
        }
    }

    final CullingSystem system;

    /** The nodes that the walk stepped on. */
    final List<Node> trail = new ArrayList<>();

    private final ModelAtPoint point;
    private final Strain strain;
    private final int culling;
    private final double scale;
    private final List<double[]> roots = new ArrayList<>();
    private double noise;
    private double mostCulling = Double.POSITIVE_INFINITY;
    private int corrections;

    /** Prepares a curve on which only the {@code present} infected may be non-empty. */
    CullingCurve(ModelAtPoint point, Strain strain, BitSet present, double scale) {
        this.point = point;
        this.strain = strain;
        this.scale = scale;
        system = new CullingSystem(point, strain, present, scale);
        culling = system.culling;
    }

    /** The non-negative equilibria met. */
    List<double[]> roots() {
        return roots;
    }

    /** Follows the curve from a state that is at rest without the strain; with imported cases, from any without it. */
    End follow(double[] resident, boolean imported) {
        Invasion invasion = new Invasion(point, strain, resident);
        double amount = imported ? invasion.admit(resident) : invasion.grow() ? TRACE * scale : Double.NaN;
        if (Double.isNaN(amount)) {
            return End.LOST;
        }
        Node start = new Node(Arrays.copyOf(resident, culling + 1), new double[culling + 1]);
        int held = invasion.seed(start.position, amount);
        double pace = pace(resident, start.position, imported ? 0 : invasion.rate());
        system.setPace(pace);
        system.visit(start.position);
        noise = 1e-13 * pace;
        if (!system.correct(start, imported ? culling : held)) {
            return End.LOST;
        }
        if (imported) {
            reverse(start);
        }
        // A strain that fills another, which outgrows it here, is met again when it invades that one.
        boolean outgrown = Arrays.stream(point.infected).anyMatch(i -> start.position[i] < -1e-6 * amount);
        return outgrown ? End.COMPLETE : walk(start, system.infection(start.position));
    }

    /** Follows the curve from an equilibrium, towards more culling or less, to see what other equilibria it meets. */
    void explore(double[] equilibrium, boolean more) {
        Node start = new Node(Arrays.copyOf(equilibrium, culling + 1), new double[culling + 1]);
        double pace = pace(equilibrium, start.position, 0);
        system.setPace(pace);
        system.visit(start.position);
        noise = 1e-13 * pace;
        mostCulling = 1e3 * pace;
        corrections = MOST_CORRECTIONS - 400;
        if (system.correct(start, culling)) {
            if (!more) {
                reverse(start);
            }
            walk(start, 1e-9 * scale);
        }
    }

    /** Whether more infection ever needed more culling, which is what lets equilibria come in pairs. */
    boolean hasFeedback() {
        return trail.stream()
                .anyMatch(node -> node.tangent[culling] > 0 && system.infection(node.position) > 1e-6 * scale);
    }

    /** The rate at which the newly infected move on, which is what ν falls to minus when infection stops. */
    private double pace(double[] resident, double[] seeded, double growth) {
        int order = point.infected.length;
        double[] matrices = point.dynamics.generations.evaluate(0, resident, point.parameters);
        double leaving = 0;
        double amount = 0;
        for (int a = 0; a < order; a++) {
            if (strain.entries().get(point.infected[a])) {
                leaving += Math.abs(matrices[(order + a) * order + a]) * seeded[point.infected[a]];
                amount += seeded[point.infected[a]];
            }
        }
        return leaving > 0 ? leaving / amount : growth != 0 ? Math.abs(growth) : 1;
    }

    private End walk(Node start, double least) {
        Node node = start;
        double boldness = 1;
        while (corrections < MOST_CORRECTIONS && boldness > 1e-9) {
            double[] weights = system.weights(node.position);
            int held = fastest(node, weights, boldness);
            double length = boldness * longestStep(node, weights);
            Node next = new Node(node.position.clone(), new double[culling + 1]);
            for (int i : system.unknowns) {
                next.position[i] += length * node.tangent[i];
            }
            boolean onCurve = correctNearby(next, held) && !hasJumped(next.position);
            if (node.tangent[held] < 0) {
                reverse(next);
            }
            // A sharp turn may be the held unknown's own fold, and so the way back. Only a kink stays sharp.
            if (!onCurve || (boldness > 1e-4 && cosine(node, next) < 0.3)) {
                boldness /= 4;
                continue;
            }
            trail.add(next);
            double infection = system.infection(next.position);
            if (isFlat(node, next) && infection > 1e-6 * scale) {
                return End.FLAT;
            } else if (!examine(node, next, held, 0)) {
                return End.LOST;
            } else if (infection > 1e9 * scale) {
                return next.position[culling] > 0 ? End.UNBOUNDED : End.COMPLETE;
            } else if (infection < least / 2) {
                // The curve may end where the population does, but not where it began.
                return point.isSame(start.position, next.position, scale)
                                && Math.abs(next.position[culling] - start.position[culling]) <= 1e6 * noise
                        ? End.LOST
                        : End.COMPLETE;
            } else if (next.position[culling] > mostCulling
                    || hasClosed()
                    || isNegative(next.position, 1e-3)
                    || (next.position[culling] < -noise && system.isExhausted(next.position))) {
                return End.COMPLETE;
            }
            system.visit(next.position);
            node = next;
            boldness = Math.min(1, 2 * boldness);
        }
        return End.LOST;
    }

    private double cosine(Node a, Node b) {
        double[] weights = system.weights(b.position);
        double product = 0;
        double first = 0;
        double second = 0;
        for (int i : system.unknowns) {
            double x = a.tangent[i] / weights[i];
            double y = b.tangent[i] / weights[i];
            product += x * y;
            first += x * x;
            second += y * y;
        }
        return product / Math.sqrt(first) / Math.sqrt(second);
    }

    /** Whether the curve is a loop, and has come round to a crossing that it met before. */
    private boolean hasClosed() {
        for (int k = 0; k < roots.size() - 1; k++) {
            if (point.isSame(roots.get(k), roots.get(roots.size() - 1), scale)) {
                return Double.isFinite(mostCulling) && k < roots.size() - 2;
            }
        }
        return false;
    }

    /** At a kink, as of min(I, capacity), ν can turn back without warning. So it is held only if little else moves. */
    private int fastest(Node node, double[] weights, double boldness) {
        int held = system.unknowns[0];
        double highest = 0;
        for (int i : system.unknowns) {
            double speed = Math.abs(node.tangent[i]) / weights[i] * (i == culling ? 0.01 * boldness : 1);
            if (speed > highest) {
                highest = speed;
                held = i;
            }
        }
        return held;
    }

    /** A resident may be driven out while the invader still grows, but the susceptibles cannot run out then. */
    private boolean hasJumped(double[] position) {
        return position[culling] > noise
                && isNegative(position, 1e-7)
                && Arrays.stream(point.infected).noneMatch(i -> position[i] < -1e-9 * system.infection(position))
                && Arrays.stream(point.structure.breeders).noneMatch(i -> position[i] < -1e-12 * scale);
    }

    private static void reverse(Node node) {
        Arrays.setAll(node.tangent, i -> -node.tangent[i]);
    }

    /** Steps are long where nothing can happen, and never span an order of magnitude of infection where it can. */
    private double longestStep(Node node, double[] weights) {
        double share = system.infection(node.position) / scale;
        double growth = share < 1e-13 ? 3000 : share < 10 ? 6 : 300;
        double length = Double.POSITIVE_INFINITY;
        for (int i : system.unknowns) {
            double allowed = i == culling ? 0.35 : node.tangent[i] > 0 ? growth : 0.6;
            length = Math.min(length, allowed * weights[i] / Math.abs(node.tangent[i]));
        }
        return length;
    }

    /** Corrects a guess, unless that takes it so far that it may have changed branch. */
    private boolean correctNearby(Node guess, int held) {
        corrections++;
        double[] before = guess.position.clone();
        if (!system.correct(guess, held) || !(system.infection(guess.position) > 0)) {
            return false;
        }
        double[] weights = system.weights(before);
        for (int i : system.unknowns) {
            // A member that starts out empty grows with the square of the infection, far beyond its weight.
            double allowed = strain.members().get(i) ? system.infection(before) : weights[i];
            if (Math.abs(guess.position[i] - before[i]) > 0.5 * allowed) {
                return false;
            }
        }
        return true;
    }

    /** Finds the crossings between two nodes, halving the stretch until its values and slopes leave no doubt. */
    private boolean examine(Node a, Node b, int held, int depth) {
        double from = a.position[culling];
        double to = b.position[culling];
        double width = b.position[held] - a.position[held];
        double first = width * a.tangent[culling] / a.tangent[held];
        double last = width * b.tangent[culling] / b.tangent[held];
        boolean crosses = from > 0 != to > 0;
        double rise = to - from;
        boolean monotone = first / rise >= 0 && first / rise <= 3 && last / rise >= 0 && last / rise <= 3;
        boolean clear = from + first > 0 == from > 0 && to - last > 0 == to > 0;
        // Close to the threshold, rounding in ν leaves the infection too uncertain for Newton's method to settle.
        boolean fine = depth >= 45 || Math.abs(rise) + Math.abs(first) + Math.abs(last) <= noise;
        if ((depth == 0 && isFlat(a, b)) || (!crosses && (monotone || clear || fine))) {
            return true;
        }
        if (crosses && (monotone || fine)) {
            Node root = between(a, b, from / (from - to));
            root.position[culling] = 0;
            if (fine || (correctNearby(root, culling) && isWithin(root, a, b, held))) {
                keep(root.position);
                return true;
            }
        }
        Node middle = between(a, b, 0.5);
        return corrections < MOST_CORRECTIONS
                && correctNearby(middle, held)
                && examine(a, middle, held, depth + 1)
                && examine(middle, b, held, depth + 1);
    }

    private static boolean isWithin(Node node, Node a, Node b, int held) {
        double share = (node.position[held] - a.position[held]) / (b.position[held] - a.position[held]);
        return share > -1e-6 && share < 1 + 1e-6;
    }

    private boolean isFlat(Node a, Node b) {
        return Math.abs(a.position[culling]) <= noise && Math.abs(b.position[culling]) <= noise;
    }

    private Node between(Node a, Node b, double share) {
        double[] position = new double[culling + 1];
        Arrays.setAll(position, i -> a.position[i] + share * (b.position[i] - a.position[i]));
        return new Node(position, new double[culling + 1]);
    }

    private boolean isNegative(double[] position, double tolerance) {
        double[] weights = system.weights(position);
        for (int i : system.unknowns) {
            if (i != culling && !point.signed[i] && position[i] < -tolerance * weights[i]) {
                return true;
            }
        }
        return false;
    }

    private void keep(double[] position) {
        if (!isNegative(position, 1e-7)) {
            double[] state = Arrays.copyOf(position, culling);
            Arrays.setAll(state, i -> (point.signed[i] ? Math.abs(state[i]) : state[i]) < 1e-60 * scale ? 0 : state[i]);
            roots.add(state);
        }
    }
}
