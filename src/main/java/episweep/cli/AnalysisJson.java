package episweep.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import episweep.epidemics.symbolic.SymbolicAnalysis;
import episweep.epidemics.symbolic.SymbolicAnalysis.Bound;
import episweep.epidemics.symbolic.SymbolicAnalysis.Entry;
import episweep.epidemics.symbolic.SymbolicAnalysis.GlobalStability;
import episweep.epidemics.symbolic.SymbolicAnalysis.Influence;
import episweep.epidemics.symbolic.SymbolicAnalysis.Quantity;
import episweep.epidemics.symbolic.SymbolicAnalysis.Reproduction;
import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.input.expression.Expr;
import episweep.input.text.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/** An analysis as JSON. Every key is always there, and what does not exist is null or an empty list. */
final class AnalysisJson {
    private final JsonGenerator out;
    private final AnalysisFormulas formulas;

    private interface Part<T> {
        void write(T value) throws IOException;
    }

    private AnalysisJson(JsonGenerator out, SymbolicAnalysis analysis) {
        this.out = out;
        formulas = new AnalysisFormulas(analysis.model());
    }

    static String write(SymbolicAnalysis analysis) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            out.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                            .withArrayEmptySeparator(""))
                    .withObjectIndenter(new DefaultIndenter("  ", "\n")));
            AnalysisJson json = new AnalysisJson(out, analysis);
            json.object(json::analysis).write(analysis);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    private void analysis(SymbolicAnalysis analysis) throws IOException {
        out.writeStringField("model", analysis.model().name());
        number("r0", analysis.reproduction().map(Reproduction::value).orElse(Double.NaN));
        formula("r0_formula", analysis.reproduction().flatMap(Reproduction::formula));
        optional("regime", analysis.regime(), regime -> out.writeString(regime.key()));
        list("parameters", analysis.parameters(), object(this::quantity));
        list("equations", analysis.equations(), object(equation -> {
            out.writeStringField("compartment", equation.compartment());
            formula("rate", Optional.of(equation.rate()));
        }));
        list("conserved", analysis.conserved(), object(this::bound));
        optional("next_generation", analysis.reproduction(), object(reproduction -> {
            list("infected", reproduction.infected(), out::writeString);
            list("F", reproduction.newInfections(), object(this::entry));
            list("V", reproduction.transitions(), object(this::entry));
            list("K", reproduction.nextGeneration(), object(this::entry));
        }));
        list("sensitivity", analysis.influences(), object(this::influence));
        list("region", analysis.region(), object(this::bound));
        list("equilibria", analysis.equilibria(), object(this::equilibrium));
        out.writeBooleanField("equilibria_complete", analysis.complete());
        list("notes", analysis.notes(), out::writeString);
    }

    private void equilibrium(SteadyState equilibrium) throws IOException {
        out.writeStringField("kind", equilibrium.diseaseFree() ? "disease_free" : "endemic");
        list("state", equilibrium.state(), object(this::quantity));
        out.writeStringField("stability", equilibrium.stability().key());
        list("eigenvalues", equilibrium.roots(), object(root -> {
            number("real", root.real());
            number("imaginary", root.imaginary());
        }));
        optional("routh_hurwitz", equilibrium.criterion(), object(criterion -> {
            list("polynomial", criterion.coefficients(), out::writeNumber);
            list("determinants", criterion.determinants(), out::writeNumber);
            out.writeBooleanField("holds", criterion.holds());
        }));
        optional("global", Optional.of(equilibrium.global()), object(this::global));
    }

    private void global(GlobalStability global) throws IOException {
        out.writeStringField("verdict", global.verdict().key());
        out.writeStringField("reason", global.reason());
        formula("function", global.function().map(SymbolicAnalysis.Lyapunov::formula));
        list(
                "weights",
                global.function().map(SymbolicAnalysis.Lyapunov::weights).orElse(List.of()),
                object(weight -> {
                    out.writeStringField("name", weight.compartment());
                    number("value", weight.value());
                }));
    }

    private void influence(Influence influence) throws IOException {
        out.writeStringField("parameter", influence.parameter());
        number("value", influence.value());
        number("elasticity", influence.elasticity());
        optional("thresholds", influence.thresholds(), values -> array(values, this::number));
    }

    private void quantity(Quantity quantity) throws IOException {
        out.writeStringField("name", quantity.name());
        number("value", quantity.value());
        formula("formula", quantity.formula());
    }

    private void bound(Bound bound) throws IOException {
        formula("sum", Optional.of(bound.sum()));
        out.writeStringField("relation", bound.equal() ? "=" : "<=");
        number("value", bound.value());
        formula("formula", bound.formula());
    }

    private void entry(Entry entry) throws IOException {
        out.writeStringField("row", entry.row());
        out.writeStringField("column", entry.column());
        number("value", entry.value());
        formula("formula", entry.formula());
    }

    private void formula(String key, Optional<Expr> formula) throws IOException {
        optional(key, formula, object(present -> {
            out.writeStringField("text", formulas.text(present));
            out.writeStringField("latex", formulas.latex(present));
        }));
    }

    private void number(String key, double value) throws IOException {
        out.writeFieldName(key);
        number(value);
    }

    private void number(double value) throws IOException {
        if (Double.isFinite(value)) {
            out.writeNumber(Numbers.exact(value));
        } else {
            out.writeNull();
        }
    }

    private <T> void optional(String key, Optional<T> value, Part<T> part) throws IOException {
        out.writeFieldName(key);
        if (value.isPresent()) {
            part.write(value.get());
        } else {
            out.writeNull();
        }
    }

    private <T> void list(String key, List<T> values, Part<T> part) throws IOException {
        out.writeFieldName(key);
        array(values, part);
    }

    private <T> void array(List<T> values, Part<T> part) throws IOException {
        out.writeStartArray();
        for (T value : values) {
            part.write(value);
        }
        out.writeEndArray();
    }

    private <T> Part<T> object(Part<T> fields) {
        return value -> {
            out.writeStartObject();
            fields.write(value);
            out.writeEndObject();
        };
    }
}
