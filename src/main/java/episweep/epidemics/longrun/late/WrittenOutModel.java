package episweep.epidemics.longrun.late;

import episweep.epidemics.dynamics.OdeFormulation;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A model whose formulas use only compartments, time and the parameters that nothing is derived from during a run. Its
 * events set only what bears on the epidemic, so one that merely records the time of a peak is gone.
 */
final class WrittenOutModel {
    final Model model;
    final Set<Expr> compartments;

    /** The parameters that events set. */
    final Set<Expr> targets = new HashSet<>();

    /** The compartments and parameters on which the course of a compartment depends, and the infected. */
    final Set<String> needed = new HashSet<>();

    WrittenOutModel(Model source, List<String> varied) {
        Model inlined = rewritten(source, new OdeFormulation(Experiment.of(source, varied), Optional.empty())::inlined);
        compartments = Set.copyOf(source.state());
        findNeeded(inlined);
        List<Model.Event> events = inlined.events().stream()
                .map(event -> new Model.Event(
                        event.trigger(),
                        event.set().stream()
                                .filter(set -> needed.contains(set.name()))
                                .toList()))
                .filter(event -> !event.set().isEmpty())
                .toList();
        Model.Event.targets(events).forEach(name -> targets.add(Expr.symbol(name)));
        targets.removeAll(compartments);
        model = with(inlined, inlined.parameters(), events);
    }

    /** The rates, the stated infections and disease-free state, and the formulas of the events. */
    static List<Expr> formulas(Model model) {
        List<Expr> formulas = new ArrayList<>();
        map(model, formula -> {
            formulas.add(formula);
            return formula;
        });
        return formulas;
    }

    /** A model without definitions, with a rule applied to all its {@link #formulas} at once. */
    static Model rewritten(Model model, UnaryOperator<List<Expr>> rule) {
        Iterator<Expr> results = rule.apply(formulas(model)).iterator();
        return map(model, formula -> results.next());
    }

    static Model with(Model model, List<Model.Parameter> parameters, List<Model.Event> events) {
        return new Model(
                model.heading(),
                model.compartments(),
                parameters,
                List.of(),
                model.flows(),
                model.equations(),
                events,
                model.infection());
    }

    boolean readsCompartments(Expr formula) {
        return formula.contains(compartments::contains);
    }

    boolean isCompartment(Model.Assignment set) {
        return compartments.contains(Expr.symbol(set.name()));
    }

    /** Whether the compartments decide when an event fires, or what it gives a parameter. */
    boolean isFeedback(Model.Event event) {
        return (event.trigger() instanceof Model.When when && readsCompartments(when.condition()))
                || event.set().stream().anyMatch(set -> !isCompartment(set) && readsCompartments(set.value()));
    }

    private void findNeeded(Model inlined) {
        List<Expr> rates = inlined.rates();
        List<String> names = inlined.compartmentNames();
        needed.addAll(inlined.infection().infected());
        Expr.postOrder(rates).stream().filter(compartments::contains).forEach(read -> needed.add(read.name()));
        for (int before = -1; before < needed.size(); ) {
            before = needed.size();
            List<Expr> read = new ArrayList<>();
            IntStream.range(0, names.size())
                    .filter(i -> needed.contains(names.get(i)))
                    .forEach(i -> read.add(rates.get(i)));
            inlined.infection().diseaseFree().forEach(given -> read.add(given.value()));
            for (Model.Event event : inlined.events()) {
                event.set().stream().filter(set -> needed.contains(set.name())).forEach(set -> {
                    read.add(set.value());
                    read.addAll(event.trigger().formulas());
                });
            }
            Expr.postOrder(read).stream()
                    .filter(node -> node.op() == Op.SYMBOL)
                    .forEach(symbol -> needed.add(symbol.name()));
        }
    }

    private static Model.Trigger map(Model.Trigger trigger, UnaryOperator<Expr> rule) {
        return trigger.with(trigger.formulas().stream().map(rule).toList());
    }

    private static Model map(Model model, UnaryOperator<Expr> rule) {
        UnaryOperator<List<Model.Assignment>> each = assignments -> assignments.stream()
                .map(one -> new Model.Assignment(one.name(), rule.apply(one.value())))
                .toList();
        Model.Infection infection = model.infection();
        return new Model(
                model.heading(),
                model.compartments(),
                model.parameters(),
                List.of(),
                model.flows().stream()
                        .map(flow -> new Model.Flow(flow.from(), flow.to(), rule.apply(flow.rate())))
                        .toList(),
                each.apply(model.equations()),
                model.events().stream()
                        .map(event -> new Model.Event(map(event.trigger(), rule), each.apply(event.set())))
                        .toList(),
                new Model.Infection(
                        infection.infected(),
                        infection.counted(),
                        each.apply(infection.newInfections()),
                        each.apply(infection.diseaseFree()),
                        infection.where()));
    }
}
