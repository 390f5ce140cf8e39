package episweep.input.model;

import episweep.input.array.TermBudget;
import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Parameter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Works out the elements of a model's parameter arrays. One that is the same number in every run goes into the formulas
 * as that number, so that a run does not carry a contact matrix among its parameters. The others become parameters.
 */
final class ParameterExpansion {
    /** A derived value may pass its bound by this share, which is its rounding. */
    private static final double ROUNDING = 1e-14;

    private final WrittenModel written;
    private final Strata.Variation variation;
    private final Map<String, List<Assignment>> lines;
    private final Map<String, Parameter> descriptions = new HashMap<>();

    /** For each name, what its elements are in other parameters: a number if it is known, and else a symbol. */
    private final Map<String, List<Expr>> known = new HashMap<>();

    /** The names that were used before their turn, as in survival[age]: p[age]*survival[age - 1]. */
    private final Set<String> recursive = new HashSet<>();

    private final Map<String, List<Parameter>> parameters = new HashMap<>();

    /** For each name, what its elements are in rates and initial values. */
    final Map<String, List<Expr>> elements = new HashMap<>();

    /** {@code variation} includes what events set. */
    ParameterExpansion(WrittenModel written, Strata.Variation variation, TermBudget budget) {
        this.written = written;
        this.variation = variation;
        List<Parameter> all = written.lines().parameters();
        all.forEach(line -> descriptions.putIfAbsent(ArrayShape.bareName(line.name()), line));
        lines = LineExpansion.byArray(all.stream()
                .map(line -> new Assignment(line.name(), line.value()))
                .toList());
        LineExpansion numbers = new LineExpansion(written, this::known, !variation.symbolic(), budget, new HashMap<>());
        for (String name : TopologicalOrder.sortedDespiteCycles(lines.keySet(), this::uses)) {
            ArrayShape array = written.shapes().of(name);
            List<Expr> values = numbers.values(linesOf(name));
            if (array.isArray()) {
                addArray(array, values);
            } else {
                boolean fixed = values.get(0).op() == Op.CONSTANT && !variation.changes(name);
                elements.put(name, List.of(Expr.symbol(name)));
                known.put(name, List.of(fixed ? values.get(0) : Expr.symbol(name)));
            }
        }
    }

    /** The parameters of the expanded model, in the file's order; {@code scalars} writes out those without dimensions. */
    List<Parameter> parameters(LineExpansion scalars) {
        List<Parameter> all = new ArrayList<>();
        for (String name : lines.keySet()) {
            List<Parameter> ofArray = parameters.get(name);
            all.addAll(
                    ofArray != null
                            ? ofArray
                            : List.of(parameter(
                                    name, scalars.values(linesOf(name)).get(0))));
        }
        return all;
    }

    /** The names that some array is derived from, directly or not. */
    Set<String> sourcesOfArrays() {
        Set<String> reached = new HashSet<>(parameters.keySet());
        Deque<String> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty()) {
            uses(pending.pop()).stream()
                    .filter(lines::containsKey)
                    .filter(reached::add)
                    .forEach(pending::push);
        }
        return reached;
    }

    private List<Assignment> linesOf(String name) {
        return Objects.requireNonNull(lines.get(name));
    }

    private Collection<String> uses(String name) {
        return linesOf(name).stream()
                .flatMap(line -> WrittenModel.namesIn(line.value()).stream())
                .toList();
    }

    private List<Expr> known(ArrayShape name) {
        List<Expr> values = known.get(name.name());
        if (values != null || !lines.containsKey(name.name())) {
            return values == null ? List.of() : values;
        }
        recursive.add(name.name());
        return name.elements().stream().map(Expr::symbol).toList();
    }

    private void addArray(ArrayShape array, List<Expr> given) {
        String name = array.name();
        List<Parameter> own = new ArrayList<>();
        List<Expr> values = given;
        if (variation.names().contains(name)) {
            own.add(parameter(name, given.get(0)));
            values = Collections.nCopies(given.size(), Expr.symbol(name));
        }
        BitSet changing = new BitSet();
        changing.set(0, values.size(), variation.symbolic() || recursive.contains(name));
        variation.names().stream()
                .filter(varied -> varied.startsWith(name + "["))
                .forEach(varied -> changing.or(written.selection(varied).covered()));
        List<Expr> inParameters = new ArrayList<>(values);
        List<Expr> inRates = new ArrayList<>(values);
        for (int element = 0; element < values.size(); element++) {
            Expr value = values.get(element);
            boolean fixed = value.op() == Op.CONSTANT && !changing.get(element);
            if (!fixed || needsName(array, element, value.value())) {
                own.add(parameter(array.element(element), value));
                inRates.set(element, Expr.symbol(array.element(element)));
                inParameters.set(element, fixed ? value : inRates.get(element));
            }
        }
        known.put(name, inParameters);
        elements.put(name, inRates);
        parameters.put(name, own);
    }

    /**
     * A value outside its bounds is refused by name. A rate of 0 or a share of 1 would wipe a flow out of the formulas,
     * and with it what the analysis reads from them, such as whom an infected came from. Between two levels of a matrix
     * nothing is lost, and there a sparse matrix gains most.
     */
    private boolean needsName(ArrayShape array, int element, double value) {
        Parameter bounds = Objects.requireNonNull(descriptions.get(array.name()));
        double rounding = ROUNDING * Math.max(1, Math.abs(value));
        return value + rounding < bounds.min()
                || value - rounding > bounds.max()
                || ((value == 0 || value == 1) && !array.isOffDiagonal(element));
    }

    private Parameter parameter(String name, Expr value) {
        Parameter described = Objects.requireNonNull(descriptions.get(ArrayShape.bareName(name)));
        return new Parameter(name, value, described.min(), described.max(), described.about());
    }
}
