package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model.Flow;
import episweep.input.sbml.document.MathMlReader;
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
import java.util.stream.Stream;

/** Turns reactions into flows. */
final class ReactionTranslator {
    /** What a reaction does to a species: it adds {@code count} times {@code factor}, which is negative for a reactant. */
    private static final class Change {
        final String species;
        final Expr factor;
        double count;

        Change(String species, Expr factor) {
            this.species = species;
            this.factor = factor;
        }
    }

    private final XmlElement model;
    private final SymbolTable symbols;
    private final Quantities quantities;
    private final Map<String, Integer> localUses = new HashMap<>();
    private final Map<Expr, Expr> rules;

    final List<Flow> flows = new ArrayList<>();

    /** The id of the reaction that each flow comes from. */
    final Map<Flow, String> reactionOf = new HashMap<>();

    final BoundarySusceptibles boundaries = new BoundarySusceptibles(new HashMap<>());

    final DiscreteReactions discrete = new DiscreteReactions();

    /** The ids of the reactions whose law was split into its two directions. */
    private final Set<String> split = new HashSet<>();

    /** Whether some flow is the balance of two directions that could not be told apart. */
    boolean hasNetFlow;

    ReactionTranslator(XmlElement model, SymbolTable symbols) {
        this.model = model;
        this.symbols = symbols;
        quantities = symbols.quantities;
        List<XmlElement> reactions = model.list("listOfReactions");
        reactions.stream()
                .flatMap(reaction -> locals(reaction).stream())
                .forEach(local -> localUses.merge(Quantities.id(local), 1, Integer::sum));
        Set<String> used = new HashSet<>();
        for (XmlElement reaction : reactions) {
            Quantity rate = quantities.get(reaction.required("id"));
            rate.defineAs(law(reaction));
            used.addAll(rate.value().symbols());
        }
        rules = quantities.rulesWrittenOut();
        for (XmlElement reaction : reactions) {
            List<Change> changes = changes(reaction);
            // In S -> E + Cases the people go to E: a mere counter, which no rate uses, is paired last.
            changes.sort(Comparator.comparing(change -> !used.contains(change.species)));
            Map<String, Expr> net = new LinkedHashMap<>();
            changes.forEach(change -> net.merge(change.species, change.factor.times(change.count), Expr::plus));
            Quantity rate = quantities.get(reaction.required("id"));
            pair(changes, rate);
            if (split.contains(rate.name)) {
                discrete.addBothWays(rate.name, rate.value(), net);
            } else {
                discrete.add(rate.name, rate.symbol(), net);
            }
        }
    }

    private static List<XmlElement> locals(XmlElement reaction) {
        return reaction.child("kineticLaw").stream()
                .flatMap(law -> Stream.concat(
                        law.list("listOfParameters").stream(), law.list("listOfLocalParameters").stream()))
                .toList();
    }

    private Expr law(XmlElement reaction) {
        String id = reaction.required("id");
        if (reaction.flag("fast", false)) {
            throw reaction.fault(
                    "\"" + id + "\" is a fast reaction, which is not supported",
                    "give it a large rate constant instead");
        }
        XmlElement math = reaction.child("kineticLaw")
                .flatMap(XmlElement::math)
                .orElseThrow(() -> reaction.fault("the reaction \"" + id + "\" has no kinetic law", "give it a rate"));
        Map<String, Expr> locals = new HashMap<>();
        for (XmlElement local : locals(reaction)) {
            String name = Quantities.id(local);
            boolean unique = localUses.getOrDefault(name, 0) == 1 && !quantities.has(name);
            Quantity parameter = quantities.add(unique ? name : id + "_" + name, local);
            parameter.about = local.title();
            parameter.start = local.number("value").orElse(null);
            if (locals.put(name, parameter.symbol()) != null) {
                throw local.fault("the id \"" + name + "\" is used twice", "");
            }
        }
        MathMlReader.Names names = new MathMlReader.Names(
                name -> Optional.ofNullable(locals.get(name.text())).orElseGet(() -> symbols.value(name)),
                name -> locals.containsKey(name.text()) ? Expr.ZERO : symbols.rateOf(name));
        return withSizesCancelled(symbols.math.read(math, names));
    }

    /** {@code cell*k*(S/cell)} is {@code k*S}, and {@code cell*(a - b)} is treated a side at a time. */
    private Expr withSizesCancelled(Expr law) {
        if (law.op() == Op.MULTIPLY && isSize(law.arg(0)) && law.arg(1).op() == Op.SUBTRACT) {
            return withSizesCancelled(law.arg(0).times(law.arg(1).arg(0)))
                    .minus(withSizesCancelled(law.arg(0).times(law.arg(1).arg(1))));
        }
        Expr shorter = law;
        for (Quantity quantity : quantities.usedBy(law)) {
            Expr size = quantity.symbol();
            if (isSize(size)) {
                shorter = without(shorter, size, true)
                        .flatMap(rest -> without(rest, size, false))
                        .orElse(shorter);
            }
        }
        return shorter;
    }

    private boolean isSize(Expr node) {
        return node.op() == Op.SYMBOL && quantities.get(node.name()).source.is("compartment");
    }

    /** A product without one factor of its numerator or its denominator, if it has that factor there. */
    private static Optional<Expr> without(Expr product, Expr factor, boolean above) {
        if (product.op() != Op.MULTIPLY && product.op() != Op.DIVIDE) {
            return above && product.equals(factor) ? Optional.of(Expr.ONE) : Optional.empty();
        }
        Optional<Expr> left = without(product.arg(0), factor, above);
        if (left.isPresent()) {
            return Optional.of(left.get().apply(product.op(), product.arg(1)));
        }
        return without(product.arg(1), factor, above == (product.op() == Op.MULTIPLY))
                .map(right -> product.arg(0).apply(product.op(), right));
    }

    /** The net change of each species: S + I -> 2 I takes one S and gives one I. */
    private List<Change> changes(XmlElement reaction) {
        Map<List<Expr>, Change> changes = new LinkedHashMap<>();
        for (String side : List.of("listOfReactants", "listOfProducts")) {
            for (XmlElement reference : reaction.list(side)) {
                Quantity species = quantities.declared(reference.required("species"), reference, "species");
                if (species.source.flag("boundaryCondition", false)) {
                    continue;
                }
                if (species.isConstant() || symbols.hasRule(species)) {
                    throw reference.fault(
                            "a reaction cannot change \"" + species.name + "\", which is constant or has a rule",
                            "give the species boundaryCondition=\"true\"");
                }
                species.role = Role.STATE;
                Expr stoichiometry = stoichiometry(reference);
                boolean plain = stoichiometry.op() == Op.CONSTANT;
                Expr factor = conversionFactor(species).times(plain ? Expr.ONE : stoichiometry);
                changes.computeIfAbsent(List.of(species.symbol(), factor), key -> new Change(species.name, factor))
                                .count +=
                        (side.equals("listOfProducts") ? 1 : -1) * (plain ? stoichiometry.value() : 1);
            }
        }
        return new ArrayList<>(changes.values());
    }

    private Expr stoichiometry(XmlElement reference) {
        Optional<XmlElement> formula = reference.child("stoichiometryMath");
        if (formula.isPresent()) {
            return symbols.read(formula.get());
        }
        if (SymbolTable.isNamedStoichiometry(reference)) {
            return Expr.symbol(reference.required("id"));
        }
        if (reference.isLevel3()) {
            // Only Level 2 has a default.
            reference.required("stoichiometry");
        }
        return reference.number("stoichiometry").orElse(Expr.ONE);
    }

    private Expr conversionFactor(Quantity species) {
        XmlElement holder = species.source.attribute("conversionFactor").isPresent() ? species.source : model;
        return holder.attribute("conversionFactor")
                .map(id -> quantities.declared(id, holder, "parameter").symbol())
                .orElse(Expr.ONE);
    }

    /** Pairs reactants with products into flows. Reactants that are left over are deaths, and products births. */
    private void pair(List<Change> changes, Quantity rate) {
        for (Change taken : changes) {
            for (Change given : changes) {
                if (taken.count < 0 && given.count > 0 && taken.factor.equals(given.factor)) {
                    double moved = Math.min(-taken.count, given.count);
                    move(taken.species, given.species, taken.factor.times(moved), rate);
                    taken.count += moved;
                    given.count -= moved;
                }
            }
        }
        for (Change change : changes) {
            Expr flow = change.factor.times(Math.abs(change.count)).times(rate.symbol());
            if (change.count != 0) {
                add(change.count < 0 ? new Flow(change.species, "", flow) : new Flow("", change.species, flow), rate);
            }
        }
    }

    /**
     * A reversible law becomes two flows, or recoveries would be subtracted from the new infections. The second term
     * of {@code beta*S*I - masks*S*I} is no flow back, which shows in that it vanishes with S.
     */
    private void move(String from, String to, Expr weight, Quantity rate) {
        Expr law = rate.value();
        boolean reversible = canRunBackwards(law, from);
        if (reversible
                && law.op() == Op.SUBTRACT
                && !canRunBackwards(law.arg(0), from)
                && !canRunBackwards(law.arg(1), to)) {
            add(new Flow(from, to, weight.times(law.arg(0))), rate);
            add(new Flow(to, from, weight.times(law.arg(1))), rate);
            split.add(rate.name);
        } else {
            hasNetFlow |= reversible;
            add(new Flow(from, to, weight.times(rate.symbol())), rate);
        }
    }

    /** Whether the law still has a minus sign and a species in it when its source is empty. */
    private boolean canRunBackwards(Expr law, String source) {
        Expr rest = law.substitute(rules).substitute(Map.of(Expr.symbol(source), Expr.ZERO));
        return rest.contains(node -> node.op() == Op.SUBTRACT || node.op() == Op.NEGATE)
                && quantities.usedBy(rest).stream().anyMatch(quantity -> quantity.source.is("species"));
    }

    private void add(Flow flow, Quantity reaction) {
        flows.add(flow);
        reactionOf.put(flow, reaction.name);
        if (flow.from().isEmpty()) {
            // Programs draw a birth as coming from a stand-in species, which the law then does not use.
            reaction.source.list("listOfReactants").stream()
                    .map(reference -> quantities.get(reference.required("species")))
                    .filter(species -> species.source.flag("boundaryCondition", false) && species.role != Role.STATE)
                    .filter(species -> reaction.value()
                            .contains(node ->
                                    node.equals(species.symbol()) || node.equals(symbols.concentration(species))))
                    .findFirst()
                    .ifPresent(species -> boundaries.sources().put(flow, species.name));
        }
    }
}
