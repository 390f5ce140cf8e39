package episweep.input.model;

import episweep.input.array.FormulaExpansion;
import episweep.input.array.TermBudget;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.expression.Expr;
import episweep.input.model.Model.Assignment;
import episweep.input.text.Limit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes lines such as {@code S[age]: N[age] - 10} out as one for each element. For one thread. */
final class LineExpansion {
    private final WrittenModel written;
    private final FormulaExpansion.Elements elements;
    private final boolean folding;
    private final TermBudget budget;

    /** What each written formula became, to find the line of a term in a message. */
    private final Map<Expr, List<Expr>> results;

    LineExpansion(
            WrittenModel written,
            FormulaExpansion.Elements elements,
            boolean folding,
            TermBudget budget,
            Map<Expr, List<Expr>> results) {
        this.written = written;
        this.elements = elements;
        this.folding = folding;
        this.budget = budget;
        this.results = results;
    }

    /** The formula for each combination of {@code over}; {@code needed} says which of them are used. */
    List<Expr> each(Expr formula, Indices indices, List<Index> over, IntPredicate needed) {
        List<Expr> formulas = expansion(formula, indices).each(formula, over, needed);
        results.putIfAbsent(formula, formulas);
        return formulas;
    }

    /** The indices that some formulas with no left side name. */
    List<Index> indicesOf(List<Expr> formulas) {
        Indices open = Indices.open();
        formulas.forEach(formula -> expansion(formula, open).indicesOf(formula));
        return open.all();
    }

    private FormulaExpansion expansion(Expr formula, Indices indices) {
        return new FormulaExpansion(
                written.shapes(),
                elements,
                folding,
                budget,
                indices,
                () -> written.origins().of(formula));
    }

    /** A line for each element that these cover, array by array. A later line overrides an earlier one. */
    List<Assignment> expand(List<Assignment> lines) {
        return expand(lines, List.of()).get(0);
    }

    /** The same for each combination of the {@code outer} indices, which the lines may use. */
    List<List<Assignment>> expand(List<Assignment> lines, List<Index> outer) {
        List<List<Assignment>> all = Stream.<List<Assignment>>generate(ArrayList::new)
                .limit((long) Index.combinations(outer))
                .toList();
        byArray(lines).forEach((name, own) -> {
            ArrayShape array = written.shapes().of(name);
            List<SortedMap<Integer, Expr>> values = values(own, outer);
            for (int k = 0; k < all.size(); k++) {
                List<Assignment> assignments = all.get(k);
                values.get(k)
                        .forEach((element, value) -> assignments.add(new Assignment(array.element(element), value)));
            }
        });
        return all;
    }

    static Map<String, List<Assignment>> byArray(List<Assignment> lines) {
        return lines.stream()
                .collect(Collectors.groupingBy(
                        line -> ArrayShape.bareName(line.name()), LinkedHashMap::new, Collectors.toList()));
    }

    /** The formula of each element of an array that these lines cover whole. */
    List<Expr> values(List<Assignment> lines) {
        return List.copyOf(values(lines, List.of()).get(0).values());
    }

    private List<SortedMap<Integer, Expr>> values(List<Assignment> lines, List<Index> outer) {
        List<SortedMap<Integer, Expr>> values = Stream.<SortedMap<Integer, Expr>>generate(TreeMap::new)
                .limit((long) Index.combinations(outer))
                .toList();
        for (int last = lines.size() - 1; last >= 0; last--) {
            Assignment line = lines.get(last);
            Indices indices = Indices.of(outer);
            Selection selection = written.shapes().onLeft(line.name(), indices);
            indices.allowBareArrays(selection.indices());
            List<Index> over = indices.all();
            Limit.EXPANDED_TERMS.check(
                    Index.combinations(over), () -> written.origins().of(line.value()));
            int[] targets = selection.elements(over);
            int run = targets.length / values.size();
            IntPredicate open =
                    k -> targets[k] != Selection.OUTSIDE && !values.get(k / run).containsKey(targets[k]);
            List<Expr> formulas = each(line.value(), indices, over, open);
            for (int k = 0; k < targets.length; k++) {
                if (targets[k] != Selection.OUTSIDE) {
                    values.get(k / run).putIfAbsent(targets[k], formulas.get(k));
                }
            }
        }
        return values;
    }
}
