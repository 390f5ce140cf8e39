package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.input.expression.Evaluation;
import episweep.input.expression.Expr;
import episweep.input.model.Bounds.Bound;
import episweep.input.model.Model;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Looks through a design, before anything runs, for a point where a derived value leaves its bounds. It tries every
 * point of the axes that matter if they are few enough, and otherwise an even choice that includes each line's ends.
 */
final class DesignBoundsCheck {
    private static final double MOST_OPERATIONS = 5e6;

    /** Each bound is written out in full, which is quadratic in a chain of thousands of derived parameters. */
    private static final long MOST_TERMS = 300_000;

    private final Design design;
    private final Map<Expr, Expr> meanings = new HashMap<>();
    private final List<Expr> written = new ArrayList<>();

    DesignBoundsCheck(Model model, Design design) {
        this.design = design;
        Set<String> varied = Set.copyOf(design.names());
        model.parameters().stream()
                .filter(parameter -> !varied.contains(parameter.name()))
                .forEach(parameter -> meanings.put(Expr.symbol(parameter.name()), parameter.value()));
        model.definitions().forEach(definition -> meanings.put(Expr.symbol(definition.name()), definition.value()));
        model.parameters().forEach(parameter -> written.add(parameter.value()));
        model.definitions().forEach(definition -> written.add(definition.value()));
    }

    /** Refuses the first fault; {@code blame} gives the place of a varied name that it depends on. */
    void check(List<Bound> bounds, Function<String, Location> blame) {
        List<Expr> roots = new ArrayList<>(written);
        bounds.forEach(bound -> roots.add(bound.formula()));
        Map<Expr, Expr> inlined = new HashMap<>();
        for (Expr node : Expr.postOrder(roots)) {
            Expr meaning = meanings.get(node);
            List<Expr> args = node.args().stream()
                    .map(arg -> Objects.requireNonNull(inlined.get(arg)))
                    .toList();
            inlined.put(node, meaning == null ? node.with(args) : Objects.requireNonNull(inlined.get(meaning)));
        }
        long terms = 0;
        for (int b = 0; b < bounds.size() && terms < MOST_TERMS; b++) {
            Expr formula = Objects.requireNonNull(inlined.get(bounds.get(b).formula()));
            terms += Expr.postOrder(List.of(formula)).size();
            check(bounds.get(b), formula, MOST_OPERATIONS / bounds.size(), blame);
        }
    }

    private void check(Bound bound, Expr formula, double operations, Function<String, Location> blame) {
        Set<String> used = formula.symbols();
        List<Design.Axis> axes = design.axes().stream()
                .filter(axis -> !Collections.disjoint(axis.names(), used))
                .toList();
        List<String> names =
                axes.stream().flatMap(axis -> axis.names().stream()).toList();
        Evaluation evaluation = new Evaluation(formula, names);
        double affordable = Math.max(
                2,
                operations
                        / (evaluation.size()
                                + axes.stream()
                                        .mapToInt(DesignBoundsCheck::cost)
                                        .sum()));
        long[] counts = axes.stream().mapToLong(Design.Axis::size).toArray();
        while (product(counts) > affordable && IntStream.range(0, counts.length).anyMatch(a -> counts[a] > 2)) {
            int longest = IntStream.range(0, counts.length)
                    .reduce((a, b) -> counts[b] > counts[a] ? b : a)
                    .orElseThrow();
            counts[longest] = (counts[longest] + 1) / 2;
        }
        double[] point = new double[names.size()];
        for (long index = 0; (double) index < Math.min(affordable, product(counts)); index++) {
            long rest = index;
            int offset = 0;
            for (int a = 0; a < counts.length; a++) {
                Design.Axis axis = axes.get(a);
                double share = (double) (rest % counts[a]) / (double) Math.max(1, counts[a] - 1);
                axis.values(Math.round(share * (double) (axis.size() - 1)), point, offset);
                rest /= counts[a];
                offset += axis.names().size();
            }
            double value = evaluation.at(point);
            if (!bound.allows(value, evaluation.rounding())) {
                String where = used.stream()
                        .map(name -> name + " = " + Numbers.typed(point[names.indexOf(name)]))
                        .collect(Collectors.joining(", "));
                throw bound.fault(
                        value,
                        used.isEmpty() ? "" : " at " + where,
                        blame.apply(used.stream().findFirst().orElse("")));
            }
        }
    }

    /** Roughly, in operations: a draw inverts a distribution. */
    private static int cost(Design.Axis axis) {
        return axis instanceof Sample ? 500 * axis.names().size() : axis instanceof GridAxis ? 5 : 1;
    }

    private static double product(long[] counts) {
        return Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b);
    }
}
