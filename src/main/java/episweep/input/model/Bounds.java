package episweep.input.model;

import episweep.input.expression.Evaluation;
import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Parameter;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;

/** The values that a model allows: each parameter's min..max, and no negative start, lag or time. */
public final class Bounds {
    /**
     * A formula and the range that it must keep to.
     *
     * @param name of the parameter or compartment; empty for a lag or an event's time
     * @param what the formula in words
     */
    public record Bound(String name, String what, Expr formula, double min, double max) {
        /** A value that is no number is left to its run, whose note will name it. */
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
    private static final double NONE = Double.POSITIVE_INFINITY;

    private final Model model;
    private final Set<String> varied;
    private final List<Bound> all = new ArrayList<>();
    private final Map<String, Bound> byName = new HashMap<>();

    /** The bounds of a model, of which the names in {@code varied} get their values from elsewhere. */
    public Bounds(Model model, Set<String> varied) {
        this.model = model;
        this.varied = varied;
        for (Parameter parameter : model.parameters()) {
            String name = parameter.name();
            all.add(new Bound(name, "\"" + name + "\"", Expr.symbol(name), parameter.min(), parameter.max()));
        }
        for (Compartment compartment : model.compartments()) {
            String name = compartment.name();
            all.add(new Bound(
                    name, INITIAL + "\"" + name + "\"", compartment.initial(), compartment.signed() ? -NONE : 0, NONE));
        }
        all.forEach(bound -> byName.put(bound.name(), bound));
        all.removeIf(bound -> varied.contains(bound.name()) || (bound.min() == -NONE && bound.max() == NONE));
        for (Expr delay : FormulaDependencies.delays(model)) {
            all.add(new Bound("", "the lag of " + Printer.text(delay), delay.arg(1), 0, NONE));
        }
        for (Model.Event event : model.events()) {
            if (event.trigger() instanceof Model.At at) {
                all.add(new Bound("", "the time of an event", at.time(), 0, NONE));
            } else if (event.trigger() instanceof Model.Every every) {
                all.add(new Bound("", "the period of an event", every.period(), Double.MIN_VALUE, NONE));
            }
        }
    }

    /** The bound of a parameter or an initial value. */
    public Bound of(String name) {
        return Objects.requireNonNull(byName.get(name));
    }

    /** Whether a parameter is a lag, or an event's time or period. */
    public boolean isTime(String name) {
        return all.stream()
                .anyMatch(bound ->
                        bound.name().isEmpty() && bound.formula().name().equals(name));
    }

    /** The bounds on times, then on parameters, that follow from the varied names. Initial values are left out. */
    public List<Bound> derived() {
        Set<Expr> following = following();
        return all.stream()
                .filter(bound ->
                        following.contains(bound.formula()) && !bound.what().startsWith(INITIAL))
                .sorted(Comparator.comparing(bound -> !bound.name().isEmpty()))
                .toList();
    }

    /** Checks all that does not follow from a varied name; {@code blame} gives the place for a name and a formula. */
    public void check(BiFunction<String, Expr, Location> blame) {
        Set<Expr> following = following();
        Map<String, Expr> meanings = FormulaDependencies.meanings(model);
        Map<String, Double> values = new HashMap<>(model.defaults());
        for (Model.Assignment definition : model.definitions()) {
            values.put(
                    definition.name(), definition.value().evaluate(0, name -> values.getOrDefault(name, Double.NaN)));
        }
        for (Bound bound : all) {
            if (!following.contains(bound.formula())) {
                Expr formula = meanings.getOrDefault(bound.formula().name(), bound.formula());
                List<String> names = List.copyOf(formula.symbols());
                Evaluation evaluation = new Evaluation(formula, names);
                double value = evaluation.at(names.stream()
                        .mapToDouble(name -> values.getOrDefault(name, Double.NaN))
                        .toArray());
                if (!bound.allows(value, evaluation.rounding())) {
                    throw bound.fault(value, "", blame.apply(bound.name(), bound.formula()));
                }
            }
        }
    }

    private Set<Expr> following() {
        return FormulaDependencies.dependents(
                model, all.stream().map(Bound::formula).toList(), node -> varied.contains(node.name()));
    }
}
