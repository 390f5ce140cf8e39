package episweep.input.array;

import episweep.input.dimension.Index;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Adds a product up over some indices with as few terms as it can, by variable elimination. A factor is taken out of
 * each sum whose index it does not use, and small factors are multiplied first. So for 16 ages in 20 places,
 * Σⱼ Σₖ C[a, j]·V[p, k]·I[j, k]/N[j, k] becomes Σₖ V[p, k]·(Σⱼ C[a, j]·(I[j, k]/N[j, k])): 11,520 terms, not 102,400.
 * The order follows from the formula and the dimensions' sizes alone, so rounding never depends on what a job varies.
 */
final class SumOfProducts {
    /** The search for the cheapest pair is cubic, so a longer product is multiplied from the left. */
    private static final int MOST_REORDERED = 16;

    private record Factor(IndexedFormula formula, boolean divides) {}

    private final FormulaExpansion expansion;
    private final List<Factor> factors = new ArrayList<>();

    SumOfProducts(FormulaExpansion expansion, Expr product) {
        this.expansion = expansion;
        collect(product, false);
    }

    /** A chain of products leans to the left, and is walked in a loop since it may be thousands long. */
    private void collect(Expr product, boolean divides) {
        Deque<Expr> chain = new ArrayDeque<>();
        Expr first = product;
        for (; first.op() == Op.MULTIPLY || first.op() == Op.DIVIDE; first = first.arg(0)) {
            chain.push(first);
        }
        factors.add(new Factor(expansion.factor(first), divides));
        for (Expr link : chain) {
            // x/(y/z) stays whole: as x·z/y it would be 0, and no fault, where z is 0.
            if (link.op() == Op.MULTIPLY) {
                collect(link.arg(1), divides);
            } else {
                factors.add(new Factor(expansion.factor(link.arg(1)), !divides));
            }
        }
    }

    IndexedFormula over(List<Index> indices) {
        List<Index> remaining = new ArrayList<>(indices);
        while (!remaining.isEmpty()) {
            Index index = Collections.min(remaining, Comparator.comparingDouble(one -> size(using(one))));
            remaining.remove(index);
            List<Factor> inside = using(index);
            factors.removeIf(factor -> factor.formula.indices().contains(index));
            IndexedFormula sum = inside.isEmpty()
                    ? IndexedFormula.of(Expr.constant(index.size()))
                    : expansion.summed(product(inside), index);
            factors.add(new Factor(sum, false));
        }
        return product(factors);
    }

    private List<Factor> using(Index index) {
        return factors.stream()
                .filter(factor -> factor.formula.indices().contains(index))
                .toList();
    }

    private static double size(List<Factor> multiplied) {
        return Index.combinations(
                IndexedFormula.union(multiplied.stream().map(Factor::formula).toList()));
    }

    private IndexedFormula product(List<Factor> all) {
        List<Factor> rest = new ArrayList<>(all);
        while (rest.size() > 1) {
            int left = 0;
            int right = 1;
            for (int i = 0; i < rest.size() && rest.size() <= MOST_REORDERED; i++) {
                for (int j = i + 1; j < rest.size(); j++) {
                    if (size(List.of(rest.get(i), rest.get(j))) < size(List.of(rest.get(left), rest.get(right)))) {
                        left = i;
                        right = j;
                    }
                }
            }
            Factor second = rest.remove(right);
            rest.set(left, times(rest.get(left), second));
        }
        Factor whole = rest.get(0);
        return whole.divides ? times(new Factor(IndexedFormula.of(Expr.ONE), false), whole).formula : whole.formula;
    }

    private Factor times(Factor a, Factor b) {
        if (a.divides == b.divides) {
            return new Factor(expansion.combine(Op.MULTIPLY, List.of(a.formula, b.formula)), a.divides);
        }
        List<IndexedFormula> fraction = a.divides ? List.of(b.formula, a.formula) : List.of(a.formula, b.formula);
        return new Factor(expansion.combine(Op.DIVIDE, fraction), false);
    }
}
