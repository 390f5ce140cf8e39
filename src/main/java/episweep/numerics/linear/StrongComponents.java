package episweep.numerics.linear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The strongly connected components of a directed graph, which are the diagonal blocks of a reducible matrix. */
public final class StrongComponents {
    private StrongComponents() {}

    /** For each node, itself and all that its edges lead to (Warshall's algorithm). */
    public static List<BitSet> reach(List<BitSet> edges) {
        List<BitSet> reach = new ArrayList<>();
        for (int i = 0; i < edges.size(); i++) {
            BitSet row = (BitSet) edges.get(i).clone();
            row.set(i);
            reach.add(row);
        }
        for (int via = 0; via < reach.size(); via++) {
            for (BitSet row : reach) {
                if (row.get(via)) {
                    row.or(reach.get(via));
                }
            }
        }
        return reach;
    }

    /** The components, ordered by their first node. */
    public static List<int[]> of(List<BitSet> edges) {
        List<BitSet> reach = reach(edges);
        List<int[]> components = new ArrayList<>();
        for (int i = 0; i < edges.size(); i++) {
            int node = i;
            int[] component = reach.get(node).stream()
                    .filter(other -> reach.get(other).get(node))
                    .toArray();
            if (component[0] == node) {
                components.add(component);
            }
        }
        return components;
    }
}
