package episweep.epidemics.bifurcation;

import episweep.numerics.roots.ScalarSearch;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Equilibria at which the same infected compartments are non-empty. */
interface Curve {
    /** The infected that are non-empty. */
    BitSet present();

    /** The strains that are empty, in the order of a node's invasions. */
    List<BitSet> absent();

    /** The equilibrium a share of the way between two neighbours, heading as they do; null if it was not found. */
    @Nullable
    BranchNode between(BranchNode a, BranchNode b, double share);

    /**
     * Where a test function changes sign.
     *
     * @param share of the way between the two nodes that it was sought between
     * @param width the distance that is left between the two sides
     */
    record Zero(BranchNode node, double share, double width) {}

    /** Locates the change of sign between two neighbours. Where the function jumps, the node is on its positive side. */
    default Zero zero(BranchNode a, BranchNode b, ToDoubleFunction<BranchNode> test) {
        Zero[] sides = {new Zero(a, 0, 0), new Zero(b, 1, 0)};
        double first = test.applyAsDouble(a);
        double length = Math.max(a.distance(b.position), b.distance(a.position));
        ScalarSearch.crossing(
                share -> {
                    BranchNode node = between(a, b, share);
                    if (node == null) {
                        return Double.NaN;
                    }
                    double value = test.applyAsDouble(node);
                    sides[value > 0 == first > 0 ? 0 : 1] = new Zero(node, share, 0);
                    return value;
                },
                0,
                first,
                1,
                test.applyAsDouble(b),
                Math.max(1e-15, 1e-12 / length));
        double low = test.applyAsDouble(sides[0].node);
        double high = test.applyAsDouble(sides[1].node);
        boolean jumps = Math.abs(high - low) > 1e-4;
        Zero best = sides[(jumps ? low > 0 : Math.abs(low) <= Math.abs(high)) ? 0 : 1];
        return new Zero(best.node, best.share, sides[0].node.distance(sides[1].node.position));
    }
}
