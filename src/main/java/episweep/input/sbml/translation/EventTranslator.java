package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Event;
import episweep.input.model.Model.When;
import episweep.input.sbml.document.MathMlOperators;
import episweep.input.sbml.document.XmlElement;
import episweep.input.sbml.translation.Quantity.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Turns SBML's events into a model's. A model's events fire at the start if their condition holds, and simultaneous
 * ones fire in order, each seeing what the last one did. Where SBML asks for something else, extra parameters and
 * events make up the difference.
 */
final class EventTranslator {
    /** An event as the file has it. The values are in the file's terms, so usually concentrations. */
    private record SbmlEvent(XmlElement source, Expr trigger, double priority, Map<Quantity, Expr> values) {
        String name() {
            return source.attribute("id")
                    .filter(id -> id.matches("[A-Za-z_]\\w*"))
                    .orElse("event");
        }

        boolean triggerFlag(String key) {
            return source.child("trigger").orElseThrow().flag(key, true);
        }
    }

    private final SymbolTable symbols;
    private final Quantities quantities;
    private final List<SbmlEvent> events = new ArrayList<>();
    private final Map<SbmlEvent, Set<String>> changed = new HashMap<>();
    private Map<Expr, Expr> rules = Map.of();

    EventTranslator(XmlElement model, SymbolTable symbols) {
        this.symbols = symbols;
        quantities = symbols.quantities;
        model.list("listOfEvents").forEach(this::read);
        events.sort(Comparator.comparingDouble(event -> -event.priority()));
    }

    private void read(XmlElement event) {
        Optional<XmlElement> delay = event.child("delay").filter(XmlElement::hasMath);
        if (delay.isPresent() && !symbols.read(delay.get()).is(0)) {
            throw delay.get().fault("delayed events (<delay>) are not supported", "put the delay into the trigger");
        }
        Map<Quantity, Expr> values = new LinkedHashMap<>();
        for (XmlElement assignment : event.list("listOfEventAssignments")) {
            if (assignment.hasMath()
                    && values.put(symbols.target(assignment, "variable"), symbols.read(assignment)) != null) {
                throw assignment.fault("the event sets \"" + assignment.required("variable") + "\" twice", "");
            }
        }
        Optional<XmlElement> trigger = event.child("trigger").filter(XmlElement::hasMath);
        if (trigger.isPresent() && !values.isEmpty()) {
            events.add(
                    new SbmlEvent(event, MathMlOperators.truth(symbols.read(trigger.get())), priority(event), values));
        }
    }

    private double priority(XmlElement event) {
        Optional<XmlElement> priority = event.child("priority").filter(XmlElement::hasMath);
        if (priority.isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        Expr formula = symbols.read(priority.get());
        if (!formula.symbols().isEmpty() || formula.contains(Expr.TIME::equals)) {
            throw priority.get().fault("an event's <priority> is supported only if it is a number", "");
        }
        return formula.evaluate(0, name -> Double.NaN);
    }

    /** The model's events. Every rule must have its formula by now. */
    List<Event> translate() {
        rules = quantities.rulesWrittenOut();
        for (SbmlEvent event : events) {
            Set<String> names = new HashSet<>();
            effects(event.values()).forEach(effect -> names.add(effect.name()));
            changed.put(event, names);
        }
        checkPriorities();
        List<Event> before = new ArrayList<>();
        List<Event> main = new ArrayList<>();
        Set<String> changedEarlier = new HashSet<>();
        for (SbmlEvent event : events) {
            When when = new When(condition(event, before));
            Map<Quantity, Expr> values = new LinkedHashMap<>(event.values());
            if (event.source().flag("useValuesFromTriggerTime", true)) {
                List<Assignment> kept = valuesAtTriggerTime(event, values, changedEarlier);
                if (!kept.isEmpty()) {
                    before.add(new Event(when, kept));
                }
            }
            main.add(new Event(when, cancellable(event, effects(values))));
            changedEarlier.addAll(changedBy(event));
        }
        before.addAll(main);
        return before;
    }

    private Set<String> changedBy(SbmlEvent event) {
        return changed.getOrDefault(event, Set.of());
    }

    private boolean uses(Expr formula, Set<String> names) {
        return formula.substitute(rules).symbols().stream().anyMatch(names::contains);
    }

    /** An event that another sets off waits for those already due, which is wrong if it outranks one of them. */
    private void checkPriorities() {
        for (SbmlEvent urgent : events) {
            double lowest = Double.POSITIVE_INFINITY;
            for (int k = events.size() - 1; k >= 0 && urgent.priority() > Double.NEGATIVE_INFINITY; k--) {
                SbmlEvent cause = events.get(k);
                if (urgent.priority() > lowest && uses(urgent.trigger(), changedBy(cause))) {
                    throw urgent.source()
                            .child("priority")
                            .orElseThrow()
                            .fault("a <priority> is not supported where events can set each other off", "");
                }
                if (cause.priority() > Double.NEGATIVE_INFINITY) {
                    lowest = Math.min(lowest, cause.priority());
                }
            }
        }
    }

    /** Unless it says initialValue="false", a trigger that holds at the start must lapse before it can fire. */
    private Expr condition(SbmlEvent event, List<Event> before) {
        Expr trigger = event.trigger();
        if (!event.triggerFlag("initialValue") || isFalse(trigger.substitute(Map.of(Expr.TIME, Expr.ZERO)))) {
            return trigger;
        }
        Quantity armed = quantities.add(event.name() + "_armed", event.source());
        armed.about = "0 while the trigger has held since the start";
        armed.start = trigger.apply(Op.NOT);
        if (!staysTrue(trigger)) {
            before.add(new Event(new When(trigger.apply(Op.NOT)), List.of(new Assignment(armed.name, Expr.ONE))));
        }
        return trigger.apply(Op.AND, MathMlOperators.truth(armed.symbol()));
    }

    private static boolean isFalse(Expr condition) {
        return condition.is(0)
                || (condition.op() == Op.AND && condition.args().stream().anyMatch(EventTranslator::isFalse));
    }

    /** Whether a condition can never lapse, as {@code t > start} cannot. */
    private boolean staysTrue(Expr condition) {
        return switch (condition.op()) {
            case AND, OR -> staysTrue(condition.arg(0)) && staysTrue(condition.arg(1));
            case GREATER, GREATER_EQUAL -> rises(condition.arg(0)) && isFixed(condition.arg(1));
            case LESS, LESS_EQUAL -> rises(condition.arg(1)) && isFixed(condition.arg(0));
            default -> isFixed(condition);
        };
    }

    private boolean rises(Expr formula) {
        return formula.equals(Expr.TIME) || isFixed(formula);
    }

    private boolean isFixed(Expr formula) {
        return !changesBetweenEvents(formula) && events.stream().noneMatch(event -> uses(formula, changedBy(event)));
    }

    private boolean changesBetweenEvents(Expr formula) {
        Expr plain = formula.substitute(rules);
        return plain.contains(Expr.TIME::equals)
                || quantities.usedBy(plain).stream().anyMatch(quantity -> quantity.role == Role.STATE);
    }

    /** Stores, as the trigger turns, the values that an earlier event of the same moment could spoil. */
    private List<Assignment> valuesAtTriggerTime(
            SbmlEvent event, Map<Quantity, Expr> values, Set<String> changedEarlier) {
        List<Assignment> kept = new ArrayList<>();
        for (Map.Entry<Quantity, Expr> entry : values.entrySet()) {
            if (uses(entry.getValue(), changedEarlier)) {
                Quantity store = quantities.add(event.name() + "_" + entry.getKey().name, event.source());
                store.about = "the new " + entry.getKey().name + ", computed before simultaneous events fire";
                store.start = Expr.ZERO;
                kept.add(new Assignment(store.name, entry.getValue()));
                entry.setValue(store.symbol());
            }
        }
        return kept;
    }

    /** The assignments in the model's terms. A change of size keeps the amounts that the event does not set. */
    private List<Assignment> effects(Map<Quantity, Expr> values) {
        Map<Quantity, Quantity> concentrations = symbols.concentrationStates();
        Map<Expr, Expr> after = new LinkedHashMap<>();
        values.forEach((target, value) -> {
            Quantity own = concentrations.getOrDefault(target, target);
            after.put(own.symbol(), own.equals(target) ? value.times(symbols.scale(target)) : value);
        });
        Map<Expr, Expr> set = new HashMap<>(after);
        concentrations.forEach((species, concentration) -> {
            Expr size = symbols.size(species).substitute(rules);
            Expr resized = size.substitute(set);
            if (!resized.equals(size)) {
                Expr value = set.getOrDefault(concentration.symbol(), concentration.symbol());
                after.put(concentration.symbol(), value.times(size).over(resized));
            }
        });
        return after.entrySet().stream()
                .map(entry -> new Assignment(entry.getKey().name(), entry.getValue()))
                .toList();
    }

    /** With persistent="false", an event does nothing if a simultaneous one has undone its trigger. */
    private List<Assignment> cancellable(SbmlEvent event, List<Assignment> effects) {
        Expr trigger = event.trigger();
        if (event.triggerFlag("persistent")
                || events.stream().noneMatch(other -> !other.equals(event) && uses(trigger, changedBy(other)))) {
            return effects;
        }
        // The solver meets an equality of moving values only to within rounding, so a second look could miss it.
        if (trigger.substitute(rules).contains(node -> node.op() == Op.EQUAL && changesBetweenEvents(node))) {
            throw event.source()
                    .fault(
                            "persistent=\"false\" is not supported for an equality that other events can undo",
                            "trigger on <geq> or <leq>");
        }
        return effects.stream()
                .map(effect ->
                        new Assignment(effect.name(), Expr.choose(trigger, effect.value(), Expr.symbol(effect.name()))))
                .toList();
    }
}
