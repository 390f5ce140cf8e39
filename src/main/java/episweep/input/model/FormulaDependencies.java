package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.Model.Assignment;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** What a model's formulas depend on, and the formulas that would parse and then quietly do the wrong thing. */
public final class FormulaDependencies {
    private static final String CONSTANT_LAGS = "a lag may use only numbers, and parameters that no event changes";

    private FormulaDependencies() {}

    /** Refuses a lag that is negative or not constant in formulas from outside the model. */
    public static void checkLags(Model model, List<Expr> formulas, Location where) {
        Set<Expr> changing = changing(model, formulas);
        Map<String, Double> values = model.defaults();
        for (Expr term : Expr.postOrder(formulas)) {
            if (term.op() == Op.DELAY
                    && (changing.contains(term.arg(1))
                            || !(model.inline(term.arg(1)).evaluate(0, name -> values.getOrDefault(name, Double.NaN))
                                    >= 0))) {
                throw new InputException(
                        where, "the lag of " + Printer.text(term) + " is negative or not constant", CONSTANT_LAGS);
            }
        }
    }

    /** The terms of these formulas that change during a run. */
    private static Set<Expr> changing(Model model, List<Expr> formulas) {
        Set<String> moving = new HashSet<>(model.compartmentNames());
        model.events().forEach(event -> event.set().forEach(set -> moving.add(set.name())));
        return dependents(model, formulas, node -> node.op() == Op.TIME || moving.contains(node.name()));
    }

    static void checkLags(Model model, Function<Expr, Location> origin) {
        Set<Expr> changing = changing(model, formulas(model));
        for (Expr delay : delays(model)) {
            if (changing.contains(delay.arg(1))) {
                throw new InputException(
                        origin.apply(delay), "the lag of " + Printer.text(delay) + " is not constant", CONSTANT_LAGS);
            }
        }
    }

    /** Refuses a condition such as t == 5 in formulas that are followed over time: no step would land on it. */
    public static void refuseInstants(Model model, List<Expr> formulas, Function<Expr, Location> origin) {
        Set<Expr> flowing = flowing(model, formulas);
        for (Expr node : reached(model, formulas)) {
            if (node.op() == Op.EQUAL && node.args().stream().anyMatch(flowing::contains)) {
                throw new InputException(
                        origin.apply(node),
                        "\"" + Printer.text(node) + "\" holds for an instant only, so here it would do nothing",
                        "make it an event, {when: " + Printer.text(node)
                                + ", set: {...}}, or give it a duration with >= and <");
            }
        }
    }

    /** The terms that run with the clock. floor(t) and t > 5 stand still between their jumps, so they may be equal. */
    private static Set<Expr> flowing(Model model, List<Expr> formulas) {
        Set<Expr> flowing = new HashSet<>();
        Map<String, Expr> meanings = meanings(model);
        for (Expr node : Expr.postOrder(withMeanings(model, formulas))) {
            boolean flows = switch (node.op()) {
                case TIME -> true;
                case SYMBOL -> flowing.contains(meanings.get(node.name()));
                case FLOOR, MIN, MAX, IF, AND, OR, NOT, DELAY -> false;
                case SUBTRACT -> flowing.contains(node.arg(0)) != flowing.contains(node.arg(1));
                default -> !node.op().isComparison() && node.args().stream().anyMatch(flowing::contains);
            };
            if (flows) {
                flowing.add(node);
            }
        }
        return flowing;
    }

    /** Every delayed value in the model, as written. */
    public static List<Expr> delays(Model model) {
        return Expr.postOrder(formulas(model)).stream()
                .filter(node -> node.op() == Op.DELAY)
                .toList();
    }

    /** The terms of these formulas that pass the test or use one that does, be it through a parameter or a definition. */
    public static Set<Expr> dependents(Model model, List<Expr> formulas, Predicate<Expr> test) {
        Map<String, Expr> meanings = meanings(model);
        Set<Expr> found = new HashSet<>();
        for (Expr node : Expr.postOrder(withMeanings(model, formulas))) {
            if (test.test(node)
                    || found.contains(meanings.get(node.name()))
                    || node.args().stream().anyMatch(found::contains)) {
                found.add(node);
            }
        }
        return found;
    }

    /** The terms of these formulas, and of the parameters and definitions that they use. */
    static List<Expr> reached(Model model, List<Expr> formulas) {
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

    /** Each parameter's and definition's formula comes before any use of its name. */
    private static List<Expr> withMeanings(Model model, List<Expr> formulas) {
        List<Expr> all = new ArrayList<>();
        model.parameters().forEach(parameter -> all.add(parameter.value()));
        model.definitions().forEach(definition -> all.add(definition.value()));
        all.addAll(formulas);
        return all;
    }

    static Map<String, Expr> meanings(Model model) {
        Map<String, Expr> meanings = new HashMap<>();
        model.parameters().forEach(parameter -> meanings.put(parameter.name(), parameter.value()));
        model.definitions().forEach(definition -> meanings.put(definition.name(), definition.value()));
        return meanings;
    }

    /** The flows' rates or the equations, as written. */
    public static List<Expr> rates(Model model) {
        List<Expr> rates = new ArrayList<>();
        model.flows().forEach(flow -> rates.add(flow.rate()));
        model.equations().forEach(equation -> rates.add(equation.value()));
        return rates;
    }

    private static List<Expr> formulas(Model model) {
        List<Expr> formulas = rates(model);
        List<Assignment> assignments = new ArrayList<>(model.definitions());
        assignments.addAll(model.infection().newInfections());
        for (Model.Event event : model.events()) {
            assignments.addAll(event.set());
            if (event.trigger() instanceof Model.When when) {
                formulas.add(when.condition());
            }
        }
        assignments.forEach(assignment -> formulas.add(assignment.value()));
        return formulas;
    }
}
