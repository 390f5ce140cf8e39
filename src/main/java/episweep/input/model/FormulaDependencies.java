package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a model's formulas depend on, and the checks for those that would parse and then quietly do the wrong thing. */
public final class FormulaDependencies {
    private static final String CONSTANT_LAGS = "a lag may use only numbers, and parameters that no event changes";

    private FormulaDependencies() {}

    /** The reader's phase that checks. {@code origin} gives the place of a term. */
    static void check(Model model, Function<Expr, Location> origin) {
        refuseChangingLags(model, origin);
        refuseInstants(model, rates(model), origin);
    }

    /** Whether a model's own lags are negative is left to {@link Bounds}, since a job may change their values. */
    static void refuseChangingLags(Model model, Function<Expr, Location> origin) {
        List<Expr> delays = delays(model);
        Set<Expr> changing = delays.isEmpty() ? Set.of() : changing(model, delays);
        for (Expr delay : delays) {
            if (changing.contains(delay.arg(1))) {
                throw new InputException(
                        origin.apply(delay), "the lag of " + Printer.text(delay) + " is not constant", CONSTANT_LAGS);
            }
        }
    }

    /** Refuses a lag that is negative or not constant in formulas from outside the model. */
    public static void checkLags(Model model, List<Expr> formulas, Location where) {
        Set<Expr> changing = changing(model, formulas);
        Map<String, Double> values = model.defaults();
        for (Expr delay : delaysIn(formulas)) {
            double lag = model.inline(delay.arg(1)).evaluate(0, name -> values.getOrDefault(name, Double.NaN));
            if (changing.contains(delay.arg(1)) || !(lag >= 0)) {
                throw new InputException(
                        where, "the lag of " + Printer.text(delay) + " is negative or not constant", CONSTANT_LAGS);
            }
        }
    }

    /** The terms of these formulas that change during a run. */
    private static Set<Expr> changing(Model model, List<Expr> formulas) {
        Set<String> names = Model.Event.targets(model.events());
        names.addAll(model.compartmentNames());
        return dependents(model, formulas, node -> node.op() == Op.TIME || names.contains(node.name()));
    }

    /** Refuses a condition such as t == 5 in formulas that are followed over time: no step would land on it. */
    public static void refuseInstants(Model model, List<Expr> formulas, Function<Expr, Location> origin) {
        if (Stream.concat(formulas.stream(), meanings(model).values().stream()).noneMatch(one -> one.uses(Op.EQUAL))) {
            return;
        }
        Set<Expr> clocks = select(model, formulas, FormulaDependencies::runsWithTime);
        for (Expr node : reached(model, formulas)) {
            if (node.op() == Op.EQUAL && node.args().stream().anyMatch(clocks::contains)) {
                throw new InputException(
                        origin.apply(node),
                        "\"" + Printer.text(node) + "\" holds for an instant only, so here it would do nothing",
                        "make it an event, {when: " + Printer.text(node)
                                + ", set: {...}}, or give it a duration with >= and <");
            }
        }
    }

    /** Whether a term never stands still. floor(t) and t > 5 do between their jumps, so an equality of them lasts. */
    private static boolean runsWithTime(Expr node, Set<Expr> running) {
        return switch (node.op()) {
            case TIME -> true;
            case FLOOR, RANK, MIN, MAX, IF, AND, OR, NOT, DELAY -> false;
            case SUBTRACT -> running.contains(node.arg(0)) != running.contains(node.arg(1));
            default -> !node.op().isComparison() && node.args().stream().anyMatch(running::contains);
        };
    }

    /** Every delayed value in the model, as written. */
    public static List<Expr> delays(Model model) {
        return delaysIn(formulas(model));
    }

    private static List<Expr> delaysIn(List<Expr> formulas) {
        List<Expr> delayed = formulas.stream().filter(one -> one.uses(Op.DELAY)).toList();
        return Expr.postOrder(delayed, node -> node.uses(Op.DELAY)).stream()
                .filter(node -> node.op() == Op.DELAY)
                .toList();
    }

    /** The terms of these formulas that pass the test or use one that does, be it through a parameter or a definition. */
    public static Set<Expr> dependents(Model model, List<Expr> formulas, Predicate<Expr> test) {
        return select(
                model,
                formulas,
                (node, found) -> test.test(node) || node.args().stream().anyMatch(found::contains));
    }

    /** The terms that pass a test, which sees those found so far. A name is selected along with its formula. */
    private static Set<Expr> select(Model model, List<Expr> formulas, BiPredicate<Expr, Set<Expr>> test) {
        Map<String, Expr> meanings = meanings(model, formulas);
        List<Expr> all = new ArrayList<>(meanings.values());
        all.addAll(formulas);
        Set<Expr> found = new HashSet<>();
        for (Expr node : Expr.postOrder(all)) {
            if (found.contains(meanings.get(node.name())) || test.test(node, found)) {
                found.add(node);
            }
        }
        return found;
    }

    /** The terms of these formulas, and of the parameters and definitions that they use. */
    public static List<Expr> reached(Model model, List<Expr> formulas) {
        Map<String, Expr> meanings = meanings(model);
        List<Expr> reached = new ArrayList<>(formulas);
        Set<Expr> seen = new HashSet<>(formulas);
        for (int i = 0; i < reached.size(); i++) {
            Expr node = reached.get(i);
            Expr meaning = meanings.get(node.name());
            (meaning == null ? node.args() : List.of(meaning))
                    .stream().filter(seen::add).forEach(reached::add);
        }
        return reached;
    }

    /** The formula of each parameter and definition, before any that uses its name. */
    static Map<String, Expr> meanings(Model model) {
        Map<String, Expr> meanings = new LinkedHashMap<>();
        model.parameters().forEach(parameter -> meanings.put(parameter.name(), parameter.value()));
        model.definitions().forEach(definition -> meanings.put(definition.name(), definition.value()));
        return meanings;
    }

    /** The same, without the definitions if these formulas use none. Those of a model with dimensions can be vast. */
    static Map<String, Expr> meanings(Model model, List<Expr> formulas) {
        Map<String, Expr> meanings = meanings(model);
        Set<Expr> terms = new HashSet<>(Expr.postOrder(formulas));
        if (model.definitions().stream().noneMatch(definition -> terms.contains(Expr.symbol(definition.name())))) {
            model.definitions().forEach(definition -> meanings.remove(definition.name()));
        }
        return meanings;
    }

    /** The flows' rates or the equations, as written. */
    public static List<Expr> rates(Model model) {
        List<Expr> rates = new ArrayList<>();
        model.flows().forEach(flow -> rates.add(flow.rate()));
        model.equations().forEach(equation -> rates.add(equation.value()));
        return rates;
    }

    /** Every formula that is evaluated during a run. */
    private static List<Expr> formulas(Model model) {
        List<Expr> formulas = rates(model);
        model.definitions().forEach(definition -> formulas.add(definition.value()));
        model.infection().newInfections().forEach(infections -> formulas.add(infections.value()));
        formulas.addAll(ofEvents(model.events()));
        return formulas;
    }

    /** The conditions of these events, and the values that they set. */
    public static List<Expr> ofEvents(List<Model.Event> events) {
        List<Expr> formulas = new ArrayList<>();
        for (Model.Event event : events) {
            if (event.trigger() instanceof Model.When when) {
                formulas.add(when.condition());
            }
            event.set().forEach(set -> formulas.add(set.value()));
        }
        return formulas;
    }
}
