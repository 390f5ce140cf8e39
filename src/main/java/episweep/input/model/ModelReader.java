package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Event;
import episweep.input.model.Model.Flow;
import episweep.input.model.Model.Parameter;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlNode.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a model from YAML. */
public final class ModelReader {
    public static final List<String> KEYS = List.of(
            "name",
            "about",
            "source",
            "time_unit",
            "compartments",
            "infected",
            "count",
            "parameters",
            "define",
            "flows",
            "equations",
            "events",
            "new_infections",
            "disease_free");
    public static final List<String> COMPARTMENT_KEYS = List.of("value", "about", "signed");
    public static final List<String> EVENT_KEYS = List.of("at", "every", "from", "when", "set");

    private static final Pattern ARROW = Pattern.compile("[-−–—=]{1,2}>|[→⟶⇒]");

    /** A model, and the place where a name was declared or, for the empty name, where a formula was written. */
    public record Written(Model model, BiFunction<String, Expr, Location> places) {}

    private final YamlNode root;
    private final YamlNode.Fields fields;
    private final Map<String, Phrase> declared = new HashMap<>();
    private final List<String> compartments;
    private final Scope scope;

    /** Where each term was first written, for a fault that shows only once the model is whole. */
    private final Map<Expr, Phrase> origins = new HashMap<>();

    private ModelReader(YamlNode root) {
        this.root = root;
        fields = root.fields("the model", KEYS);
        YamlNode listed = fields.required("compartments", "{S: 0.99, I: 0.01}");
        if (listed.isList()) {
            throw listed.fault("each compartment needs its initial value", "write compartments: {S: 0.99, I: 0.01}");
        }
        compartments = declare("compartments", Limit.COMPARTMENTS);
        if (compartments.isEmpty()) {
            throw listed.fault("the model has no compartments", "write compartments: {S: 0.99, I: 0.01}");
        }
        scope = new Scope(declare("parameters", Limit.PARAMETERS), compartments, declare("define", Limit.VALUES));
    }

    /** Reads a model and checks its structure. Its values are checked apart, since a job may change them. */
    public static Written read(YamlNode root, String defaultName) {
        ModelReader reader = new ModelReader(root);
        return new Written(
                reader.model(defaultName),
                (name, formula) -> reader.declared.containsKey(name)
                        ? reader.declaration(name).where()
                        : reader.origin(formula));
    }

    private List<String> declare(String key, Limit limit) {
        List<String> names = new ArrayList<>();
        for (Entry entry : fields.entries(key)) {
            names.add(Declarations.name(entry.key()));
            limit.check(names.size(), entry.key()::where);
            Phrase first = declared.putIfAbsent(entry.name(), entry.key());
            if (first != null) {
                throw entry.key()
                        .fault(
                                entry.key().quoted() + " is declared twice",
                                "the other is on line " + first.where().line() + "; rename one");
            }
        }
        return names;
    }

    private Model model(String defaultName) {
        String name = fields.prose("name");
        Model.Heading heading = new Model.Heading(
                name.isEmpty() ? defaultName : name,
                fields.prose("about"),
                fields.prose("source"),
                fields.prose("time_unit"),
                root.where());
        List<Compartment> states =
                fields.entries("compartments").stream().map(this::compartment).toList();
        List<Parameter> parameters = new ArrayList<>();
        for (Entry entry : fields.entries("parameters")) {
            Parameter parameter = Declarations.parameter(entry, scope);
            noted(parameter.value(), entry.key());
            parameters.add(parameter);
        }
        List<Assignment> definitions = fields.entries("define").stream()
                .map(entry -> new Assignment(
                        entry.name(), formula(entry.value(), entry.key().quoted())))
                .toList();
        Function<List<String>, Phrase> blame = cycle -> declaration(cycle.get(0));
        List<Flow> flows = flows();
        Model model = new Model(
                heading,
                states,
                Declarations.ordered(parameters, Parameter::name, Parameter::value, blame),
                Declarations.ordered(definitions, Assignment::name, Assignment::value, blame),
                flows,
                equations(flows),
                events(),
                infection());
        FormulaDependencies.checkLags(model, this::origin);
        FormulaDependencies.refuseInstants(model, FormulaDependencies.rates(model), this::origin);
        return model;
    }

    private Compartment compartment(Entry entry) {
        String what = "the initial value of " + entry.key().quoted();
        if (!entry.value().isMapping()) {
            return new Compartment(entry.name(), constant(entry.value(), what), false, "");
        }
        YamlNode.Fields parts =
                entry.value().fields("the compartment " + entry.key().quoted(), COMPARTMENT_KEYS);
        return new Compartment(
                entry.name(),
                constant(parts.required("value", "0"), what),
                parts.flag("signed", false),
                parts.prose("about"));
    }

    private List<Flow> flows() {
        List<Flow> flows = new ArrayList<>();
        for (YamlNode item : fields.get("flows").map(YamlNode::items).orElse(List.of())) {
            if (!item.isMapping()) {
                throw item.fault(
                        "a flow needs its ends and its rate",
                        "write S -> I: beta*S*I, with a space after the colon and no quotes around it all");
            }
            item.entries("a flow").forEach(entry -> flows.add(flow(entry)));
        }
        return List.copyOf(flows);
    }

    private Flow flow(Entry entry) {
        Phrase ends = entry.key();
        Matcher arrow = ARROW.matcher(ends.text());
        if (!arrow.find()) {
            throw ends.fault(
                    "the flow " + ends.quoted() + " has no arrow",
                    "write S -> I, or -> S for a birth, or S -> for a death");
        }
        String from = end(ends.part(0, arrow.start()));
        String to = end(ends.part(arrow.end(), ends.text().length()));
        if (from.equals(to)) {
            throw ends.fault("the flow " + ends.quoted() + " moves nothing", "its two ends must differ");
        }
        return new Flow(from, to, formula(entry.value(), "the flow " + ends.quoted()));
    }

    private String end(Phrase name) {
        if (name.text().contains("+") || ARROW.matcher(name.text()).find()) {
            throw name.fault(
                    "a flow has one compartment at each end", "write a flow for each movement: S -> I: beta*S*I");
        }
        return name.text().isEmpty() ? "" : compartmentName(name);
    }

    private List<Assignment> equations(List<Flow> flows) {
        List<Entry> entries = fields.entries("equations");
        if (entries.isEmpty() && flows.isEmpty()) {
            throw root.fault("the model needs \"flows\" or \"equations\"", "add flows: [S -> I: beta*S*I]");
        }
        if (entries.isEmpty()) {
            return List.of();
        }
        if (!flows.isEmpty()) {
            throw entries.get(0).key().fault("the model has both \"flows\" and \"equations\"", "keep one of the two");
        }
        Map<String, Assignment> given = new HashMap<>();
        assignments(entries, key -> compartmentName(withoutDerivative(key)), this::formula)
                .forEach(equation -> given.put(equation.name(), equation));
        List<Assignment> equations = new ArrayList<>();
        for (String name : compartments) {
            Assignment equation = given.get(name);
            if (equation == null) {
                throw declaration(name)
                        .fault(
                                "the compartment \"" + name + "\" has no equation",
                                "if it never changes, add " + name + ": 0 under equations");
            }
            equations.add(equation);
        }
        return List.copyOf(equations);
    }

    /** A paper writes dS/dt or S'. */
    private static Phrase withoutDerivative(Phrase key) {
        String text = key.text();
        if (text.matches("d.+/ ?dt")) {
            return key.part(1, text.lastIndexOf('/'));
        }
        return text.matches(".+['′’]") ? key.part(0, text.length() - 1) : key;
    }

    private List<Event> events() {
        List<Event> events = new ArrayList<>();
        for (YamlNode item : fields.get("events").map(YamlNode::items).orElse(List.of())) {
            Limit.EVENTS.check(events.size() + 1, item::where);
            YamlNode.Fields parts = item.fields("an event", EVENT_KEYS);
            Model.Trigger trigger = trigger(item, parts);
            YamlNode set = parts.required("set", "{beta: beta/2}");
            if (set.entries("\"set\"").isEmpty()) {
                throw set.fault("the event sets nothing", "write set: {beta: beta/2}");
            }
            events.add(new Event(trigger, assignments(parts.entries("set"), this::settable, this::formula)));
        }
        return List.copyOf(events);
    }

    private Model.Trigger trigger(YamlNode event, YamlNode.Fields parts) {
        if (Stream.of("at", "every", "when")
                        .flatMap(key -> parts.get(key).stream())
                        .count()
                != 1) {
            throw event.fault("an event needs exactly one of \"at\", \"every\" and \"when\"", "");
        }
        Optional<YamlNode> every = parts.get("every");
        Optional<YamlNode> from = parts.get("from");
        if (every.isPresent()) {
            return new Model.Every(
                    constant(every.get(), "\"every\""),
                    from.map(node -> constant(node, "\"from\"")).orElse(Expr.ZERO));
        }
        if (from.isPresent()) {
            throw from.get().fault("\"from\" goes only with \"every\"", "");
        }
        return parts.get("at")
                .<Model.Trigger>map(node -> new Model.At(constant(node, "\"at\"")))
                .orElseGet(() -> new Model.When(formula(parts.required("when", "I > 50"), "\"when\"")));
    }

    private String settable(Phrase name) {
        return Settings.target(scope, "the model", name);
    }

    private Model.Infection infection() {
        List<String> infected = distinct(fields.names("infected"), this::compartmentName);
        for (String key : List.of("count", "new_infections", "disease_free")) {
            Optional<YamlNode> node = fields.get(key);
            if (infected.isEmpty() && node.isPresent()) {
                throw node.get()
                        .fault("\"" + key + "\" needs \"infected\"", "list the infected compartments: infected: [I]");
            }
        }
        Function<Phrase, String> infectedName = written -> {
            String name = compartmentName(written);
            if (!infected.contains(name)) {
                throw written.fault(written.quoted() + " is not among the infected", Spelling.choices(infected));
            }
            return name;
        };
        List<String> counted = distinct(fields.names("count"), infectedName);
        List<Assignment> diseaseFree =
                assignments(fields.entries("disease_free"), this::compartmentName, this::constant);
        for (int i = 0; i < diseaseFree.size(); i++) {
            if (infected.contains(diseaseFree.get(i).name())
                    && !diseaseFree.get(i).value().is(0)) {
                Phrase key = fields.entries("disease_free").get(i).key();
                throw key.fault(key.quoted() + " is infected, so it is 0 in the disease-free state", "leave it out");
            }
        }
        return new Model.Infection(
                infected,
                counted.isEmpty() ? infected : counted,
                assignments(fields.entries("new_infections"), infectedName, this::formula),
                diseaseFree,
                fields.get("infected").orElse(root).where());
    }

    private List<Assignment> assignments(
            List<Entry> entries, Function<Phrase, String> target, BiFunction<YamlNode, String, Expr> value) {
        List<String> names = distinct(entries.stream().map(Entry::key).toList(), target);
        List<Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            assignments.add(new Assignment(
                    names.get(i),
                    value.apply(entries.get(i).value(), entries.get(i).key().quoted())));
        }
        return List.copyOf(assignments);
    }

    /** Two spellings may mean one name. */
    static List<String> distinct(List<Phrase> written, Function<Phrase, String> meaning) {
        Map<String, Phrase> names = new LinkedHashMap<>();
        for (Phrase phrase : written) {
            if (names.put(meaning.apply(phrase), phrase) != null) {
                throw phrase.fault(phrase.quoted() + " is given twice", "keep one");
            }
        }
        return List.copyOf(names.keySet());
    }

    private String compartmentName(Phrase name) {
        return compartmentName(scope, compartments, name);
    }

    static String compartmentName(Scope scope, List<String> compartments, Phrase name) {
        return scope.find(name.text())
                .filter(scope::isState)
                .orElseThrow(() -> name.fault(
                        "the model has no compartment " + name.quoted(), Spelling.hint(name.text(), compartments)));
    }

    private Expr formula(YamlNode node, String what) {
        Phrase text = node.phrase(what);
        return noted(Parser.parse(text, scope), text);
    }

    private Expr constant(YamlNode node, String what) {
        Phrase text = node.phrase(what);
        return noted(Parser.constant(text, scope, what), text);
    }

    private Expr noted(Expr formula, Phrase text) {
        Expr.postOrder(List.of(formula)).forEach(term -> origins.putIfAbsent(term, text));
        Limit.MODEL_TERMS.check(origins.size(), text::where);
        return formula;
    }

    private Location origin(Expr term) {
        Phrase text = origins.get(term);
        return text == null ? root.where() : text.where();
    }

    private Phrase declaration(String name) {
        return Objects.requireNonNull(declared.get(name));
    }
}
