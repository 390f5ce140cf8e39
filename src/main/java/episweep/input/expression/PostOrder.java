package episweep.input.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/**
 * The distinct nodes of some formulas, each after its arguments, and the position of each. Reading a large model is
 * mostly such walks, so this has a hash table of its own, which allocates nothing for a node.
 */
final class PostOrder {
    private static final int FIRST_CAPACITY = 16;

    final List<Expr> nodes = new ArrayList<>();

    /** With open addressing, and at most half full. */
    private Expr[] keys = new Expr[FIRST_CAPACITY];

    private int[] positions = new int[FIRST_CAPACITY];

    /** The path from a root to the present node, and for each node on it the next argument to visit. */
    private Expr[] path = new Expr[FIRST_CAPACITY];

    private int[] next = new int[FIRST_CAPACITY];
    private int depth;

    /** The nodes that are not {@code entered} are listed without their arguments. */
    PostOrder(Collection<Expr> roots, Predicate<Expr> entered) {
        for (Expr root : roots) {
            visit(root, entered);
            while (depth > 0) {
                List<Expr> args = path[depth - 1].args();
                if (next[depth - 1] < args.size()) {
                    visit(args.get(next[depth - 1]++), entered);
                } else {
                    list(path[--depth]);
                }
            }
        }
    }

    /** The place of a listed node among the {@link #nodes}. */
    int position(Expr node) {
        return positions[slot(node)];
    }

    private void visit(Expr node, Predicate<Expr> entered) {
        if (keys[slot(node)] != null) {
            return;
        }
        if (!entered.test(node) || node.args().isEmpty()) {
            list(node);
            return;
        }
        if (depth == path.length) {
            path = Arrays.copyOf(path, 2 * depth);
            next = Arrays.copyOf(next, 2 * depth);
        }
        path[depth] = node;
        next[depth++] = 0;
    }

    private void list(Expr node) {
        if (2 * nodes.size() >= keys.length) {
            keys = new Expr[4 * keys.length];
            positions = new int[keys.length];
            for (int k = 0; k < nodes.size(); k++) {
                put(nodes.get(k), k);
            }
        }
        put(node, nodes.size());
        nodes.add(node);
    }

    private void put(Expr node, int position) {
        int slot = slot(node);
        keys[slot] = node;
        positions[slot] = position;
    }

    @SuppressWarnings("ReferenceEquality") // Equal formulas are one object.
    private int slot(Expr node) {
        int mask = keys.length - 1;
        int slot = node.hashCode() & mask;
        while (keys[slot] != null && keys[slot] != node) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
