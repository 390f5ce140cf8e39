package episweep.input.model;

import episweep.input.array.FormulaExpansion;
import episweep.input.array.TermBudget;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.dimension.Shapes;
import episweep.input.dimension.Subscripted;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How a model with dimensions was written out, and what it takes to do so again. The model itself has a compartment for
 * each element, named as a formula writes it: {@code S[child]}.
 */
public final class Strata {
    /**
     * What may take other values than the model gives it.
     *
     * @param names parameters, elements, and arrays whose elements all take one value
     * @param symbolic whether every element stays a parameter, and no arithmetic is done
     */
    record Variation(Set<String> names, boolean symbolic) {
        static final Variation NONE = new Variation(Set.of(), false);

        Variation and(Collection<String> more) {
            Set<String> all = new HashSet<>(names);
            all.addAll(more);
            return new Variation(all, symbolic);
        }

        boolean changes(String name) {
            return symbolic || names.contains(name);
        }
    }

    private final WrittenModel written;
    private final Variation variation;
    private final Set<String> sourcesOfArrays;
    private final Map<String, List<Expr>> elements;
    private final Map<Expr, List<Expr>> results;
    private final Scope scope;

    /** For each formula that was parsed in the scope and written out, what it was before. */
    private final Map<Expr, Expr> unexpanded = new ConcurrentHashMap<>();

    /**
     * Keeps what an expansion found.
     *
     * @param sourcesOfArrays the parameter arrays, and the names that they are derived from
     * @param elements for each name, the symbol or the number that each of its elements became
     * @param results what each written formula became
     */
    Strata(
            WrittenModel written,
            Variation variation,
            Set<String> sourcesOfArrays,
            Map<String, List<Expr>> elements,
            Map<Expr, List<Expr>> results) {
        this.written = written;
        this.variation = variation;
        this.sourcesOfArrays = sourcesOfArrays;
        this.elements = elements;
        this.results = results;
        scope = written.scope(this::expandAndRemember);
    }

    private Expr expandAndRemember(Expr formula, Phrase text) {
        Expr expanded = expand(formula, List.of(), text).get(0);
        if (!expanded.args().isEmpty()) {
            unexpanded.putIfAbsent(expanded, formula);
        }
        return expanded;
    }

    /** A job's formula with its sums and array names, as the user wrote it. Written out, it may have thousands of terms. */
    public Expr asWritten(Expr formula) {
        return unexpanded.getOrDefault(formula, formula);
    }

    WrittenModel written() {
        return written;
    }

    Variation variation() {
        return variation;
    }

    /** The declared names. A formula that is parsed in it comes back written out. */
    Scope scope() {
        return scope;
    }

    public Shapes shapes() {
        return written.shapes();
    }

    /** The model as its file has it, with a line such as {@code S[age]} for all levels. It is for showing, not for running. */
    public Model lines() {
        return written.lines();
    }

    /** The declared parameters, of which some are arrays. */
    public List<ArrayShape> parameters() {
        return written.parameters();
    }

    /** What each element of a declared name is in the model's formulas: a symbol, or a number. */
    public List<Expr> elements(ArrayShape name) {
        return elements.getOrDefault(name.name(), List.of());
    }

    /** A formula from {@link Parser#indexed}, written out for each combination of its indices. */
    public List<Expr> expand(Expr formula, List<Index> over, Phrase text) {
        return new FormulaExpansion(
                        shapes(),
                        this::elements,
                        !variation.symbolic(),
                        new TermBudget(),
                        Indices.of(over),
                        text::where)
                .each(formula, over, combination -> true);
    }

    /**
     * A line of a job that stands for several elements.
     *
     * @param written its formula before it was written out
     * @param formulas that formula at each element, by the element's name
     */
    public record Line(Selection left, Expr written, Map<String, Expr> formulas) {}

    /**
     * Writes out a job's formula for each element that a left side such as {@code u[age]} picks.
     *
     * @param constantRole what it is for, if it may use only parameters; else empty
     */
    public Line line(Phrase left, ArrayShape array, Phrase formula, String constantRole) {
        Indices indices = Indices.none();
        Selection selection = Selection.onLeft(Subscripted.of(left), array, indices);
        List<Index> over = indices.all();
        int[] picked = selection.elements(over);
        Expr indexed = Parser.indexed(formula, scope, indices, constantRole);
        List<Expr> each = expand(indexed, over, formula);
        Map<String, Expr> byName = new LinkedHashMap<>();
        for (int k = 0; k < picked.length; k++) {
            if (picked[k] != Selection.OUTSIDE) {
                byName.put(array.element(picked[k]), each.get(k));
            }
        }
        return new Line(selection, indexed, byName);
    }

    /** Whether the model's formulas would follow if a run gave this name another value. */
    boolean follows(String name) {
        String bare = ArrayShape.bareName(name);
        boolean allInitialValues = bare.equals(name) && shapes().of(name).isArray();
        return variation.names.contains(name)
                || !(allInitialValues || (sourcesOfArrays.contains(bare) && !variation.symbolic));
    }

    /** Where a term of the expanded model was written. */
    Location origin(Expr term) {
        return results.entrySet().stream()
                .filter(line -> Expr.postOrder(line.getValue()).contains(term))
                .findFirst()
                .map(line -> written.origins().of(line.getKey()))
                .orElse(written.lines().heading().where());
    }

    /** The line that gives a name its value or, for the empty name, that holds a formula. */
    Location place(String name, Expr formula) {
        return name.isEmpty() ? origin(formula) : written.lineOf(name).where();
    }
}
