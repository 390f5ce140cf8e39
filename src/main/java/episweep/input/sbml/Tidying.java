package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Parser;
import episweep.input.model.Model;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Event;
import episweep.input.model.Model.Flow;
import episweep.input.model.Model.Parameter;
import episweep.input.model.Model.When;
import episweep.input.text.Limit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites a translated model for people to read. No operation is reordered, so the numbers stay the same. */
final class Tidying {
    /** The ids that COPASI, SimBiology and their like make up. An id such as S1 or k2 may be the paper's own. */
    private static final Pattern MADE_UP = Pattern.compile(
            "(species|parameter|compartment|reaction|ModelValue|Metabolite|Compartment)_\\d+|mw[0-9a-f_]{32,}");

    /** Titles that say no more than a flow's arrow does. */
    private static final Pattern IDLE = Pattern.compile("(?i)(r|re|j|v|reaction) ?\\d*|.* to .*|mw[0-9a-f ]{32,}");

    private final Translation translation;
    private final Quantities quantities;
    private final Model model;

    /** What stands for a name in formulas: a new name, or the formula of something that is no longer declared. */
    private final Map<Expr, Expr> replacements = new HashMap<>();

    private final Set<String> removed = new HashSet<>();

    Tidying(Translation translation, Model model) {
        this.translation = translation;
        this.model = model;
        quantities = translation.symbols.quantities;
        List<Parameter> aliases = aliases();
        aliases.forEach(alias -> removed.add(alias.name()));
        List<Assignment> rates = ratesOfOneFlow();
        rates.forEach(rate -> removed.add(rate.name()));
        rename();
        aliases.forEach(alias -> replacements.put(Expr.symbol(alias.name()), formula(alias.value())));
        rates.forEach(rate -> replacements.put(Expr.symbol(rate.name()), formula(rate.value())));
    }

    /** COPASI makes a parameter for each use of another's initial value, which is all one unless an event intervenes. */
    private List<Parameter> aliases() {
        Set<String> set = model.events().stream()
                .flatMap(event -> event.set().stream())
                .map(Assignment::name)
                .collect(Collectors.toSet());
        return model.parameters().stream()
                .filter(parameter -> parameter.value().op() == Op.SYMBOL && !set.contains(parameter.name()))
                .filter(parameter -> MADE_UP.matcher(parameter.name()).matches())
                .filter(parameter -> parameter.about().startsWith("Initial for "))
                .toList();
    }

    /** The reactions whose rate needs no name, because one flow at most refers to it. */
    private List<Assignment> ratesOfOneFlow() {
        Map<String, Integer> uses = new HashMap<>();
        model.flows().forEach(flow -> flow.rate().symbols().forEach(name -> uses.merge(name, 1, Integer::sum)));
        Stream<Expr> conditions = model.events().stream()
                .map(Event::trigger)
                .flatMap(trigger -> trigger instanceof When when ? Stream.of(when.condition()) : Stream.empty());
        Stream<Expr> values = Stream.concat(
                        model.definitions().stream(), model.events().stream().flatMap(event -> event.set().stream()))
                .map(Assignment::value);
        Set<Expr> usedElsewhere =
                new HashSet<>(Expr.postOrder(Stream.concat(conditions, values).toList()));
        Set<String> flowing = model.flows().stream().map(this::reaction).collect(Collectors.toSet());
        return model.definitions().stream()
                .filter(rate -> flowing.contains(rate.name()) && uses.getOrDefault(rate.name(), 0) <= 1)
                .filter(rate -> !usedElsewhere.contains(Expr.symbol(rate.name())))
                .toList();
    }

    private void rename() {
        Set<String> taken = new HashSet<>(model.scope().names());
        for (Quantity quantity : quantities.all()) {
            String wanted = quantity.about
                    .replaceFirst("^Initial for ", "initial_")
                    .replaceAll("[^\\p{L}0-9]+", "_")
                    .replaceAll("^_|_$", "");
            if (MADE_UP.matcher(quantity.name).matches()
                    && !removed.contains(quantity.name)
                    && wanted.length() <= Limit.NAME_LENGTH.most()
                    && Parser.isName(wanted)
                    && taken.add(wanted)) {
                replacements.put(quantity.symbol(), Expr.symbol(wanted));
            }
        }
    }

    Model model() {
        Model.Infection infection = model.infection();
        List<String> infected = infection.infected().stream().map(this::name).toList();
        return new Model(
                model.heading(),
                model.compartments().stream()
                        .map(old -> new Compartment(
                                name(old.name()), formula(old.initial()), old.signed(), about(old.name(), old.about())))
                        .toList(),
                model.parameters().stream()
                        .filter(old -> !removed.contains(old.name()))
                        .sorted(Comparator.comparing(old -> translation.symbols.isUnit(quantities.get(old.name()))))
                        .map(this::parameter)
                        .toList(),
                assignments(definitions()),
                model.flows().stream()
                        .map(old -> new Flow(name(old.from()), name(old.to()), formula(old.rate())))
                        .toList(),
                assignments(model.equations()),
                model.events().stream().map(this::event).toList(),
                new Model.Infection(
                        infected, infected, assignments(infection.newInfections()), List.of(), infection.where()));
    }

    /** What the file calls each definition, or "". */
    List<String> definitionTitles() {
        return definitions().stream()
                .map(definition -> about(definition.name(), quantities.get(definition.name()).about))
                .toList();
    }

    /** What the file calls the reaction of each flow, or "". */
    List<String> flowTitles() {
        return model.flows().stream()
                .map(this::reaction)
                .map(id -> removed.contains(id) ? title(quantities.get(id)) : "")
                .toList();
    }

    private static String title(Quantity reaction) {
        String title = Credit.oneLine((reaction.about.isEmpty() ? reaction.name : reaction.about).replace('_', ' '));
        return IDLE.matcher(title).matches() ? "" : title;
    }

    private String reaction(Flow flow) {
        return translation.reactionOf.getOrDefault(flow, "");
    }

    private List<Assignment> definitions() {
        return model.definitions().stream()
                .filter(definition -> !removed.contains(definition.name()))
                .toList();
    }

    private Parameter parameter(Parameter old) {
        return new Parameter(
                name(old.name()), formula(old.value()), old.min(), old.max(), about(old.name(), old.about()));
    }

    private Event event(Event old) {
        return new Event(
                old.trigger() instanceof When when ? new When(formula(when.condition())) : old.trigger(),
                assignments(old.set()));
    }

    private List<Assignment> assignments(List<Assignment> old) {
        return old.stream()
                .map(assignment -> new Assignment(name(assignment.name()), formula(assignment.value())))
                .toList();
    }

    private String about(String id, String about) {
        return name(id).equals(id) ? about : id + " in the SBML file";
    }

    private String name(String id) {
        return formula(Expr.symbol(id)).name();
    }

    private Expr formula(Expr old) {
        return old.substitute(replacements);
    }
}
