package episweep.input.array;

import episweep.input.dimension.Index;
import episweep.input.expression.Expr;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A formula for each combination of the levels of some indices, with the last index varying fastest. Each part of a
 * formula has only the indices that it uses, so that I[j]/N[j] is built once for each j, and not for each age as well.
 *
 * @param gaps whether some of the formulas need an element past the end of a dimension
 */
record IndexedFormula(List<Index> indices, List<Expr> formulas, boolean gaps) {
    static IndexedFormula of(Expr formula) {
        return new IndexedFormula(List.of(), List.of(formula), false);
    }

    /** The indices of all of these, each once. */
    static List<Index> union(List<IndexedFormula> parts) {
        Set<Index> union = new LinkedHashSet<>();
        parts.forEach(part -> union.addAll(part.indices));
        return List.copyOf(union);
    }

    /** Its formula for each combination of {@code over}, which has all of its indices. */
    List<Expr> over(List<Index> over) {
        if (over.equals(indices)) {
            return formulas;
        }
        int[] positions = new int[(int) Index.combinations(over)];
        for (Index index : indices) {
            int[] levels = index.levels(over);
            for (int k = 0; k < positions.length; k++) {
                positions[k] = positions[k] * index.size() + levels[k];
            }
        }
        Expr[] picked = new Expr[positions.length];
        for (int k = 0; k < picked.length; k++) {
            picked[k] = formulas.get(positions[k]);
        }
        return Arrays.asList(picked);
    }
}
