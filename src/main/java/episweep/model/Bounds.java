package episweep.model;

import episweep.expression.Expr;
import episweep.expression.Printer;
import episweep.model.Model.Compartment;
import episweep.model.Model.Parameter;
import episweep.text.InputException;
import episweep.text.Location;
import episweep.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        public boolean allows(double value) {
            return !(value < min || value > max);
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
            Expr initial = varied.contains(name) ? Expr.symbol(name) : compartment.initial();
            all.add(new Bound(name, INITIAL + "\"" + name + "\"", initial, compartment.signed() ? -NONE : 0, NONE));
        }
        for (Expr delay : Structure.delays(model)) {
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
        return all.stream()
                .filter(bound -> bound.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The bounds on lags and on events' times. */
    public List<Bound> onTimes() {
        return all.stream().filter(bound -> bound.name().isEmpty()).toList();
    }

    /** Checks all that does not depend on a varied name; {@code blame} gives the place for a bound's name and formula. */
    public void check(BiFunction<String, Expr, Location> blame) {
        List<Expr> formulas = all.stream().map(Bound::formula).toList();
        Set<Expr> unknown = Structure.dependents(model, formulas, node -> varied.contains(node.name()));
        Map<String, Double> values = new HashMap<>(model.defaults());
        for (Model.Assignment definition : model.definitions()) {
            values.put(
                    definition.name(), definition.value().evaluate(0, name -> values.getOrDefault(name, Double.NaN)));
        }
        for (Bound bound : all) {
            double value = bound.formula().evaluate(0, name -> values.getOrDefault(name, Double.NaN));
            if (!unknown.contains(bound.formula()) && !bound.allows(value)) {
                throw bound.fault(value, "", blame.apply(bound.name(), bound.formula()));
            }
        }
    }
}
