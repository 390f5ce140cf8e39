package episweep.numerics.linear;

import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * The LU factors of a sparse matrix of formulas, as formulas. The pivots lie on the diagonal, in the order that causes
 * the least fill (Markowitz's rule). No value is looked at, so one straight line of code serves every lane; the caller
 * must see to it that no pivot is small.
 */
public final class SymbolicLu {
    /** The rows of both factors, each by column, with the reciprocal of its pivot on the diagonal. */
    private final List<Map<Integer, Expr>> rows;

    private final List<Integer> order;

    private SymbolicLu(List<Map<Integer, Expr>> rows, List<Integer> order) {
        this.rows = rows;
        this.order = order;
    }

    /**
     * Factors a matrix, or gives up.
     *
     * @param matrix each row's entries that are not 0, by column; the diagonal is among them
     * @param mostUpdates the most multiply-adds that the elimination may take
     */
    public static Optional<SymbolicLu> of(List<Map<Integer, Expr>> matrix, int mostUpdates) {
        List<Map<Integer, Expr>> rows = new ArrayList<>();
        matrix.forEach(row -> rows.add(new TreeMap<>(row)));
        List<Integer> order = new ArrayList<>();
        BitSet open = new BitSet();
        open.set(0, rows.size());
        for (int updates = 0; !open.isEmpty(); ) {
            int pivot = sparsest(rows, open);
            order.add(pivot);
            open.clear(pivot);
            updates += eliminate(rows, pivot, open);
            if (updates > mostUpdates) {
                return Optional.empty();
            }
        }
        return Optional.of(new SymbolicLu(rows, order));
    }

    /** The open pivot for which the other entries of its row, times those of its column, are fewest. */
    private static int sparsest(List<Map<Integer, Expr>> rows, BitSet open) {
        int[] inRow = new int[rows.size()];
        int[] inColumn = new int[rows.size()];
        for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
            for (int j : rows.get(i).keySet()) {
                if (j != i && open.get(j)) {
                    inRow[i]++;
                    inColumn[j]++;
                }
            }
        }
        return open.stream()
                .boxed()
                .min(Comparator.comparingInt(i -> inRow[i] * inColumn[i]))
                .orElseThrow();
    }

    /** Takes the pivot's row from the open ones, and returns how many entries that changed. */
    private static int eliminate(List<Map<Integer, Expr>> rows, int pivot, BitSet open) {
        Map<Integer, Expr> pivotRow = rows.get(pivot);
        Expr reciprocal = Expr.ONE.over(Objects.requireNonNull(pivotRow.get(pivot)));
        pivotRow.put(pivot, reciprocal);
        int updates = 0;
        for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
            Map<Integer, Expr> row = rows.get(i);
            Expr multiplier = row.computeIfPresent(pivot, (column, entry) -> entry.times(reciprocal));
            for (Map.Entry<Integer, Expr> above : pivotRow.entrySet()) {
                if (multiplier != null && open.get(above.getKey())) {
                    Expr entry = row.getOrDefault(above.getKey(), Expr.ZERO);
                    row.put(above.getKey(), entry.minus(multiplier.times(above.getValue())));
                    updates++;
                }
            }
        }
        return updates;
    }

    /** How many entries the two factors have. */
    public int size() {
        return rows.stream().mapToInt(Map::size).sum();
    }

    public List<Expr> reciprocalPivots() {
        return order.stream()
                .map(i -> Objects.requireNonNull(rows.get(i).get(i)))
                .toList();
    }

    /** The factors with something else standing for each entry, such as the place where it has been stored. */
    public SymbolicLu withEntries(UnaryOperator<Expr> standIn) {
        List<Map<Integer, Expr>> copies = new ArrayList<>();
        rows.forEach(row -> copies.add(new TreeMap<>(row)));
        order.forEach(i -> copies.get(i).replaceAll((column, entry) -> standIn.apply(entry)));
        return new SymbolicLu(copies, order);
    }

    /** The x for which matrix·x = right. */
    public List<Expr> solve(List<Expr> right) {
        List<Expr> x = new ArrayList<>(right);
        BitSet known = new BitSet();
        for (int i : order) {
            x.set(i, lessKnown(i, x, known));
            known.set(i);
        }
        known.clear();
        for (int k = order.size() - 1; k >= 0; k--) {
            int i = order.get(k);
            x.set(
                    i,
                    lessKnown(i, x, known)
                            .times(Objects.requireNonNull(rows.get(i).get(i))));
            known.set(i);
        }
        return x;
    }

    /** xᵢ less the entries of row i times the known elements of x. */
    private Expr lessKnown(int i, List<Expr> x, BitSet known) {
        Expr rest = x.get(i);
        for (Map.Entry<Integer, Expr> entry : rows.get(i).entrySet()) {
            rest = known.get(entry.getKey()) ? rest.minus(entry.getValue().times(x.get(entry.getKey()))) : rest;
        }
        return rest;
    }
}
