package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model.Flow;
import episweep.input.sbml.Quantity.Role;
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
final class Reactions {
    /** One side of what a reaction does: {@code count} of a species, each worth {@code factor}. */
    private static final class Share {
        final String species;
        final Expr factor;
        double count;

        Share(String species, Expr factor) {
            this.species = species;
            this.factor = factor;
        }
    }

    private final Element model;
    private final Symbols symbols;
    private final Quantities quantities;
    private final Map<String, Integer> localUses = new HashMap<>();
    private Map<Expr, Expr> rules = Map.of();

    final List<Flow> flows = new ArrayList<>();

    /** The id of the reaction that each flow comes from. */
    final Map<Flow, String> ids = new HashMap<>();

    final Boundaries boundaries = new Boundaries(new HashMap<>());

    /** Whether some flow is the balance of two directions that could not be told apart. */
    boolean netted;

    Reactions(Element model, Symbols symbols) {
        this.model = model;
        this.symbols = symbols;
        quantities = symbols.quantities;
        read();
    }

    private void read() {
        List<Element> reactions = model.list("listOfReactions");
        reactions.stream()
                .flatMap(reaction -> locals(reaction).stream())
                .forEach(local -> localUses.merge(Quantities.id(local), 1, Integer::sum));
        Set<String> used = new HashSet<>();
        for (Element reaction : reactions) {
            Quantity rate = quantities.get(reaction.required("id"));
            rate.follow(law(reaction));
            used.addAll(rate.value().symbols());
        }
        rules = quantities.rulesWrittenOut();
        for (Element reaction : reactions) {
            List<Share> shares = shares(reaction);
            // In S -> E + Cases the people go to E: a mere counter, which no rate uses, is paired last.
            shares.sort(Comparator.comparing(share -> !used.contains(share.species)));
            pair(shares, quantities.get(reaction.required("id")));
        }
    }

    private static List<Element> locals(Element reaction) {
        return reaction.child("kineticLaw").stream()
                .flatMap(law -> Stream.concat(
                        law.list("listOfParameters").stream(), law.list("listOfLocalParameters").stream()))
                .toList();
    }

    private Expr law(Element reaction) {
        String id = reaction.required("id");
        if (reaction.flag("fast", false)) {
            throw reaction.fault(
                    "\"" + id + "\" is a fast reaction, which is not supported",
                    "give it a large rate constant instead");
        }
        Element math = reaction.child("kineticLaw")
                .flatMap(Element::math)
                .orElseThrow(() -> reaction.fault("the reaction \"" + id + "\" has no kinetic law", "give it a rate"));
        Map<String, Expr> locals = new HashMap<>();
        for (Element local : locals(reaction)) {
            String name = Quantities.id(local);
            boolean unique = localUses.getOrDefault(name, 0) == 1 && !quantities.has(name);
            Quantity parameter = quantities.add(unique ? name : id + "_" + name, local);
            parameter.about = Quantities.about(local);
            parameter.start = Symbols.attribute(local, "value").orElse(null);
            if (locals.put(name, parameter.symbol()) != null) {
                throw local.fault("the id \"" + name + "\" is used twice", "");
            }
        }
        return withSizesCancelled(symbols.math.read(math, new MathReader.Scope() {
            @Override
            public Expr value(Element name) {
                return Optional.ofNullable(locals.get(name.text())).orElseGet(() -> symbols.value(name));
            }

            @Override
            public Expr rateOf(Element name) {
                return locals.containsKey(name.text()) ? Expr.ZERO : symbols.rateOf(name);
            }
        }));
    }

    /** {@code cell*k*(S/cell)} is {@code k*S}, and {@code cell*(a - b)} is treated a side at a time. */
    private Expr withSizesCancelled(Expr law) {
        if (law.op() == Op.MULTIPLY && isSize(law.arg(0)) && law.arg(1).op() == Op.SUBTRACT) {
            return withSizesCancelled(law.arg(0).times(law.arg(1).arg(0)))
                    .minus(withSizesCancelled(law.arg(0).times(law.arg(1).arg(1))));
        }
        Expr shorter = law;
        for (Quantity quantity : quantities.in(law)) {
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
    private List<Share> shares(Element reaction) {
        Map<List<Expr>, Share> shares = new LinkedHashMap<>();
        for (String side : List.of("listOfReactants", "listOfProducts")) {
            for (Element reference : reaction.list(side)) {
                Quantity species = quantities.declared(reference.required("species"), reference, "species");
                if (species.source.flag("boundaryCondition", false)) {
                    continue;
                }
                if (Symbols.isConstant(species) || symbols.hasRule(species)) {
                    throw reference.fault(
                            "a reaction cannot change \"" + species.name + "\", which is constant or has a rule",
                            "give the species boundaryCondition=\"true\"");
                }
                species.role = Role.STATE;
                Expr stoichiometry = stoichiometry(reference);
                boolean plain = stoichiometry.op() == Op.CONSTANT;
                Expr factor = conversionFactor(species).times(plain ? Expr.ONE : stoichiometry);
                shares.computeIfAbsent(List.of(species.symbol(), factor), key -> new Share(species.name, factor))
                                .count +=
                        (side.equals("listOfProducts") ? 1 : -1) * (plain ? stoichiometry.value() : 1);
            }
        }
        return new ArrayList<>(shares.values());
    }

    private Expr stoichiometry(Element reference) {
        Optional<Element> formula = reference.child("stoichiometryMath");
        if (formula.isPresent()) {
            return symbols.read(formula.get());
        }
        if (Symbols.isNamedStoichiometry(reference)) {
            return Expr.symbol(reference.required("id"));
        }
        if (Grammar.isLevel3(reference)) {
            return MathReader.number(reference, reference.required("stoichiometry"));
        }
        return Symbols.attribute(reference, "stoichiometry").orElse(Expr.ONE);
    }

    private Expr conversionFactor(Quantity species) {
        Element holder = species.source.attribute("conversionFactor").isPresent() ? species.source : model;
        return holder.attribute("conversionFactor")
                .map(id -> quantities.declared(id, holder, "parameter").symbol())
                .orElse(Expr.ONE);
    }

    /** Sends what is taken to what is given. The rest are deaths and births. */
    private void pair(List<Share> shares, Quantity rate) {
        for (Share taken : shares) {
            for (Share given : shares) {
                if (taken.count < 0 && given.count > 0 && taken.factor.equals(given.factor)) {
                    double moved = Math.min(-taken.count, given.count);
                    move(taken.species, given.species, taken.factor.times(moved), rate);
                    taken.count += moved;
                    given.count -= moved;
                }
            }
        }
        for (Share share : shares) {
            Expr flow = share.factor.times(Math.abs(share.count)).times(rate.symbol());
            if (share.count != 0) {
                add(share.count < 0 ? new Flow(share.species, "", flow) : new Flow("", share.species, flow), rate);
            }
        }
    }

    /**
     * A reversible law becomes two flows, or recoveries would be subtracted from the new infections. What is taken off
     * in {@code beta*S*I - masks*S*I} is no movement back, and is known by needing S.
     */
    private void move(String from, String to, Expr weight, Quantity rate) {
        Expr law = rate.value();
        if (!canRunBackwards(law, from)) {
            add(new Flow(from, to, weight.times(rate.symbol())), rate);
        } else if (law.op() == Op.SUBTRACT && !canRunBackwards(law.arg(0), from) && !canRunBackwards(law.arg(1), to)) {
            add(new Flow(from, to, weight.times(law.arg(0))), rate);
            add(new Flow(to, from, weight.times(law.arg(1))), rate);
        } else {
            netted = true;
            add(new Flow(from, to, weight.times(rate.symbol())), rate);
        }
    }

    /** Whether the law still has a minus sign and a species in it when its source is empty. */
    private boolean canRunBackwards(Expr law, String source) {
        Expr rest = law.substitute(rules).substitute(Map.of(Expr.symbol(source), Expr.ZERO));
        return rest.contains(node -> node.op() == Op.SUBTRACT || node.op() == Op.NEGATE)
                && quantities.in(rest).stream().anyMatch(quantity -> quantity.source.is("species"));
    }

    private void add(Flow flow, Quantity reaction) {
        flows.add(flow);
        ids.put(flow, reaction.name);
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
