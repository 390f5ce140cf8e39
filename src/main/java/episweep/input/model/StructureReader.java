package episweep.input.model;

import episweep.input.array.ArrayFile;
import episweep.input.expression.Parser;
import episweep.input.model.ModelText.CompartmentText;
import episweep.input.model.ModelText.EventText;
import episweep.input.model.ModelText.FlowText;
import episweep.input.model.ModelText.Line;
import episweep.input.model.ModelText.ParameterText;
import episweep.input.text.Brackets;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlNode.Entry;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The phase that reads: takes a model's YAML apart, and refuses keys and shapes that a model cannot have. */
final class StructureReader {
    private static final Pattern ARROW = Pattern.compile("[-−–—=]{1,2}>|[→⟶⇒]");
    private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    private StructureReader() {}

    static ModelText read(YamlNode root, String defaultName) {
        YamlNode.Fields fields = root.fields("the model", ModelReader.KEYS);
        YamlNode listed = fields.required("compartments", "{S: 0.99, I: 0.01}");
        if (listed.isList() || fields.entries("compartments").isEmpty()) {
            throw listed.fault(
                    listed.isList() ? "each compartment needs its initial value" : "the model has no compartments",
                    "write compartments: {S: 0.99, I: 0.01}");
        }
        String name = fields.prose("name");
        Model.Heading heading = new Model.Heading(
                name.isEmpty() ? defaultName : name,
                fields.prose("about"),
                fields.prose("source"),
                fields.prose("time_unit"),
                root.where());
        return new ModelText(
                fields.get("start")
                        .map(date -> heading.startingOn(date.phrase("\"start\"")))
                        .orElse(heading),
                fields.entries("dimensions"),
                fields.entries("compartments").stream()
                        .map(StructureReader::compartment)
                        .toList(),
                fields.entries("parameters").stream()
                        .map(StructureReader::parameter)
                        .toList(),
                fields.entries("series"),
                lines(fields, "define"),
                fields.items("flows").stream().flatMap(StructureReader::flows).toList(),
                lines(fields, "equations").stream()
                        .map(StructureReader::withoutDerivativeSign)
                        .toList(),
                fields.items("events").stream().flatMap(StructureReader::events).toList(),
                infection(root, fields));
    }

    private static CompartmentText compartment(Entry entry) {
        String what = "the initial value of " + entry.key().quoted();
        Optional<YamlNode.Fields> described =
                description(entry, "the compartment " + entry.key().quoted(), ModelReader.COMPARTMENT_KEYS);
        if (described.isEmpty()) {
            return new CompartmentText(entry.key(), value(entry, entry.value(), what), false, "");
        }
        YamlNode.Fields fields = described.get();
        YamlNode initial = describedValue(entry, fields, "0", what);
        return new CompartmentText(entry.key(), initial, fields.flag("signed", false), fields.prose("about"));
    }

    /** The mapping that describes a value, if there is one. An array's mapping may instead give a value for each level. */
    private static Optional<YamlNode.Fields> description(Entry entry, String what, List<String> keys) {
        if (!entry.value().isMapping()) {
            return Optional.empty();
        }
        List<String> given =
                entry.value().entries(what).stream().map(Entry::name).toList();
        if (given.contains("file") && !given.contains("value")) {
            return Optional.of(entry.value()
                    .fields(
                            what,
                            Stream.concat(ArrayFile.KEYS.stream(), keys.stream())
                                    .toList()));
        }
        return isArray(entry) && !given.contains("value")
                ? Optional.empty()
                : Optional.of(entry.value().fields(what, keys));
    }

    private static YamlNode describedValue(Entry entry, YamlNode.Fields fields, String example, String what) {
        return fields.get("file").isPresent() ? entry.value() : value(entry, fields.required("value", example), what);
    }

    private static YamlNode value(Entry entry, YamlNode node, String what) {
        if (node.isEmpty() || (node.isList() && !isArray(entry))) {
            node.phrase(what);
        }
        return node;
    }

    private static boolean isArray(Entry entry) {
        return entry.name().contains("[");
    }

    static ParameterText parameter(Entry entry) {
        String what = "the parameter " + entry.key().quoted();
        YamlNode node = entry.value();
        if (node.isList() && !isArray(entry)) {
            throw node.fault(
                    what + " must have one value",
                    "to try several, list them under a job's sweep; an array is declared as " + entry.name() + "[age]");
        }
        Optional<YamlNode.Fields> described = description(entry, what, Declarations.PARAMETER_KEYS);
        if (described.isEmpty()) {
            return new ParameterText(entry.key(), value(entry, node, what), -UNBOUNDED, UNBOUNDED, "");
        }
        YamlNode.Fields fields = described.get();
        YamlNode value = describedValue(entry, fields, "0.1", what);
        double min = number(fields, "min", -UNBOUNDED);
        double max = number(fields, "max", UNBOUNDED);
        if (min > max) {
            throw node.fault(
                    what + " has a min of " + Numbers.typed(min) + ", above its max of " + Numbers.typed(max), "");
        }
        return new ParameterText(entry.key(), value, min, max, fields.prose("about"));
    }

    private static double number(YamlNode.Fields fields, String key, double otherwise) {
        return fields.get(key).map(node -> Parser.number(node.phrase(key), key)).orElse(otherwise);
    }

    private static Stream<FlowText> flows(YamlNode item) {
        if (!item.isMapping()) {
            throw item.fault(
                    "a flow needs its ends and its rate",
                    "write S -> I: beta*S*I, with a space after the colon and no quotes around it all");
        }
        return item.entries("a flow").stream().map(StructureReader::flow);
    }

    private static FlowText flow(Entry entry) {
        Phrase ends = entry.key();
        Matcher arrow = ARROW.matcher(Brackets.blanked(ends.text()));
        if (!arrow.find()) {
            throw ends.fault(
                    "the flow " + ends.quoted() + " has no arrow",
                    "write S -> I, or -> S for a birth, or S -> for a death");
        }
        return new FlowText(
                ends,
                end(ends.part(0, arrow.start())),
                end(ends.part(arrow.end(), ends.text().length())),
                entry.value().phrase("the flow " + ends.quoted()));
    }

    private static Phrase end(Phrase name) {
        String outside = Brackets.blanked(name.text());
        if (outside.contains("+") || ARROW.matcher(outside).find()) {
            throw name.fault(
                    "a flow has one compartment at each end", "write a flow for each movement: S -> I: beta*S*I");
        }
        return name;
    }

    /** The equation of S may be headed dS/dt or S', as in a paper. */
    private static Line withoutDerivativeSign(Line equation) {
        String head = equation.name().text();
        if (head.matches("d.+/ ?dt")) {
            return new Line(equation.name().part(1, head.lastIndexOf('/')), equation.formula());
        }
        return head.matches(".+['′’]")
                ? new Line(equation.name().part(0, head.length() - 1), equation.formula())
                : equation;
    }

    /** An event at a list of times is one event for each. */
    private static Stream<EventText> events(YamlNode item) {
        YamlNode.Fields fields = item.fields("an event", ModelReader.EVENT_KEYS);
        List<String> kinds = Stream.of("at", "every", "when")
                .filter(key -> fields.get(key).isPresent())
                .toList();
        if (kinds.size() != 1) {
            throw item.fault("an event needs exactly one of \"at\", \"every\" and \"when\"", "");
        }
        String kind = kinds.get(0);
        Optional<Phrase> from = endOfRepeats(fields, "from");
        Optional<Phrase> until = endOfRepeats(fields, "until");
        YamlNode set = fields.required("set", "{beta: beta/2}");
        if (fields.entries("set").isEmpty()) {
            throw set.fault("the event sets nothing", "write set: {beta: beta/2}");
        }
        YamlNode given = fields.get(kind).orElseThrow();
        List<YamlNode> triggers = kind.equals("at") && given.isList() ? given.items() : List.of(given);
        if (triggers.isEmpty()) {
            throw given.fault("the event has no times", "write at: [30, 60]");
        }
        List<Line> changes = lines(fields, "set");
        return triggers.stream()
                .map(trigger -> new EventText(kind, trigger.phrase(Spelling.quoted(kind)), from, until, changes));
    }

    private static Optional<Phrase> endOfRepeats(YamlNode.Fields event, String key) {
        Optional<YamlNode> given = event.get(key);
        if (given.isPresent() && event.get("every").isEmpty()) {
            throw given.get().fault(Spelling.quoted(key) + " goes only with \"every\"", "");
        }
        return given.map(node -> node.phrase(Spelling.quoted(key)));
    }

    private static ModelText.InfectionText infection(YamlNode root, YamlNode.Fields fields) {
        List<Phrase> infected = fields.names("infected");
        for (String key : List.of("count", "new_infections", "disease_free")) {
            Optional<YamlNode> node = fields.get(key);
            if (infected.isEmpty() && node.isPresent()) {
                throw node.get()
                        .fault("\"" + key + "\" needs \"infected\"", "list the infected compartments: infected: [I]");
            }
        }
        return new ModelText.InfectionText(
                infected,
                fields.names("count"),
                lines(fields, "new_infections"),
                lines(fields, "disease_free"),
                fields.get("infected").orElse(root).where());
    }

    private static List<Line> lines(YamlNode.Fields fields, String key) {
        return fields.entries(key).stream()
                .map(entry ->
                        new Line(entry.key(), entry.value().phrase(entry.key().quoted())))
                .toList();
    }
}
