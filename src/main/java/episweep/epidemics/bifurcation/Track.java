package episweep.epidemics.bifurcation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A branch while it is being found: its nodes in their order, and what was met on the way. */
final class Track {
    /** A special point that needs nothing more to be known. */
    record Mark(BifurcationKind kind, BranchNode node, double frequency, String note) {}

    /**
     * A point at which an absent strain's growth changes sign.
     *
     * @param rising whether the strain can invade at larger values of the parameter
     */
    record Crossing(BranchNode node, BitSet strain, boolean rising) {}

    final Curve curve;
    final List<BranchNode> nodes = new ArrayList<>();
    final List<Mark> marks = new ArrayList<>();
    final List<Crossing> crossings = new ArrayList<>();

    /** The nodes just short of a point where another branch crosses with the same infected present. */
    final List<BranchNode> forks = new ArrayList<>();

    /** The ends that lie inside the range, each heading out of the branch. */
    final List<BranchNode> ends = new ArrayList<>();

    /** The point on another branch that this one was started from. */
    Optional<Crossing> origin = Optional.empty();

    Track(Curve curve, BranchNode first) {
        this.curve = curve;
        nodes.add(first);
    }

    BranchNode last() {
        return nodes.get(nodes.size() - 1);
    }

    void mark(BifurcationKind kind, BranchNode node, String note) {
        marks.add(new Mark(kind, node, Double.NaN, note));
    }

    /** Adds a track that starts at this one's last node. */
    void append(Track next) {
        nodes.addAll(next.nodes.subList(1, next.nodes.size()));
        addFindings(next);
    }

    /** Adds a track that starts at this one's first node and leads the other way. */
    void prepend(Track back) {
        List<BranchNode> before = new ArrayList<>();
        for (int k = back.nodes.size() - 1; k > 0; k--) {
            before.add(back.nodes.get(k).reversed());
        }
        nodes.addAll(0, before);
        addFindings(back);
    }

    private void addFindings(Track other) {
        marks.addAll(other.marks);
        crossings.addAll(other.crossings);
        ends.addAll(other.ends);
        forks.addAll(other.forks);
    }
}
