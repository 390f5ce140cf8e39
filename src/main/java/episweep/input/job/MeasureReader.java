package episweep.input.job;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Subscript;
import episweep.input.dimension.Subscripted;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Parser;
import episweep.input.expression.Printer;
import episweep.input.model.BuiltInName;
import episweep.input.model.Declarations;
import episweep.input.model.Experiment.Measure;
import episweep.input.model.Experiment.Output;
import episweep.input.model.Experiment.Sampling;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Strata;
import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlNode.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads what a job measures along its runs: its outputs, the columns of its trajectories, and their formulas. */
final class MeasureReader {
    static final List<String> MEASURES =
            Arrays.stream(Measure.values()).map(Measure::key).toList();
    static final List<String> OUTPUT_KEYS =
            Stream.concat(MEASURES.stream(), Stream.of("at")).toList();
    static final List<String> COLUMN_KEYS = List.of("value", "integral");

    private final ModelFile source;
    private final Model model;
    private final double end;

    /** Whether the compartments are whole numbers, so that an equality between them lasts. */
    private final boolean whole;

    MeasureReader(ModelFile source, double end, boolean whole) {
        this.whole = whole;
        this.source = source;
        this.end = end;
        model = source.model();
    }

    List<Output> outputs(List<Entry> entries) {
        List<Output> outputs = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Entry entry : entries) {
            if (!names.add(ArrayShape.bareName(entry.name()).strip())) {
                throw entry.key()
                        .fault("another output has the name of " + entry.key().quoted(), "give each its own");
            }
            outputs.addAll(outputs(entry));
            Limit.OUTPUTS.check(outputs.size(), entry.key()::where);
        }
        return List.copyOf(outputs);
    }

    /** One output, or one for each level if its name has dimensions. */
    private List<Output> outputs(Entry entry) {
        String what = "the output " + entry.key().quoted();
        List<Entry> measures = entry.value().isMapping()
                ? entry.value().entries(what).stream()
                        .filter(given -> !given.name().equals("at"))
                        .toList()
                : List.of();
        if (measures.size() != 1) {
            throw entry.key().fault(what + " needs one measure, as in {peak: I}", Spelling.choices(MEASURES));
        }
        YamlNode.Fields fields = entry.value().fields(what, OUTPUT_KEYS);
        Measure measure = Measure.valueOf(measures.get(0).name().toUpperCase(Locale.ROOT));
        YamlNode node = measures.get(0).value();
        Optional<YamlNode> at = fields.get("at");
        if (at.isPresent() && measure != Measure.VALUE) {
            throw at.get().fault("\"at\" goes only with \"value\"", "write {value: I, at: 30}");
        }
        Expr time = measure == Measure.VALUE ? time(fields.required("at", "30"), what) : Expr.ZERO;
        Optional<Strata.Line> line = model.strata()
                .filter(any -> entry.name().contains("["))
                .map(strata -> byLevel(strata, entry.key(), node.phrase(what)));
        Map<String, Expr> formulas = line.map(Strata.Line::formulas)
                .orElseGet(() -> Map.of(Declarations.name(entry.key()), source.formula(node.phrase(what))));
        List<Output> outputs = new ArrayList<>();
        formulas.forEach((name, formula) -> {
            refuseUnknownLags(formula, node);
            if (measure != Measure.FINAL && measure != Measure.VALUE) {
                FormulaDependencies.refuseInstants(model, List.of(formula), term -> node.where());
            }
            if (measure == Measure.FIRST_TIME) {
                refuseEquality(formula, node, what);
            }
            outputs.add(new Output(name, measure, formula, time, line));
        });
        return outputs;
    }

    private static Strata.Line byLevel(Strata strata, Phrase left, Phrase formula) {
        Subscripted written = Subscripted.of(left);
        List<Dimension> dimensions = written.subscripts().stream()
                .map(subscript ->
                        strata.shapes().dimension(new Phrase(Subscript.dimensionName(subscript), subscript.places())))
                .toList();
        ArrayShape array = new ArrayShape(Declarations.name(written.name()), dimensions);
        Limit.OUTPUTS.check(array.elementCount(), left::where);
        Strata.Line line = strata.line(left, array, formula, "");
        if (!line.left().isGeneral()) {
            throw left.fault(left.quoted() + " leaves out some levels", "write " + array.text());
        }
        return line;
    }

    /** One that follows a parameter may still lie outside a run, whose note then says so. */
    private Expr time(YamlNode node, String what) {
        Expr time = Parser.constant(node.phrase("\"at\""), model.scope(), "the time of " + what);
        double value = time.evaluate(0, parameter -> Double.NaN);
        if (time.symbols().isEmpty() && !(value >= 0 && (value <= end || end == 0))) {
            throw node.fault(
                    what + " is asked for at t = " + Numbers.typed(value) + ", and a run lasts from 0 to "
                            + Numbers.typed(end),
                    value > end ? "give the job a longer time" : "");
        }
        return time;
    }

    private void refuseEquality(Expr condition, YamlNode node, String what) {
        Set<String> states = Set.copyOf(model.compartmentNames());
        List<Expr> written = List.of(model.inline(condition));
        Set<Expr> moving = Expr.containing(
                written,
                term -> states.contains(term.name())
                        || Arrays.stream(BuiltInName.values())
                                .anyMatch(name -> term.equals(name.symbol()) && name.isIn(written, model)));
        if (!whole && moving.stream().anyMatch(term -> term.op() == Op.EQUAL)) {
            throw node.fault(
                    "in " + what + ", == holds for an instant only, which rounding may pass over",
                    "write >= or <=, whichever first holds there");
        }
    }

    /** A sampling with these columns, whose values come before their integrals among its readings. */
    Sampling withColumns(Sampling sampling, List<Entry> entries) {
        List<Expr> values = new ArrayList<>();
        List<Expr> integrals = new ArrayList<>();
        List<Sampling.NamedReading> columns = new ArrayList<>();
        for (Entry entry : entries) {
            Limit.OUTPUTS.check(columns.size() + 1, entry.key()::where);
            String what = "the column " + entry.key().quoted();
            if (!entry.value().isMapping() || entry.value().entries(what).size() != 1) {
                throw entry.key().fault(what + " needs one measure, as in {value: I/N}", Spelling.choices(COLUMN_KEYS));
            }
            Entry measure = entry.value().fields(what, COLUMN_KEYS).entries().get(0);
            boolean integral = measure.name().equals("integral");
            List<Expr> alike = integral ? integrals : values;
            columns.add(new Sampling.NamedReading(columnName(entry), integral, alike.size()));
            alike.add(integral ? followed(measure.value(), what) : formula(measure.value(), what));
        }
        return new Sampling(sampling.times(), List.copyOf(values), List.copyOf(integrals), List.copyOf(columns));
    }

    private String columnName(Entry entry) {
        String name = Declarations.name(entry.key());
        if (name.equals("run")
                || name.equals("t")
                || (name.equals("date") && model.start().isPresent())
                || model.scope().isState(name)) {
            throw entry.key()
                    .fault(
                            "the trajectories have a column " + entry.key().quoted() + " already",
                            "choose another name");
        }
        return name;
    }

    /** A formula that is followed through the whole run. */
    Expr followed(YamlNode node, String what) {
        Expr formula = formula(node, what);
        FormulaDependencies.refuseInstants(model, List.of(formula), term -> node.where());
        return formula;
    }

    Expr formula(YamlNode node, String what) {
        Expr formula = source.formula(node.phrase(what));
        refuseUnknownLags(formula, node);
        return formula;
    }

    private void refuseUnknownLags(Expr formula, YamlNode node) {
        List<Expr> known = FormulaDependencies.delays(model);
        for (Expr term : Expr.postOrder(List.of(formula))) {
            if (term.op() == Op.DELAY
                    && known.stream().noneMatch(delay -> delay.arg(1).equals(term.arg(1)))) {
                throw node.fault(
                        "the lag of " + Printer.text(term) + " is not one of the model's",
                        "name the delayed value under the model's define, and use that name here");
            }
        }
    }
}
