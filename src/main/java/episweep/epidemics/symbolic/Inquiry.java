package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.Regime;
import episweep.epidemics.symbolic.Polytope.Face;
import episweep.epidemics.symbolic.SymbolicAnalysis.Bound;
import episweep.epidemics.symbolic.SymbolicAnalysis.Equation;
import episweep.epidemics.symbolic.SymbolicAnalysis.GlobalStability;
import episweep.epidemics.symbolic.SymbolicAnalysis.Influence;
import episweep.epidemics.symbolic.SymbolicAnalysis.Quantity;
import episweep.epidemics.symbolic.SymbolicAnalysis.Reproduction;
import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntToDoubleFunction;

/** Works through the parts of an {@link SymbolicAnalysis}. A part that fails leaves a note, and the others go on. */
final class Inquiry {
    /** All else rests on the numerical analysis, so it gets this many times the limit. */
    private static final int SURVEY_SHARE = 6;

    private final Model model;
    private final Setting setting;
    private final List<String> notes = new ArrayList<>();
    private final Budget budget;
    private final List<Integer> compartments;
    private final List<Influence> influences = new ArrayList<>();
    private final List<SteadyState> equilibria = new ArrayList<>();
    private final List<Bound> region = new ArrayList<>();

    Inquiry(Model model, Duration timeLimit) {
        this.model = model;
        setting = new Setting(model);
        if (!setting.start.fault().isEmpty()) {
            throw new InputException(model.heading().where(), setting.start.fault(), "");
        }
        budget = new Budget(timeLimit, notes);
        compartments = Matrices.indices(setting.state.size());
    }

    SymbolicAnalysis conduct() {
        boolean epidemic = !model.infection().infected().isEmpty();
        Optional<NumericalAnalysis> survey = epidemic
                ? budget.times(SURVEY_SHARE)
                        .attempt("R0 and the equilibria", () -> Optional.of(NumericalAnalysis.of(setting)))
                : Optional.empty();
        if (!epidemic) {
            notes.add("the model names no infected compartments, so it has no R0 or equilibria to find");
        }
        Optional<ExactRates> exact = budget.attempt("exact rates", () -> Optional.of(new ExactRates(setting)));
        List<Bound> conserved = conserved(exact, survey);
        Optional<Reproduction> reproduction = survey.flatMap(found -> examine(found, exact));
        List<Expr> rates = model.rates();
        return new SymbolicAnalysis(
                model,
                Matrices.indices(setting.parameters.size()).stream()
                        .map(this::parameter)
                        .toList(),
                compartments.stream()
                        .map(i -> new Equation(setting.name(i), rates.get(i)))
                        .toList(),
                conserved,
                epidemic
                        ? Optional.of(
                                survey.map(found -> found.portrait().regime()).orElse(Regime.UNKNOWN))
                        : Optional.empty(),
                reproduction,
                List.copyOf(influences),
                List.copyOf(equilibria),
                survey.filter(found -> found.portrait().complete()).isPresent(),
                List.copyOf(region),
                notes.stream().distinct().toList());
    }

    private Optional<Reproduction> examine(NumericalAnalysis survey, Optional<ExactRates> exact) {
        PointAnalysis portrait = survey.portrait();
        if (!portrait.note().isEmpty()) {
            notes.add(portrait.note());
        }
        if (!model.events().isEmpty()) {
            notes.add("all this describes the model before any event, and endemic equilibria are not sought");
        }
        if (portrait.diseaseFree().isEmpty() && portrait.endemic().isEmpty()) {
            return Optional.empty();
        }
        Optional<DiseaseFreeLinearization> outset = portrait.diseaseFree()
                .flatMap(free -> budget.attempt(
                        "F and V", () -> Optional.of(new DiseaseFreeLinearization(survey, free.state()))));
        Optional<List<Expr>> formulas =
                outset.flatMap(start -> budget.attempt("the disease-free equilibrium's formulas", start::formulas));
        Optional<Reproduction> reproduction = outset.flatMap(start -> reproduction(survey, start, formulas));
        if (!Double.isNaN(portrait.r0())) {
            findInfluences(survey);
        }
        Verdicts verdicts = new Verdicts(survey, exact, budget, notes);
        verdicts.faces().forEach(face -> region.add(bound(face, formulas, portrait)));
        portrait.diseaseFree().ifPresent(free -> {
            DiseaseFreeState calm = survey.calm();
            describe(free, true, formulas, calm.judged(), calm.neutral(), verdicts.diseaseFree(free, outset));
        });
        // With delays, a total may hold part of the history, and then what was found need not be an equilibrium.
        if (portrait.complete() || !setting.isDelayed(model.rates())) {
            for (Equilibrium endemic : portrait.endemic()) {
                describe(endemic, false, Optional.empty(), survey.live(), survey.totals(), verdicts.endemic(endemic));
            }
        }
        return reproduction;
    }

    private Optional<Reproduction> reproduction(
            NumericalAnalysis survey, DiseaseFreeLinearization outset, Optional<List<Expr>> diseaseFree) {
        double r0 = survey.portrait().r0();
        Generations generations = new Generations(outset, survey.dynamics(), r0);
        Optional<Expr> formula = Double.isNaN(r0)
                ? Optional.empty()
                : budget.attempt("a formula of R0", () -> generations.formula(diseaseFree));
        if (formula.isEmpty() && !Double.isNaN(r0)) {
            notes.add("no formula of R0 was found that is short enough to read; it is the spectral radius of F·V⁻¹");
        }
        return budget.attempt("F and V in lowest terms", () -> Optional.of(generations.describe(formula, true)))
                .or(() -> Optional.of(generations.describe(formula, false)));
    }

    /** Elasticities are cheaper than thresholds, and so all come first. What is found in time is kept. */
    private void findInfluences(NumericalAnalysis survey) {
        List<Influence> found = new CopyOnWriteArrayList<>();
        budget.attempt("the elasticities and thresholds", () -> {
            DiseaseFreeState calm = survey.calm();
            List<Response> responses = new ArrayList<>();
            for (int k = 0; k < setting.parameters.size(); k++) {
                Response response = new Response(setting, k, calm);
                if (response.matters()) {
                    responses.add(response);
                    found.add(new Influence(
                            response.parameter.name(), response.value, response.elasticity(), Optional.empty()));
                }
            }
            for (int k = 0; k < responses.size(); k++) {
                Influence known = found.get(k);
                Optional<List<Double>> thresholds = Optional.of(responses.get(k).thresholds());
                found.set(k, new Influence(known.parameter(), known.value(), known.elasticity(), thresholds));
            }
            return Optional.empty();
        });
        influences.addAll(found);
    }

    private void describe(
            Equilibrium equilibrium,
            boolean diseaseFree,
            Optional<List<Expr>> formulas,
            List<Integer> judged,
            List<ConservedTotal> totals,
            GlobalStability global) {
        Optional<Linearised> near = budget.attempt(
                "a Jacobian", () -> Optional.of(new Linearised(setting, equilibrium.state(), judged, totals)));
        equilibria.add(new SteadyState(
                diseaseFree,
                compartments.stream()
                        .map(i -> new Quantity(setting.name(i), equilibrium.value(i), formulas.map(all -> all.get(i))))
                        .toList(),
                equilibrium.stability(),
                near.flatMap(rates -> budget.attempt("characteristic roots", () -> Optional.of(rates.roots())))
                        .orElse(List.of()),
                near.flatMap(rates -> budget.attempt("Hurwitz determinants", rates::criterion)),
                global));
    }

    /** Exact if the rates can be brought to one denominator; else the totals that the numerical analysis uses. */
    private List<Bound> conserved(Optional<ExactRates> exact, Optional<NumericalAnalysis> survey) {
        Optional<List<Bound>> totals = exact.flatMap(rates -> budget.attempt(
                "conserved totals",
                () -> Optional.of(rates.totals(compartments).stream()
                        .map(total -> total(i -> total.weights().get(i).toDouble()))
                        .toList())));
        if (totals.isEmpty()) {
            notes.add("the rates are too large for an exact search, so a conserved total may be missing");
        }
        return totals.orElseGet(() -> survey.stream()
                .flatMap(found -> found.totals().stream())
                .filter(total -> !total.isDelayed())
                .map(total -> total(total::weight))
                .toList());
    }

    private Bound total(IntToDoubleFunction weight) {
        List<Expr> initial =
                model.compartments().stream().map(Model.Compartment::initial).toList();
        double[] at = setting.start.initial();
        Optional<Expr> formula = setting.factored(weighted(weight, initial), at);
        Expr sum = weighted(weight, setting.state);
        return new Bound(sum, true, setting.value(formula.orElse(sum), at), formula);
    }

    /** A bound that the disease-free equilibrium attains has that sum's formula. */
    private Bound bound(Face face, Optional<List<Expr>> diseaseFree, PointAnalysis portrait) {
        IntToDoubleFunction weight = i -> face.weights().get(i).toDouble();
        double limit = face.limit().toDouble();
        double[] at = portrait.diseaseFree().map(Equilibrium::state).orElse(setting.start.initial());
        Optional<Expr> formula = diseaseFree
                .map(values -> weighted(weight, values))
                .filter(sum -> Setting.agree(setting.value(sum, at), limit, 0))
                .flatMap(sum -> budget.attempt("a bound's formula", () -> setting.factored(sum, at)));
        return new Bound(weighted(weight, setting.state), face.equal(), limit, formula);
    }

    private Expr weighted(IntToDoubleFunction weight, List<Expr> terms) {
        return Expr.sum(compartments.stream()
                .map(i -> terms.get(i).times(weight.applyAsDouble(i)))
                .toList());
    }

    private Quantity parameter(int index) {
        Model.Parameter parameter = model.parameters().get(index);
        return new Quantity(parameter.name(), setting.start.parameters()[index], Optional.of(parameter.value()));
    }
}
