package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Evaluation;
import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Parameter;
import episweep.input.series.Series;
import episweep.input.series.SeriesLine;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The values that a model allows: each parameter's min..max, and no negative start, lag or time. */
public final class Bounds {
    /**
     * A formula and the range that it must keep to.
     *
     * @param name of the parameter or compartment; empty for a lag or a time
     * @param what the formula in words
     */
    public record Bound(String name, String what, Expr formula, double min, double max) {
        /** A value may pass its bound by its rounding error. NaN is allowed here, because the note of its run names it. */
        public boolean allows(double value, double rounding) {
            double slack = name.isEmpty() ? 0 : rounding;
            return !(value + slack < min || value - slack > max);
        }

        public InputException fault(double value, String circumstances, Location where) {
            String limit =
                    value < min ? "below its min of " + Numbers.typed(min) : "above its max of " + Numbers.typed(max);
            String hint = "";
            if (name.isEmpty() || what.startsWith(INITIAL)) {
                limit = min > 0 ? "and it must be positive" : "and it cannot be negative";
                hint = name.isEmpty() ? "" : "if it may be, give the compartment signed: true";
            }
            return new InputException(where, what + " is " + Numbers.typed(value) + circumstances + ", " + limit, hint);
        }
    }

    private static final String INITIAL = "the initial value of ";
    private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    private final Model model;
    private final Set<String> varied;
    private final List<Bound> all = new ArrayList<>();
    private final Map<String, Bound> byName = new HashMap<>();

    /** The bounds of a model, of which the names in {@code varied} get their values from elsewhere. */
    public Bounds(Model model, Set<String> varied) {
        this.model = model;
        this.varied = varied;
        model.parameters().forEach(parameter -> all.add(bound(parameter.name(), parameter)));
        model.compartments().forEach(compartment -> all.add(bound(compartment.name(), compartment)));
        all.forEach(bound -> byName.put(bound.name(), bound));
        all.removeIf(bound -> varied.contains(bound.name()) || (bound.min() == -UNBOUNDED && bound.max() == UNBOUNDED));
        for (Expr delay : FormulaDependencies.delays(model)) {
            all.add(new Bound("", "the lag of " + Printer.text(delay), delay.arg(1), 0, UNBOUNDED));
        }
        for (Model.Event event : model.events()) {
            if (event.trigger() instanceof Model.At at) {
                all.add(new Bound("", "the time of an event", at.time(), 0, UNBOUNDED));
            } else if (event.trigger() instanceof Model.Every every) {
                all.add(new Bound("", "the period of an event", every.period(), Double.MIN_VALUE, UNBOUNDED));
            }
        }
        for (SeriesLine line : model.series()) {
            for (Series series : line.series()) {
                series.gaps().forEach((k, gap) -> {
                    String what = "in the series \"" + line.name() + "\", the time from "
                            + Printer.text(series.times().get(k - 1)) + " to "
                            + Printer.text(series.times().get(k));
                    all.add(new Bound("", what, gap, 0, UNBOUNDED));
                });
            }
        }
    }

    private static Bound bound(String name, Parameter parameter) {
        return new Bound(name, "\"" + name + "\"", Expr.symbol(name), parameter.min(), parameter.max());
    }

    private static Bound bound(String name, Compartment compartment) {
        double least = compartment.signed() ? -UNBOUNDED : 0;
        return new Bound(name, INITIAL + "\"" + name + "\"", compartment.initial(), least, UNBOUNDED);
    }

    /** The bound of a parameter or an initial value. An element has that of its array. */
    public Bound of(String name) {
        Bound own = byName.get(name);
        if (own != null) {
            return own;
        }
        Model lines = WrittenModel.of(model).lines();
        Predicate<String> ofSameArray = line -> ArrayShape.bareName(line).equals(ArrayShape.bareName(name));
        return Stream.concat(
                        lines.parameters().stream()
                                .filter(line -> ofSameArray.test(line.name()))
                                .map(line -> bound(name, line)),
                        lines.compartments().stream()
                                .filter(line -> ofSameArray.test(line.name()))
                                .map(line -> bound(name, line)))
                .findFirst()
                .orElseThrow();
    }

    /** Whether a parameter is a lag, or an event's time or period. */
    public boolean isTime(String name) {
        return all.stream()
                .anyMatch(bound ->
                        bound.name().isEmpty() && bound.formula().name().equals(name));
    }

    /** The bounds on times, then on parameters, that follow from the varied names. Initial values are left out. */
    public List<Bound> derived() {
        // Whatever varies a model asks for these, and would get wrong numbers from arrays that stayed as they were.
        if (model.strata()
                .filter(strata -> !varied.stream().allMatch(strata::follows))
                .isPresent()) {
            throw new IllegalStateException("Model.varying was not called for " + varied);
        }
        Set<Expr> varying = dependingOnVaried();
        return all.stream()
                .filter(bound ->
                        varying.contains(bound.formula()) && !bound.what().startsWith(INITIAL))
                .sorted(Comparator.comparing(bound -> !bound.name().isEmpty()))
                .toList();
    }

    /** Checks all that does not follow from a varied name; {@code blame} gives the place for a name and a formula. */
    public void check(BiFunction<String, Expr, Location> blame) {
        Set<Expr> varying = dependingOnVaried();
        Map<String, Expr> meanings = FormulaDependencies.meanings(
                model, all.stream().map(Bound::formula).toList());
        Map<String, Double> values = new HashMap<>();
        ToDoubleFunction<String> known = name -> values.getOrDefault(name, Double.NaN);
        meanings.forEach((name, formula) -> values.put(name, formula.evaluate(0, known)));
        for (Bound bound : all) {
            if (!varying.contains(bound.formula())) {
                Evaluation evaluation =
                        Evaluation.of(meanings.getOrDefault(bound.formula().name(), bound.formula()), 0, known);
                double value = evaluation.at();
                if (!bound.allows(value, evaluation.rounding())) {
                    throw bound.fault(value, "", blame.apply(bound.name(), bound.formula()));
                }
            }
        }
    }

    private Set<Expr> dependingOnVaried() {
        return FormulaDependencies.dependents(
                model, all.stream().map(Bound::formula).toList(), node -> varied.contains(node.name()));
    }
}
