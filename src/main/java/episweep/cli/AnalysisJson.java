package episweep.cli;

import episweep.epidemics.symbolic.SymbolicAnalysis;
import episweep.epidemics.symbolic.SymbolicAnalysis.Bound;
import episweep.epidemics.symbolic.SymbolicAnalysis.Quantity;
import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.epidemics.symbolic.local.RouthHurwitz;
import episweep.epidemics.symbolic.lyapunov.GlobalStability;
import episweep.epidemics.symbolic.reproduction.ParameterSensitivity;
import episweep.epidemics.symbolic.reproduction.ReproductionNumber;
import episweep.input.expression.Expr;
import episweep.output.text.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** An analysis as JSON. Every key is always there, and what does not exist is null or an empty list. */
record AnalysisJson(SymbolicAnalysis analysis, AnalysisFormulas formulas) {
    static String write(SymbolicAnalysis analysis) {
        return new AnalysisJson(analysis, new AnalysisFormulas(analysis.model()))
                .whole()
                .indented();
    }

    private Json whole() {
        Optional<ReproductionNumber> r0 = analysis.reproductionNumber();
        List<String> compartments = analysis.model().compartmentNames();
        List<Expr> rates = analysis.isInNumbers() ? List.of() : analysis.model().rates();
        return Json.object()
                .put("model", analysis.model().name())
                .put("r0", r0.map(ReproductionNumber::value), Json::of)
                .put("r0_formula", r0.flatMap(ReproductionNumber::formula), this::formula)
                .put("regime", analysis.regime(), regime -> Json.of(regime.key()))
                .put(
                        "long_run",
                        analysis.longRun(),
                        verdict -> Json.object()
                                .put("r0", verdict.r0())
                                .put("regime", verdict.regime(), regime -> Json.of(regime.key()))
                                .put("note", verdict.note()))
                .put("parameters", analysis.parameters(), this::quantity)
                .put("equations", Json.array(rates.size(), i -> equation(compartments.get(i), rates.get(i))))
                .put("conserved", analysis.conserved(), this::bound)
                .put("new_infections", analysis.newInfections(), into -> equation(into.name(), into.value()))
                .put("next_generation", r0, this::matrices)
                .put("sensitivity", analysis.sensitivities(), AnalysisJson::sensitivity)
                .put("region", analysis.region(), this::bound)
                .put("equilibria", analysis.equilibria(), this::equilibrium)
                .put("equilibria_complete", analysis.complete())
                .put("notes", analysis.notes(), Json::of);
    }

    private Json equation(String compartment, Expr rate) {
        return Json.object().put("compartment", compartment).put("rate", formula(rate));
    }

    private Json matrices(ReproductionNumber r0) {
        Function<ReproductionNumber.Entry, Json> entry = each -> Json.object()
                .put("row", each.row())
                .put("column", each.column())
                .put("value", each.value())
                .put("formula", each.formula(), this::formula);
        return Json.object()
                .put("infected", r0.infected(), Json::of)
                .put("F", r0.newInfections(), entry)
                .put("V", r0.transitions(), entry)
                .put("K", r0.nextGeneration(), entry);
    }

    private static Json sensitivity(ParameterSensitivity.Result sensitivity) {
        return Json.object()
                .put("parameter", sensitivity.parameter())
                .put("value", sensitivity.value())
                .put("elasticity", sensitivity.elasticity())
                .put("thresholds", sensitivity.thresholds(), values -> Json.array(values, Json::of));
    }

    private Json equilibrium(SteadyState equilibrium) {
        return Json.object()
                .put("kind", equilibrium.diseaseFree() ? "disease_free" : "endemic")
                .put("state", equilibrium.state(), this::quantity)
                .put("stability", equilibrium.stability().key())
                .put(
                        "eigenvalues",
                        equilibrium.local().roots(),
                        root -> Json.object().put("real", root.getReal()).put("imaginary", root.getImaginary()))
                .put("routh_hurwitz", equilibrium.local().routhHurwitz(), AnalysisJson::routhHurwitz)
                .put("global", global(equilibrium.global()));
    }

    private static Json routhHurwitz(RouthHurwitz criterion) {
        return Json.object()
                .put("polynomial", criterion.coefficients(), Json::of)
                .put("determinants", criterion.determinants(), Json::of)
                .put("holds", criterion.holds());
    }

    private Json global(GlobalStability global) {
        return Json.object()
                .put("verdict", global.verdict().key())
                .put("reason", global.reason())
                .put("function", global.function(), this::formula)
                .put("weights", global.weights().entrySet(), weight -> named(weight.getKey(), weight.getValue()));
    }

    private Json quantity(Quantity quantity) {
        return named(quantity.name(), quantity.value()).put("formula", quantity.formula(), this::formula);
    }

    private static Json.Members named(String name, double value) {
        return Json.object().put("name", name).put("value", value);
    }

    private Json bound(Bound bound) {
        return Json.object()
                .put("sum", formula(bound.sum()))
                .put("relation", bound.equal() ? "=" : "<=")
                .put("value", bound.value())
                .put("formula", bound.formula(), this::formula);
    }

    private Json formula(Expr formula) {
        return Json.object().put("text", formulas.text(formula)).put("latex", formulas.latex(formula));
    }
}
