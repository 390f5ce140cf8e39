package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.sbml.document.MathMlReader;
import episweep.input.sbml.document.XmlElement;
import episweep.input.sbml.translation.Quantity.Role;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A file's compartments, species and parameters with their rules, and what each id means in a formula.
 *
 * <p>In the model a species' name is always its amount, because reactions and changes of size conserve that. In the
 * file's formulas it is usually the concentration.
 */
final class SymbolTable {
    final Quantities quantities = new Quantities();
    final MathMlReader math;
    private final MathMlReader.Names names = new MathMlReader.Names(this::value, this::rateOf);

    private final Map<Quantity, XmlElement> rules = new LinkedHashMap<>();
    private final Map<Quantity, XmlElement> initialAssignments = new LinkedHashMap<>();
    private final Set<Quantity> setByEvents = new HashSet<>();

    /** For a species whose concentration is computed directly, so that its amount follows from that. */
    private final Map<Quantity, Quantity> concentrations = new LinkedHashMap<>();

    private final Map<Quantity, Quantity> ratesAskedFor = new LinkedHashMap<>();

    /** Initial concentrations in a compartment whose size is computed, perhaps from these very concentrations. */
    final Map<Expr, Expr> startingConcentrations = new HashMap<>();

    SymbolTable(XmlElement model) {
        declare(model);
        model.list("listOfRules").forEach(rule -> recordSetter(rules, rule, "variable"));
        model.list("listOfInitialAssignments")
                .forEach(assignment -> recordSetter(initialAssignments, assignment, "symbol"));
        model.list("listOfEvents").stream()
                .flatMap(event -> event.list("listOfEventAssignments").stream())
                .filter(XmlElement::hasMath)
                .forEach(assignment -> setByEvents.add(target(assignment, "variable")));
        math = new MathMlReader(model.list("listOfFunctionDefinitions"));
        List<Quantity> declared = quantities.all();
        declared.forEach(this::separateConcentration);
        declared.forEach(this::readStart);
        rules.forEach(this::readRule);
    }

    private void declare(XmlElement model) {
        Stream.of("listOfCompartments", "listOfSpecies", "listOfParameters", "listOfReactions")
                .flatMap(list -> model.list(list).stream())
                .forEach(quantities::declare);
        model.list("listOfReactions").stream()
                .flatMap(reaction -> Stream.concat(
                        reaction.list("listOfReactants").stream(), reaction.list("listOfProducts").stream()))
                .filter(SymbolTable::isNamedStoichiometry)
                .forEach(quantities::declare);
    }

    static boolean isNamedStoichiometry(XmlElement reference) {
        return reference.isLevel3() && reference.attribute("id").isPresent();
    }

    private void recordSetter(Map<Quantity, XmlElement> known, XmlElement setter, String attribute) {
        if (setter.hasMath()) {
            Quantity target = target(setter, attribute);
            if (known.put(target, setter) != null) {
                throw setter.fault("\"" + target.name + "\" is given a formula twice", "");
            }
        }
    }

    /** What a rule or an assignment sets. */
    Quantity target(XmlElement setter, String attribute) {
        Quantity target = quantities.declared(setter.required(attribute), setter);
        if (target.source.is("reaction")) {
            throw setter.fault("\"" + target.name + "\" is a reaction, and cannot be set", "");
        }
        if (!setter.is("initialAssignment") && target.isConstant()) {
            throw setter.fault("\"" + target.name + "\" is constant, and cannot be set", "say constant=\"false\"");
        }
        if (!setter.name().endsWith("Rule") && hasAssignmentRule(target)) {
            throw setter.fault("\"" + target.name + "\" has an assignment rule, and cannot be set", "");
        }
        return target;
    }

    boolean hasRule(Quantity quantity) {
        return rules.containsKey(quantity);
    }

    private boolean hasAssignmentRule(Quantity quantity) {
        XmlElement rule = rules.get(quantity);
        return rule != null && rule.is("assignmentRule");
    }

    /** Whether this is a compartment whose size is always 1. Formulas are far easier to read without it. */
    boolean isUnitCompartment(Quantity quantity) {
        return quantity.source.is("compartment")
                && !canChange(quantity)
                && !initialAssignments.containsKey(quantity)
                && quantity.source.number("size").filter(size -> size.is(1)).isPresent();
    }

    private boolean canChange(Quantity quantity) {
        return hasRule(quantity) || setByEvents.contains(quantity);
    }

    private Quantity compartment(Quantity species) {
        return quantities.declared(species.source.required("compartment"), species.source, "compartment");
    }

    /** What turns a species' concentration into its amount. */
    Expr size(Quantity species) {
        Quantity compartment = compartment(species);
        return isUnitCompartment(compartment) || isSizelessPoint(compartment) ? Expr.ONE : compartment.symbol();
    }

    /**
     * Whether a compartment has zero dimensions and no size, so that its species have only amounts. In Level 2 zero
     * dimensions rule out a size. In Level 3 the dimensions only describe, and a size counts like any other.
     */
    private boolean isSizelessPoint(Quantity compartment) {
        XmlElement source = compartment.source;
        boolean sized = !source.attribute("size").orElse("NaN").equals("NaN")
                || initialAssignments.containsKey(compartment)
                || hasAssignmentRule(compartment);
        return source.number("spatialDimensions").equals(Optional.of(Expr.ZERO)) && !(sized && source.isLevel3());
    }

    /** The size, for a species whose id means its concentration in the file's formulas. For anything else, 1. */
    Expr scale(Quantity quantity) {
        return quantity.source.is("species") && !quantity.source.flag("hasOnlySubstanceUnits", false)
                ? size(quantity)
                : Expr.ONE;
    }

    Expr concentration(Quantity species) {
        Quantity own = concentrations.get(species);
        return own == null ? species.symbol().over(size(species)) : own.symbol();
    }

    /** The species that are integrated as concentrations, and the quantity that holds each. */
    Map<Quantity, Quantity> concentrationStates() {
        Map<Quantity, Quantity> states = new LinkedHashMap<>(concentrations);
        states.values().removeIf(concentration -> concentration.role != Role.STATE);
        return states;
    }

    Expr value(XmlElement name) {
        Quantity quantity = quantities.declared(name.text(), name);
        if (isUnitCompartment(quantity)) {
            return Expr.ONE;
        }
        return scale(quantity).is(1) ? quantity.symbol() : concentration(quantity);
    }

    Expr rateOf(XmlElement name) {
        Quantity quantity = quantities.declared(name.text(), name);
        Quantity own = concentrations.getOrDefault(quantity, quantity);
        Expr scale = own.equals(quantity) ? scale(quantity) : Expr.ONE;
        boolean sizeByRule = !scale.is(1) && hasAssignmentRule(compartment(quantity));
        if (hasAssignmentRule(quantity) || quantity.source.is("reaction") || sizeByRule) {
            throw name.fault("rateOf is not defined for \"" + quantity.name + "\", which a formula determines", "");
        }
        if (scale.is(1)) {
            return rate(own);
        }
        Expr dilution =
                hasRule(compartment(quantity)) ? concentration(quantity).times(rate(compartment(quantity))) : Expr.ZERO;
        return rate(quantity).minus(dilution).over(scale);
    }

    private Expr rate(Quantity quantity) {
        return ratesAskedFor
                .computeIfAbsent(quantity, key -> quantities.add("rate_of_" + key.name, key.source))
                .symbol();
    }

    /** Gives a formula to each rate that was asked for, once the reactions are known. */
    void resolveRates(Map<String, Expr> rates) {
        ratesAskedFor.forEach((quantity, rate) -> rate.defineAs(rates.getOrDefault(quantity.name, Expr.ZERO)));
    }

    Expr read(XmlElement holder) {
        return math.read(
                holder.math().orElseThrow(() -> holder.fault("<" + holder.name() + "> has no formula", "")), names);
    }

    /** A rule for a concentration gets a quantity of its own, unless it can simply be scaled to one for the amount. */
    private void separateConcentration(Quantity quantity) {
        if (hasRule(quantity)
                && !scale(quantity).is(1)
                && (hasAssignmentRule(quantity) || canChange(compartment(quantity)))) {
            Quantity concentration = quantities.add(quantity.name + "_concentration", quantity.source);
            concentrations.put(quantity, concentration);
            quantity.defineAs(concentration.symbol().times(size(quantity)));
        }
    }

    private void readStart(Quantity quantity) {
        XmlElement source = quantity.source;
        Optional<Expr> assigned =
                Optional.ofNullable(initialAssignments.get(quantity)).map(this::read);
        if (!source.is("species")) {
            quantity.start =
                    assigned.or(() -> source.number(quantity.startAttribute())).orElse(null);
            return;
        }
        Optional<Expr> amount = source.number("initialAmount");
        Optional<Expr> concentration = source.number("initialConcentration");
        if (amount.isPresent() && concentration.isPresent()) {
            throw source.fault("\"" + quantity.name + "\" has both an initial amount and a concentration", "keep one");
        }
        if (assigned.isPresent()) {
            amount = scale(quantity).is(1) ? assigned : Optional.empty();
            concentration = scale(quantity).is(1) ? Optional.empty() : assigned;
        }
        Expr size = size(quantity);
        Quantity own = concentrations.get(quantity);
        if (own != null) {
            own.start =
                    concentration.orElse(amount.map(given -> given.over(size)).orElse(null));
            return;
        }
        Quantity compartment = compartment(quantity);
        if (concentration.isPresent()
                && (hasAssignmentRule(compartment) || initialAssignments.containsKey(compartment))) {
            Quantity first = quantities.add("initial_" + quantity.name + "_concentration", source);
            first.start = concentration.get();
            concentration = Optional.of(first.symbol());
            startingConcentrations.put(concentration(quantity), first.symbol());
        }
        quantity.start =
                amount.orElse(concentration.map(given -> given.times(size)).orElse(null));
        if (setByEvents.contains(quantity)) {
            quantity.role = Role.STATE;
        }
    }

    private void readRule(Quantity quantity, XmlElement rule) {
        Quantity own = concentrations.getOrDefault(quantity, quantity);
        own.formula = own.equals(quantity) ? read(rule).times(scale(quantity)) : read(rule);
        own.role = rule.is("rateRule") ? Role.STATE : Role.RULE;
    }
}
