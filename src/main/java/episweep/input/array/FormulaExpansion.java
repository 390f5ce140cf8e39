package episweep.input.array;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.dimension.Shapes;
import episweep.input.dimension.Subscript;
import episweep.input.dimension.Subscripted;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a formula with subscripts and sums out for every level of its line's indices. For one thread. */
public final class FormulaExpansion {
    /** What the names in a formula stand for. */
    public interface Elements {
        /** The symbol or the value of each element of a name. A name without dimensions has one. */
        List<Expr> of(ArrayShape name);
    }

    private final Shapes shapes;
    private final Elements elements;
    private final boolean folding;
    private final TermBudget budget;
    private final Indices indices;
    private final Supplier<Location> where;

    /** The subscripted names, such as S[age - 1], that stand in for an element past the end of a dimension. */
    private final Set<Expr> outside = new HashSet<>();

    /**
     * Prepares for one line.
     *
     * @param folding whether arithmetic on numbers is done at once
     * @param where the line, for a message
     */
    public FormulaExpansion(
            Shapes shapes,
            Elements elements,
            boolean folding,
            TermBudget budget,
            Indices indices,
            Supplier<Location> where) {
        this.shapes = shapes;
        this.elements = elements;
        this.folding = folding;
        this.budget = budget;
        this.indices = indices;
        this.where = where;
    }

    /** The indices that a formula uses, apart from those of its sums. */
    public List<Index> indicesOf(Expr formula) {
        return expand(formula).indices();
    }

    /**
     * The formula for each combination of {@code over}. A list gives them one after another.
     *
     * @param needed says which combinations are used. Only there is an element past the end of a dimension a fault.
     */
    public List<Expr> each(Expr formula, List<Index> over, IntPredicate needed) {
        budget.spend(over, where);
        List<Expr> formulas = formula.op() == Op.LIST
                ? listed(formula, over)
                : expand(formula).over(over);
        for (int k = 0; k < formulas.size() && !outside.isEmpty(); k++) {
            if (outside.contains(formulas.get(k)) && needed.test(k)) {
                throw new InputException(
                        where.get(),
                        Spelling.quoted(formulas.get(k).name()) + " lies outside the levels of its dimension"
                                + (over.isEmpty() ? "" : " where " + Index.describe(over, k)),
                        "give that level a line of its own, or a condition such as if(age > first, S[age - 1], 0)");
            }
        }
        return formulas;
    }

    private List<Expr> listed(Expr list, List<Index> over) {
        List<Expr> cells = List.of(list);
        while (cells.get(0).op() == Op.LIST) {
            List<Expr> inner = new ArrayList<>();
            cells.forEach(row -> inner.addAll(row.args()));
            cells = inner;
        }
        Map<Expr, IndexedFormula> expanded = new HashMap<>();
        Map<Expr, List<Expr>> indexed = new HashMap<>();
        for (int k = 0; k < cells.size(); k++) {
            Expr cell = cells.get(k);
            if (cell.op() != Op.CONSTANT) {
                IndexedFormula formula = expanded.computeIfAbsent(cell, this::expand);
                if (!formula.indices().isEmpty() && !indexed.containsKey(cell)) {
                    budget.spend(over, where);
                    indexed.put(cell, formula.over(over));
                }
                cells.set(
                        k,
                        indexed.containsKey(cell)
                                ? indexed.get(cell).get(k)
                                : formula.formulas().get(0));
            }
        }
        return cells;
    }

    private IndexedFormula expand(Expr formula) {
        Map<Expr, IndexedFormula> done = new HashMap<>();
        for (Expr node : Expr.postOrder(List.of(formula), FormulaExpansion::isOrdinary)) {
            List<IndexedFormula> parts =
                    isOrdinary(node) ? node.args().stream().map(done::get).toList() : List.of();
            done.put(node, expand(node, parts));
        }
        return Objects.requireNonNull(done.get(formula));
    }

    /** Whether a node's arguments mean something by themselves. */
    private static boolean isOrdinary(Expr node) {
        return node.op() != Op.SUM && node.op() != Op.TOTAL && !comparesWithLevel(node);
    }

    private static boolean comparesWithLevel(Expr node) {
        return node.op().isComparison() && node.arg(1).name().startsWith("\"");
    }

    private IndexedFormula expand(Expr node, List<IndexedFormula> parts) {
        if (comparesWithLevel(node)) {
            Index index = index(node.arg(0).name()).orElseThrow();
            int level =
                    index.dimension().level(Subscript.label(phrase(node.arg(1).name())));
            return combine(node.op(), List.of(values(index), IndexedFormula.of(value(index.dimension(), level))));
        }
        return switch (node.op()) {
            case CONSTANT, TIME -> IndexedFormula.of(node);
            case SYMBOL -> symbol(node);
            case TOTAL ->
                IndexedFormula.of(total(elements.of(shapes.of(node.arg(0).name()))));
            case SUM -> sum(node);
            default -> combine(node.op(), parts);
        };
    }

    private IndexedFormula symbol(Expr symbol) {
        Subscripted written = Subscripted.of(phrase(symbol.name()));
        ArrayShape array = shapes.of(written.name().text());
        if (!written.subscripts().isEmpty()) {
            return selected(Selection.inFormula(written, array, indices), symbol);
        }
        if (array.isArray()) {
            return selected(Selection.at(array, indices.ofBare(array).orElseThrow()), symbol);
        }
        // Outside brackets, a name of the model hides an index.
        List<Expr> declared = elements.of(array);
        if (!declared.isEmpty()) {
            return IndexedFormula.of(declared.get(0));
        }
        // What is neither declared nor an index is a built-in name.
        return index(symbol.name()).map(FormulaExpansion::values).orElseGet(() -> IndexedFormula.of(symbol));
    }

    private IndexedFormula selected(Selection selection, Expr symbol) {
        List<Expr> all = elements.of(selection.array());
        List<Index> own = selection.indices();
        List<Expr> picked = new ArrayList<>();
        boolean gaps = false;
        for (int element : selection.elements(own)) {
            gaps |= element == Selection.OUTSIDE;
            picked.add(element == Selection.OUTSIDE ? symbol : all.get(element));
        }
        if (gaps) {
            outside.add(symbol);
        }
        return new IndexedFormula(own, picked, gaps);
    }

    private Optional<Index> index(String name) {
        return indices.find(phrase(name), shapes.dimensions().values());
    }

    private Phrase phrase(String text) {
        return new Phrase(text, at -> where.get());
    }

    private static IndexedFormula values(Index index) {
        return new IndexedFormula(
                List.of(index),
                IntStream.range(0, index.size())
                        .mapToObj(level -> value(index.dimension(), level))
                        .toList(),
                false);
    }

    /** A label is only ever compared, for which its position serves. */
    private static Expr value(Dimension dimension, int level) {
        return Expr.constant(dimension.isNumeric() ? dimension.number(level) : level);
    }

    private IndexedFormula sum(Expr sum) {
        List<Index> summed = new ArrayList<>();
        Expr term = sum;
        for (; term.op() == Op.SUM; term = term.arg(0)) {
            Dimension dimension = shapes.dimension(phrase(term.arg(2).name()));
            summed.add(indices.addSummed(phrase(term.arg(1).name()), dimension));
        }
        IndexedFormula total = new SumOfProducts(this, term).over(summed);
        indices.remove(summed);
        return total;
    }

    IndexedFormula factor(Expr formula) {
        return expand(formula);
    }

    /** An operation, applied at each combination of its arguments' indices. */
    IndexedFormula combine(Op op, List<IndexedFormula> parts) {
        List<Index> over = IndexedFormula.union(parts);
        budget.spend(over, where);
        List<Expr> first = parts.get(0).over(over);
        List<Expr> second = parts.size() > 1 ? parts.get(1).over(over) : first;
        List<Expr> third = parts.size() > 2 ? parts.get(2).over(over) : second;
        boolean gaps = parts.stream().anyMatch(IndexedFormula::gaps);
        Expr[] results = new Expr[first.size()];
        for (int k = 0; k < results.length; k++) {
            results[k] = apply(op, first.get(k), second.get(k), third.get(k), gaps);
        }
        return new IndexedFormula(over, Arrays.asList(results), gaps);
    }

    /** The sum of a formula over one of its indices, in the order of the levels. */
    IndexedFormula summed(IndexedFormula terms, Index index) {
        List<Index> rest =
                terms.indices().stream().filter(other -> !other.equals(index)).toList();
        List<Index> over = Stream.concat(rest.stream(), Stream.of(index)).toList();
        budget.spend(over, where);
        List<Expr> all = terms.over(over);
        List<Expr> sums = new ArrayList<>();
        for (int start = 0; start < all.size(); start += index.size()) {
            sums.add(total(all.subList(start, start + index.size())));
        }
        return new IndexedFormula(rest, sums, terms.gaps());
    }

    private Expr total(List<Expr> terms) {
        Expr total = Expr.ZERO;
        for (Expr term : terms) {
            total = apply(Op.ADD, total, term, term, !outside.isEmpty());
        }
        return total;
    }

    /** Unused arguments repeat the last. A missing element spoils the result, unless a condition or a 0 drops it. */
    private Expr apply(Op op, Expr a, Expr b, Expr c, boolean gaps) {
        boolean dropped = (op == Op.IF && a.op() == Op.CONSTANT) || (op == Op.MULTIPLY && (a.is(0) || b.is(0)));
        if (gaps && !dropped) {
            for (Expr argument : List.of(a, b, c)) {
                if (outside.contains(argument)) {
                    return argument;
                }
            }
        }
        if (folding && a.op() == Op.CONSTANT && b.op() == Op.CONSTANT && c.op() == Op.CONSTANT) {
            double value = op.apply(a.value(), b.value(), c.value());
            if (Double.isFinite(value)) {
                return Expr.constant(value);
            }
        }
        return op.arity() == 1 ? a.apply(op) : op.arity() == 2 ? a.apply(op, b) : Expr.choose(a, b, c);
    }
}
