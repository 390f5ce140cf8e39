package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Event;
import episweep.input.model.Model.Flow;
import episweep.input.model.Model.Parameter;
import episweep.input.sbml.Quantity.Role;
import episweep.input.text.Limit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sorts what an SBML model declares into compartments, parameters, definitions, flows and events. */
final class Translation {
    final Symbols symbols;
    final Model model;
    final Boundaries boundaries;

    /** What has no value, and is used by nothing. */
    final List<String> leftOut = new ArrayList<>();

    /** The id of the reaction that a flow comes from, if any. */
    final Map<Flow, String> reactionOf;

    private final Quantities quantities;
    private final Set<Quantity> definitions;

    Translation(Element source) {
        // Pairing species and ordering events take quadratic time, so these two are counted first.
        Limit.PARAMETERS.check((double) source.list("listOfSpecies").size() - Limit.COMPARTMENTS.most(), source::where);
        Limit.EVENTS.check(source.list("listOfEvents").size(), source::where);
        symbols = new Symbols(source);
        quantities = symbols.quantities;
        Reactions reactions = new Reactions(source, symbols);
        reactionOf = reactions.ids;
        boundaries = reactions.boundaries;
        List<Flow> flows = new ArrayList<>(reactions.flows);
        boolean asFlows = !flows.isEmpty() && !reactions.netted;
        EventReader eventReader = new EventReader(source, symbols);
        if (quantities.with(Role.STATE).isEmpty()) {
            addClock(source);
        }
        for (Quantity state : quantities.with(Role.STATE)) {
            if (state.formula != null) {
                flows.add(new Flow("", state.name, state.formula));
            }
        }
        Map<String, Expr> rates = new HashMap<>();
        for (Flow flow : flows) {
            rates.merge(flow.from(), flow.rate().negated(), Expr::plus);
            rates.merge(flow.to(), flow.rate(), Expr::plus);
        }
        symbols.resolveRates(rates);
        List<Event> events = eventReader.events();
        definitions = quantities.moving();
        expressStartsInParameters();
        List<Assignment> equations = quantities.with(Role.STATE).stream()
                .map(state -> new Assignment(state.name, rates.getOrDefault(state.name, Expr.ZERO)))
                .toList();
        Limit.COMPARTMENTS.check(equations.size(), source::where);
        Limit.EVENTS.check(events.size(), source::where);
        Model byFlows = assemble(source, flows, List.of(), events);
        Limit.PARAMETERS.check(byFlows.parameters().size(), source::where);
        Limit.MODEL_TERMS.check(Expr.postOrder(byFlows.rates()).size(), source::where);
        model = asFlows && !Transmission.infectsByBirths(byFlows)
                ? byFlows
                : assemble(source, List.of(), equations, events);
    }

    /** A model needs a compartment, and SBML does not. */
    private void addClock(Element source) {
        Quantity clock = quantities.add("clock", source);
        clock.role = Role.STATE;
        clock.about = "the time; the SBML model has nothing to integrate";
        clock.start = Expr.ZERO;
        clock.formula = Expr.ONE;
    }

    /** An initial assignment may use anything, as it is at time 0. Each such value becomes a parameter. */
    private void expressStartsInParameters() {
        Map<Expr, Expr> atStart = new HashMap<>(symbols.startingConcentrations());
        atStart.put(Expr.TIME, Expr.ZERO);
        Map<Quantity, Expr> shared = new HashMap<>();
        Deque<Quantity> pending = new ArrayDeque<>(quantities.all());
        while (!pending.isEmpty()) {
            Quantity next = pending.poll();
            if (next.role == Role.RULE || next.start == null) {
                continue;
            }
            Expr start = next.start.substitute(atStart);
            Map<Expr, Expr> parameters = new HashMap<>();
            for (Quantity used : quantities.in(start)) {
                if (used.role == Role.STATE || definitions.contains(used)) {
                    parameters.put(used.symbol(), shared.computeIfAbsent(used, key -> startOf(key, pending)));
                }
            }
            next.start = start.substitute(parameters);
        }
        shared.forEach((quantity, parameter) -> quantity.start = parameter);
    }

    private Expr startOf(Quantity quantity, Deque<Quantity> pending) {
        Quantity parameter = quantities.add("initial_" + quantity.name, quantity.source);
        parameter.start = quantity.value();
        pending.add(parameter);
        return parameter.symbol();
    }

    private Model assemble(Element source, List<Flow> flows, List<Assignment> equations, List<Event> events) {
        List<Quantity> parameters = parameters(flows, equations, events);
        return new Model(
                Credit.heading(source),
                quantities.with(Role.STATE).stream()
                        .map(state -> new Compartment(state.name, state.value(), true, state.about))
                        .toList(),
                parameters.stream().map(this::parameter).toList(),
                definitions.stream()
                        .map(rule -> new Assignment(rule.name, rule.value()))
                        .toList(),
                List.copyOf(flows),
                equations,
                withStartsPinned(parameters, events),
                new Model.Infection(List.of(), List.of(), List.of(), List.of(), source.where()));
    }

    private List<Quantity> parameters(List<Flow> flows, List<Assignment> equations, List<Event> events) {
        List<Expr> formulas = new ArrayList<>();
        flows.forEach(flow -> formulas.add(flow.rate()));
        equations.forEach(equation -> formulas.add(equation.value()));
        for (Event event : events) {
            formulas.add(((Model.When) event.trigger()).condition());
            event.set().forEach(set -> formulas.addAll(List.of(Expr.symbol(set.name()), set.value())));
        }
        quantities.all().stream().filter(Translation::hasValue).forEach(known -> formulas.add(known.value()));
        Set<Expr> used = new HashSet<>(Expr.postOrder(formulas));
        List<Quantity> parameters = new ArrayList<>();
        leftOut.clear();
        for (Quantity quantity : quantities.all()) {
            if (quantity.role == Role.STATE || definitions.contains(quantity)) {
                continue;
            }
            if (hasValue(quantity) || used.contains(quantity.symbol())) {
                parameters.add(quantity);
            } else {
                leftOut.add(quantity.name);
            }
        }
        return quantities.sorted(parameters);
    }

    private static boolean hasValue(Quantity quantity) {
        return quantity.role == Role.RULE || quantity.start != null;
    }

    private Parameter parameter(Quantity quantity) {
        if (symbols.isUnit(quantity)) {
            String what = quantity.about.isEmpty() ? "a size" : "the size of " + quantity.about;
            return new Parameter(quantity.name, Expr.ONE, 1, 1, what + " that the formulas take as 1");
        }
        return new Parameter(
                quantity.name, quantity.value(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, quantity.about);
    }

    /**
     * A derived parameter follows the events that change its sources, and an initial assignment must not. A parameter
     * that an event sets is on its own, so a first event sets each of these to itself.
     */
    private List<Event> withStartsPinned(List<Quantity> parameters, List<Event> events) {
        Set<String> changing = events.stream()
                .flatMap(event -> event.set().stream())
                .map(Assignment::name)
                .collect(Collectors.toCollection(HashSet::new));
        List<Assignment> pins = new ArrayList<>();
        for (Quantity parameter : parameters) {
            if (!changing.contains(parameter.name)
                    && parameter.value().symbols().stream().anyMatch(changing::contains)) {
                if (parameter.role == Role.RULE) {
                    changing.add(parameter.name);
                } else {
                    pins.add(new Assignment(parameter.name, parameter.symbol()));
                }
            }
        }
        return pins.isEmpty()
                ? List.copyOf(events)
                : Stream.concat(Stream.of(new Event(new Model.At(Expr.ZERO), pins)), events.stream())
                        .toList();
    }
}
