package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Event;
import episweep.input.model.Model.Flow;
import episweep.input.model.Model.Parameter;
import episweep.input.sbml.document.HeadingReader;
import episweep.input.sbml.document.XmlElement;
import episweep.input.sbml.translation.Quantity.Role;
import episweep.input.text.Limit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Sorts what an SBML model declares into compartments, parameters, definitions, flows and events. */
public final class ModelTranslator {
    /**
     * A model, and what only its SBML file knows about it.
     *
     * @param titles for every name, what the file calls it, or ""
     * @param concentrations for every species, the formula of its concentration
     * @param usesConcentrations whether some species' id means, in the file's formulas, another number than its amount
     * @param reactionOf the id of the reaction that a flow comes from, if any
     * @param leftOut the ids that have no value, and are used by nothing
     */
    public record Translation(
            Model model,
            Map<String, String> titles,
            Map<String, Expr> concentrations,
            boolean usesConcentrations,
            Map<Flow, String> reactionOf,
            List<String> leftOut,
            BoundarySusceptibles boundaries,
            DiscreteReactions reactions) {}

    private final XmlElement source;
    private final SymbolTable symbols;
    private final Quantities quantities;

    private ModelTranslator(XmlElement source) {
        this.source = source;
        symbols = new SymbolTable(source);
        quantities = symbols.quantities;
    }

    public static Translation translate(XmlElement model) {
        // Pairing species and ordering events take quadratic time, so these two are counted first.
        Limit.PARAMETERS.check((double) model.list("listOfSpecies").size() - Limit.COMPARTMENTS.most(), model::where);
        Limit.EVENTS.check(model.list("listOfEvents").size(), model::where);
        return new ModelTranslator(model).translate();
    }

    private Translation translate() {
        ReactionTranslator reactions = new ReactionTranslator(source, symbols);
        EventTranslator events = new EventTranslator(source, symbols);
        if (quantities.withRole(Role.STATE).isEmpty()) {
            addClock();
        }
        List<Flow> flows = new ArrayList<>(reactions.flows);
        for (Quantity state : quantities.withRole(Role.STATE)) {
            if (state.formula != null) {
                flows.add(new Flow("", state.name, state.formula));
                reactions.discrete.addContinuous(state.name);
            }
        }
        Map<String, Expr> rates = Flow.net(flows);
        symbols.resolveRates(rates);
        Model model = withinLimits(assemble(flows, events.translate()));
        if (reactions.flows.isEmpty() || reactions.hasNetFlow || TransmissionProbe.infectsByBirths(model)) {
            List<Assignment> equations = model.compartmentNames().stream()
                    .map(name -> new Assignment(name, rates.getOrDefault(name, Expr.ZERO)))
                    .toList();
            model = model.withRates(List.of(), equations);
        }
        Map<String, String> titles = new LinkedHashMap<>();
        quantities.all().forEach(quantity -> titles.put(quantity.name, quantity.about));
        Map<String, Expr> concentrations = new HashMap<>();
        for (XmlElement species : source.list("listOfSpecies")) {
            concentrations.put(species.required("id"), symbols.concentration(quantities.get(species.required("id"))));
        }
        boolean scaled = quantities.all().stream()
                .anyMatch(quantity -> !symbols.scale(quantity).is(1));
        List<String> leftOut = new ArrayList<>(titles.keySet());
        leftOut.removeAll(model.scope().names());
        return new Translation(
                model,
                titles,
                concentrations,
                scaled,
                reactions.reactionOf,
                leftOut,
                reactions.boundaries,
                reactions.discrete);
    }

    private Model withinLimits(Model model) {
        Limit.COMPARTMENTS.check(model.compartments().size(), source::where);
        Limit.EVENTS.check(model.events().size(), source::where);
        Limit.PARAMETERS.check(model.parameters().size(), source::where);
        Limit.MODEL_TERMS.check(Expr.postOrder(model.rates()).size(), source::where);
        return model;
    }

    /** A model needs a compartment, and SBML does not. */
    private void addClock() {
        Quantity clock = quantities.add("clock", source);
        clock.role = Role.STATE;
        clock.about = "the time; the SBML model has nothing to integrate";
        clock.start = Expr.ZERO;
        clock.formula = Expr.ONE;
    }

    /** An initial assignment may use anything, as it is at time 0. Each such value becomes a parameter. */
    private void expressStartsInParameters(Set<Quantity> definitions) {
        Map<Expr, Expr> atStart = new HashMap<>(symbols.startingConcentrations);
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
            for (Quantity used : quantities.usedBy(start)) {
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

    private Model assemble(List<Flow> flows, List<Event> events) {
        Set<Quantity> definitions = quantities.varyingRules();
        expressStartsInParameters(definitions);
        List<Expr> formulas = FormulaDependencies.ofEvents(events);
        Event.targets(events).forEach(name -> formulas.add(Expr.symbol(name)));
        flows.forEach(flow -> formulas.add(flow.rate()));
        quantities.all().stream().filter(Quantity::hasValue).forEach(known -> formulas.add(known.value()));
        Set<Expr> used = new HashSet<>(Expr.postOrder(formulas));
        List<Quantity> parameters = quantities.sorted(quantities.all().stream()
                .filter(quantity -> quantity.role != Role.STATE && !definitions.contains(quantity))
                .filter(quantity -> quantity.hasValue() || used.contains(quantity.symbol()))
                .toList());
        return new Model(
                HeadingReader.read(source),
                quantities.withRole(Role.STATE).stream()
                        .map(state -> new Compartment(state.name, state.value(), true, state.about))
                        .toList(),
                parameters.stream().map(this::parameter).toList(),
                definitions.stream()
                        .map(rule -> new Assignment(rule.name, rule.value()))
                        .toList(),
                List.copyOf(flows),
                List.of(),
                withStartsPinned(parameters, events),
                new Model.Infection(List.of(), List.of(), List.of(), List.of(), source.where()));
    }

    private Parameter parameter(Quantity quantity) {
        if (symbols.isUnitCompartment(quantity)) {
            String what = quantity.about.isEmpty() ? "a size" : "the size of " + quantity.about;
            return new Parameter(quantity.name, Expr.ONE, 1, 1, what + " that the formulas take as 1");
        }
        return new Parameter(
                quantity.name, quantity.value(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, quantity.about);
    }

    /**
     * A derived parameter follows the events that change its sources, and an initial assignment must not. A parameter
     * that any event sets stops following, so an event at time 0 sets each such parameter to itself.
     */
    private List<Event> withStartsPinned(List<Quantity> parameters, List<Event> events) {
        Set<String> changing = Event.targets(events);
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
