package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Parser;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Event;
import episweep.input.model.Model.Flow;
import episweep.input.model.Model.Parameter;
import episweep.input.model.Model.When;
import episweep.input.model.ModelWriter;
import episweep.input.sbml.translation.ModelTranslator.Translation;
import episweep.input.text.Limit;
import episweep.input.text.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The model file that {@code import} prints: a translated model with readable names, and with comments for what only
 * the SBML file knows. No operation is reordered, so the numbers stay the same.
 */
final class ImportedFile {
    /** The ids that COPASI, SimBiology and their like make up. An id such as S1 or k2 may be the paper's own. */
    private static final Pattern GENERATED_ID = Pattern.compile(
            "(species|parameter|compartment|reaction|ModelValue|Metabolite|Compartment)_\\d+|mw[0-9a-f_]{32,}");

    /** Titles that say no more than a flow's arrow does. */
    private static final Pattern UNINFORMATIVE =
            Pattern.compile("(?i)(r|re|j|v|reaction) ?\\d*|.* to .*|mw[0-9a-f ]{32,}");

    private final Translation translation;
    private final Model model;

    /** What stands for a name in formulas: a new name, or the formula of something that is no longer declared. */
    private final Map<Expr, Expr> replacements = new HashMap<>();

    private final Set<String> removed = new HashSet<>();

    ImportedFile(Translation translation, Model model) {
        this.translation = translation;
        this.model = model;
        List<Parameter> aliases = aliases();
        aliases.forEach(alias -> removed.add(alias.name()));
        List<Assignment> rates = ratesOfOneFlow();
        rates.forEach(rate -> removed.add(rate.name()));
        rename();
        aliases.forEach(alias -> replacements.put(Expr.symbol(alias.name()), formula(alias.value())));
        rates.forEach(rate -> replacements.put(Expr.symbol(rate.name()), formula(rate.value())));
    }

    /** COPASI's copies of other parameters' initial values. Unless an event sets it, a copy equals its original. */
    private List<Parameter> aliases() {
        Set<String> set = Event.targets(model.events());
        return model.parameters().stream()
                .filter(parameter -> parameter.value().op() == Op.SYMBOL && !set.contains(parameter.name()))
                .filter(parameter -> GENERATED_ID.matcher(parameter.name()).matches())
                .filter(parameter -> parameter.about().startsWith("Initial for "))
                .toList();
    }

    /** The reactions whose rate needs no name, because one flow at most refers to it. */
    private List<Assignment> ratesOfOneFlow() {
        Map<String, Integer> uses = new HashMap<>();
        model.flows().forEach(flow -> flow.rate().symbols().forEach(name -> uses.merge(name, 1, Integer::sum)));
        List<Expr> others = FormulaDependencies.ofEvents(model.events());
        model.definitions().forEach(definition -> others.add(definition.value()));
        Set<Expr> usedElsewhere = new HashSet<>(Expr.postOrder(others));
        Set<String> flowing = model.flows().stream().map(this::reaction).collect(Collectors.toSet());
        return model.definitions().stream()
                .filter(rate -> flowing.contains(rate.name()) && uses.getOrDefault(rate.name(), 0) <= 1)
                .filter(rate -> !usedElsewhere.contains(Expr.symbol(rate.name())))
                .toList();
    }

    private void rename() {
        Set<String> taken = new HashSet<>(model.scope().names());
        translation.titles().forEach((id, title) -> {
            String wanted = title.replaceFirst("^Initial for ", "initial_")
                    .replaceAll("[^\\p{L}0-9]+", "_")
                    .replaceAll("^_|_$", "");
            if (GENERATED_ID.matcher(id).matches()
                    && !removed.contains(id)
                    && wanted.length() <= Limit.NAME_LENGTH.most()
                    && Parser.isName(wanted)
                    && taken.add(wanted)) {
                replacements.put(Expr.symbol(id), Expr.symbol(wanted));
            }
        });
    }

    /** The file's text. A comment says if the infected are only {@code proposed}, or else why there are none. */
    String yaml(boolean proposed, String whyNoInfected) {
        Map<String, List<String>> comments = Map.of(
                "infected", List.of(proposed ? SbmlModel.PROPOSAL : ""),
                "define",
                        definitions().stream()
                                .map(old -> about(old.name(), title(old.name())))
                                .toList(),
                "flows", model.flows().stream().map(this::reactionTitle).toList(),
                "events", model.events().stream().map(ImportedFile::purpose).toList());
        return preface(whyNoInfected) + ModelWriter.yaml(readable(), comments);
    }

    private String preface(String whyNoInfected) {
        List<String> lines = new ArrayList<>();
        if (translation.usesConcentrations()) {
            lines.add("A species' name is its amount. Its concentration is that divided by its compartment's size.");
        }
        if (!translation.leftOut().isEmpty()) {
            lines.add("Left out, because they have no value and nothing uses them: "
                    + String.join(", ", translation.leftOut()));
        }
        if (model.infection().infected().isEmpty()) {
            lines.add(whyNoInfected + ", so there is no proposal for \"infected\". Add the list to get R0.");
        }
        return lines.stream().map(line -> "# " + line + "\n").collect(Collectors.joining());
    }

    /** An SBML event becomes a {@code when}, so an {@code at} is the one that the translation adds to pin parameters. */
    private static String purpose(Model.Event event) {
        return event.trigger() instanceof Model.At ? "these keep their first values when their sources change" : "";
    }

    private Model readable() {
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
                        // The sizes that are held at 1 go last.
                        .sorted(Comparator.comparing(old -> old.min() == old.max()))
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

    private String title(String id) {
        return translation.titles().getOrDefault(id, "");
    }

    /** What the file calls a flow's reaction, unless that says nothing or the reaction's rate keeps its name. */
    private String reactionTitle(Flow flow) {
        String id = reaction(flow);
        String title = Spelling.oneLine((title(id).isEmpty() ? id : title(id)).replace('_', ' '));
        return removed.contains(id) && !UNINFORMATIVE.matcher(title).matches() ? title : "";
    }

    private String reaction(Flow flow) {
        return translation.reactionOf().getOrDefault(flow, "");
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
