package episweep.input.model;

import episweep.input.dimension.Dimension;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Parameter;
import episweep.input.series.SeriesLine;
import episweep.input.text.Numbers;
import episweep.input.text.YamlText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes a model as a file that reads back the same, laid out as the built-in ones are. */
public final class ModelWriter {
    private final StringBuilder out = new StringBuilder();
    private final Set<String> declared;
    private final Map<String, List<String>> comments;
    private final Collection<Dimension> dimensions;

    private ModelWriter(Model model, Map<String, List<String>> comments) {
        dimensions = model.scope().shapes().dimensions().values();
        this.comments = comments;
        declared = model.scope().names();
    }

    public static String yaml(Model model) {
        return yaml(model, Map.of());
    }

    /** With {@code comments}: under a key such as "flows", one for each of its lines, or "" for none. */
    public static String yaml(Model model, Map<String, List<String>> comments) {
        return new ModelWriter(model, comments).write(WrittenModel.of(model).lines());
    }

    private String write(Model model) {
        Model.Heading heading = model.heading();
        Model.Infection infection = model.infection();
        prose("name", heading.name());
        prose("about", heading.about());
        prose("source", heading.source());
        prose("time_unit", heading.timeUnit());
        heading.start().ifPresent(date -> out.append("start: ").append(date).append('\n'));
        section("dimensions", List.copyOf(dimensions), one -> one.name() + ": " + YamlText.list(one.levels()));
        section("compartments", model.compartments(), this::compartment);
        if (!infection.infected().isEmpty()) {
            out.append("infected: ").append(YamlText.list(infection.infected())).append(lineEnd("infected", 0));
        }
        if (!infection.counted().equals(infection.infected())) {
            out.append("count: ").append(YamlText.list(infection.counted())).append('\n');
        }
        section("parameters", model.parameters(), this::parameter);
        section("series", model.series(), this::series);
        section("define", model.formulaDefinitions(), this::assignment);
        section(
                "flows",
                model.flows(),
                flow -> "- " + YamlText.key((flow.from() + " -> " + flow.to()).strip()) + ": " + value(flow.rate()));
        section("equations", model.equations(), this::assignment);
        section("events", model.events(), this::event);
        section("new_infections", infection.newInfections(), this::assignment);
        section("disease_free", infection.diseaseFree(), this::assignment);
        return out.toString();
    }

    private void prose(String key, String text) {
        if (!text.isEmpty()) {
            out.append(key).append(": ").append(YamlText.value(text)).append('\n');
        }
    }

    private <T> void section(String key, List<T> items, Function<T, String> line) {
        if (!items.isEmpty()) {
            out.append(key).append(":\n");
        }
        for (int i = 0; i < items.size(); i++) {
            out.append("  ").append(line.apply(items.get(i))).append(lineEnd(key, i));
        }
    }

    private String lineEnd(String key, int line) {
        String comment = comments.containsKey(key) ? comments.get(key).get(line) : "";
        return comment.isEmpty() ? "\n" : "   # " + comment + "\n";
    }

    private String compartment(Compartment compartment) {
        return declaration(
                compartment.name(),
                compartment.initial(),
                compartment.about(),
                compartment.signed() ? List.of("signed: true") : List.of());
    }

    private String parameter(Parameter parameter) {
        List<String> bounds = new ArrayList<>();
        if (Double.isFinite(parameter.min())) {
            bounds.add("min: " + Numbers.typed(parameter.min()));
        }
        if (Double.isFinite(parameter.max())) {
            bounds.add("max: " + Numbers.typed(parameter.max()));
        }
        return declaration(parameter.name(), parameter.value(), parameter.about(), bounds);
    }

    private String declaration(String name, Expr value, String about, List<String> more) {
        List<String> fields = new ArrayList<>();
        if (!about.isEmpty()) {
            fields.add("about: " + YamlText.item(about));
        }
        fields.addAll(more);
        if (value.op() == Op.LIST && value.arg(0).op() == Op.LIST) {
            return YamlText.key(name) + ":" + rows(value, fields);
        }
        fields.add(0, "value: " + item(value));
        return YamlText.key(name) + ": " + (fields.size() == 1 ? value(value) : "{" + String.join(", ", fields) + "}");
    }

    /** A matrix, with a line for each row, below what describes it. */
    private String rows(Expr matrix, List<String> description) {
        StringBuilder text = new StringBuilder();
        description.forEach(field -> text.append("\n    ").append(field));
        text.append(description.isEmpty() ? "" : "\n    value:");
        matrix.args().forEach(row -> text.append("\n    - ").append(item(row)));
        return text.toString();
    }

    private String series(SeriesLine line) {
        List<String> each = line.series().stream()
                .map(one -> "{times: " + item(Expr.list(one.times())) + ", values: " + item(Expr.list(one.values()))
                        + ", interpolation: " + one.interpolation().key() + "}")
                .toList();
        return YamlText.key(line.name()) + (each.size() == 1 ? ": " : ":\n    - ") + String.join("\n    - ", each);
    }

    private String assignment(Assignment assignment) {
        return YamlText.key(assignment.name()) + ": " + value(assignment.value());
    }

    private String event(Model.Event event) {
        String trigger;
        if (event.trigger() instanceof Model.At at) {
            trigger = "at: " + item(at.time());
        } else if (event.trigger() instanceof Model.Every every) {
            trigger = "every: " + item(every.period()) + ", from: " + item(every.from())
                    + (every.until().equals(Model.Every.ENDLESS) ? "" : ", until: " + item(every.until()));
        } else {
            trigger = "when: " + item(((Model.When) event.trigger()).condition());
        }
        return event.set().stream()
                .map(set -> YamlText.innerKey(set.name()) + ": " + item(set.value()))
                .collect(Collectors.joining(", ", "- {" + trigger + ", set: {", "}}"));
    }

    private String value(Expr formula) {
        return formula.op() == Op.LIST ? item(formula) : YamlText.subscripted(Printer.text(formula, declared));
    }

    private String item(Expr formula) {
        if (formula.op() == Op.LIST) {
            return formula.args().stream().map(this::item).collect(Collectors.joining(", ", "[", "]"));
        }
        // Digits need neither the printer nor quotes, and a large matrix has thousands of them.
        boolean digits = formula.op() == Op.CONSTANT && Double.isFinite(formula.value()) && !formula.is(Math.PI);
        return digits ? Numbers.typed(formula.value()) : YamlText.item(Printer.text(formula, declared));
    }
}
