package episweep.epidemics.symbolic;

import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.Regime;
import episweep.epidemics.stability.Stability;
import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.local.LocalStability;
import episweep.epidemics.symbolic.lyapunov.GlobalStability;
import episweep.epidemics.symbolic.lyapunov.LyapunovAnalysis;
import episweep.epidemics.symbolic.model.ExactRates;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeFormulas;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeLinearization;
import episweep.epidemics.symbolic.reproduction.ParameterSensitivity;
import episweep.epidemics.symbolic.reproduction.ReproductionNumber;
import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * What a paper would derive from a model, at its present values. A part that cannot be found is empty and leaves a
 * note, and the others go on. A number that does not exist is NaN.
 */
public final class SymbolicAnalysis {
    /** The processor time for each part. */
    public static final Duration TIME_LIMIT = Duration.ofSeconds(10);

    /** All else rests on the numerical analysis, so it gets this many times the limit. */
    private static final int NUMERICAL_TIME_FACTOR = 6;

    /** Past either of these, the formulas of a model with dimensions fill pages, and it is analysed in numbers. */
    private static final int MOST_READABLE_COMPARTMENTS = 12;

    private static final int MOST_READABLE_PARAMETERS = 40;

    /** F and V are not listed for more infected than this, where they have over 40,000 entries each. */
    private static final int MOST_LISTED_INFECTED = 200;

    private final boolean inNumbers;
    private final SymbolicModel model;
    private final Set<String> notes = new LinkedHashSet<>();
    private final WorkLimit limit;
    private final Optional<NumericalAnalysis> numerical;
    private final List<Bound> conserved;
    private final List<ParameterSensitivity.Result> sensitivities = new ArrayList<>();
    private final List<Bound> region = new ArrayList<>();
    private final List<SteadyState> equilibria = new ArrayList<>();
    private Optional<ReproductionNumber> reproductionNumber = Optional.empty();

    /** A parameter or a compartment: its value, and that as a formula of the parameters if one is known. */
    public record Quantity(String name, double value, Optional<Expr> formula) {}

    /** A weighted sum of compartments that equals a value, or is at most that. */
    public record Bound(Expr sum, boolean equal, double value, Optional<Expr> formula) {}

    public record SteadyState(
            boolean diseaseFree,
            List<Quantity> state,
            Stability stability,
            LocalStability local,
            GlobalStability global) {}

    /** Throws an {@link InputException} if the model cannot be analysed as it is written. */
    public SymbolicAnalysis(Model source, Duration timeLimit) {
        inNumbers = source.strata()
                .filter(strata -> source.compartments().size() > MOST_READABLE_COMPARTMENTS
                        || strata.parameters().stream()
                                        .mapToInt(ArrayShape::size)
                                        .sum()
                                > MOST_READABLE_PARAMETERS)
                .isPresent();
        model = new SymbolicModel(inNumbers ? source.varying(withoutSubscripts(source)) : source.symbolic());
        notes.addAll(source.warnings().stream()
                .filter(any -> source.strata().isPresent())
                .toList());
        if (inNumbers) {
            notes.add(
                    "the formulas of so many levels would be unreadable, so the model is analysed in numbers, and only"
                            + " parameters without dimensions get elasticities");
        }
        if (!model.point.fault().isEmpty()) {
            throw new InputException(source.heading().where(), model.point.fault(), "");
        }
        limit = new WorkLimit(timeLimit, notes::add);
        if (isEpidemic()) {
            numerical = new WorkLimit(timeLimit.multipliedBy(NUMERICAL_TIME_FACTOR), notes::add)
                    .attempt("R0 and the equilibria", () -> new NumericalAnalysis(model));
        } else {
            numerical = Optional.empty();
            notes.add("the model names no infected compartments, so it has no R0 or equilibria to find");
        }
        Optional<ExactRates> exact =
                inNumbers ? Optional.empty() : limit.attempt("exact rates", () -> new ExactRates(model));
        conserved = Lists.map(conservationLaws(exact), this::conservedTotal);
        numerical.flatMap(found -> found.dynamics.epidemic().ambiguity()).ifPresent(notes::add);
        numerical.ifPresent(found -> analyseEquilibria(found, exact));
        if (!model.assumptions.isEmpty()) {
            notes.add("the formulas hold only while " + String.join(" and ", model.assumptions)
                    + ", because an empty compartment is raised to such a power");
        }
    }

    public Model model() {
        return model.source;
    }

    private static List<String> withoutSubscripts(Model model) {
        return model.parameterNames().stream()
                .filter(name -> ArrayShape.bareName(name).equals(name))
                .toList();
    }

    /** Whether the model has so many levels that no formula was sought. */
    public boolean isInNumbers() {
        return inNumbers;
    }

    /** If the analysis is in numbers, only those without dimensions. */
    public List<Quantity> parameters() {
        List<Model.Parameter> all = model.source.parameters();
        double[] values = model.point.parameters();
        return IntStream.range(0, all.size())
                .mapToObj(k -> new Quantity(
                        all.get(k).name(), values[k], Optional.of(all.get(k).value())))
                .filter(parameter -> !inNumbers || !parameter.name.contains("["))
                .toList();
    }

    /** The terms that were taken as new infections, for each compartment that they arrive in. */
    public List<Model.Assignment> newInfections() {
        return numerical
                .filter(any -> !inNumbers)
                .map(found -> found.dynamics.epidemic().cases())
                .orElse(List.of());
    }

    public List<Bound> conserved() {
        return conserved;
    }

    /** Empty unless the model has infected and changes with time. */
    public Optional<LongRunVerdict> longRun() {
        return numerical.flatMap(found -> found.longRun);
    }

    /** Empty for a model with no infected. */
    public Optional<Regime> regime() {
        return numerical
                .map(found -> found.result.regime())
                .or(() -> Optional.of(Regime.UNKNOWN))
                .filter(any -> isEpidemic());
    }

    public Optional<ReproductionNumber> reproductionNumber() {
        return reproductionNumber;
    }

    /** One for each parameter that R0 depends on. */
    public List<ParameterSensitivity.Result> sensitivities() {
        return sensitivities;
    }

    /** Where every solution ends up, and on which global stability is argued. */
    public List<Bound> region() {
        return region;
    }

    /** The disease-free one first, and then the endemic ones from the most infected down. */
    public List<SteadyState> equilibria() {
        return equilibria;
    }

    /** Whether the equilibria are known to be all. */
    public boolean complete() {
        return numerical.filter(found -> found.result.complete()).isPresent();
    }

    /** Why something is missing, or must be read with care. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    private boolean isEpidemic() {
        return !model.source.infection().infected().isEmpty();
    }

    private void analyseEquilibria(NumericalAnalysis found, Optional<ExactRates> exact) {
        PointAnalysis result = found.result;
        if (!result.note().isEmpty()) {
            notes.add(result.note());
        }
        if (!model.source.events().isEmpty()) {
            notes.add("all this describes the model before any event, and endemic equilibria are not sought");
        }
        if (result.diseaseFree().isEmpty() && result.endemic().isEmpty()) {
            return;
        }
        Optional<DiseaseFreeLinearization> linearization = result.diseaseFree()
                .filter(free -> !inNumbers || found.infected.size() <= MOST_LISTED_INFECTED)
                .flatMap(free -> limit.attempt("F and V", () -> new DiseaseFreeLinearization(found, free.state())));
        Optional<List<Expr>> formulas = linearization
                .filter(linear -> !inNumbers && !found.structure.isInShares())
                .flatMap(linear -> limit.search(
                        "the disease-free equilibrium's formulas",
                        () -> DiseaseFreeFormulas.of(found, linear.equilibrium)));
        reproductionNumber = inNumbers
                ? result.diseaseFree().map(free -> ReproductionNumber.inNumbers(found, linearization))
                : linearization.map(linear -> ReproductionNumber.of(linear, formulas, limit));
        if (!Double.isNaN(result.r0())) {
            sensitivities.addAll(ParameterSensitivity.of(Lists.map(parameters(), Quantity::name), found, limit));
        }

        if (found.structure.isInShares()) {
            String reason = "the Lyapunov functions are not sought in shares";
            result.diseaseFree().ifPresent(free -> equilibria.add(withoutFormulas(true, free, reason)));
            result.endemic().forEach(each -> equilibria.add(withoutFormulas(false, each, reason)));
            return;
        }
        if (inNumbers) {
            GlobalStability open =
                    GlobalStability.Verdict.UNKNOWN.because("no Lyapunov function is sought for so many levels");
            addEquilibria(
                    found,
                    formulas,
                    free -> LyapunovAnalysis.plainVerdictOnDiseaseFree(found, free)
                            .orElse(open),
                    each -> LyapunovAnalysis.plainVerdictOnEndemic(found, each).orElse(open));
            return;
        }
        LyapunovAnalysis lyapunov = new LyapunovAnalysis(found, exact, limit);
        double[] at = result.diseaseFree().map(Equilibrium::state).orElse(model.point.initial());
        lyapunov.region().constraints().forEach(constraint -> region.add(bound(constraint, formulas, at)));
        addEquilibria(found, formulas, free -> lyapunov.ofDiseaseFree(free, linearization), lyapunov::ofEndemic);
    }

    /** {@code formulas} are those of the disease-free equilibrium, and the two functions judge global stability. */
    private void addEquilibria(
            NumericalAnalysis found,
            Optional<List<Expr>> formulas,
            Function<Equilibrium, GlobalStability> ofDiseaseFree,
            Function<Equilibrium, GlobalStability> ofEndemic) {
        PointAnalysis result = found.result;
        result.diseaseFree().ifPresent(free -> {
            GlobalStability global = ofDiseaseFree.apply(free);
            LocalStability local =
                    LocalStability.of(model, free.state(), found.structure.judged(), found.structure.neutral(), limit);
            equilibria.add(new SteadyState(true, state(free, formulas), free.stability(), local, global));
        });
        // With delays, a total may hold part of the history, and then what was found need not be an equilibrium.
        for (Equilibrium each : result.complete() || !model.isDelayed() ? result.endemic() : List.<Equilibrium>of()) {
            if (each.isSliding()) {
                equilibria.add(withoutFormulas(false, each, "it is held at the threshold of a condition"));
                continue;
            }
            GlobalStability global = ofEndemic.apply(each);
            LocalStability local =
                    LocalStability.of(model, each.state(), found.live, found.structure.liveTotals(), limit);
            equilibria.add(new SteadyState(false, state(each, Optional.empty()), each.stability(), local, global));
        }
    }

    /** An equilibrium of other equations than the model's own, of which only the leading root is known. */
    private SteadyState withoutFormulas(boolean diseaseFree, Equilibrium equilibrium, String reason) {
        List<Complex> leading = Double.isFinite(equilibrium.growth())
                ? List.of(new Complex(equilibrium.growth(), equilibrium.frequency()))
                : List.of();
        notes.add("only the leading root is given for an equilibrium in shares or at the threshold of a condition");
        return new SteadyState(
                diseaseFree,
                state(equilibrium, Optional.empty()),
                equilibrium.stability(),
                new LocalStability(leading, Optional.empty()),
                GlobalStability.Verdict.UNKNOWN.because(reason));
    }

    private List<Quantity> state(Equilibrium equilibrium, Optional<List<Expr>> formulas) {
        return Lists.tabulate(
                model.size(), i -> new Quantity(model.name(i), equilibrium.value(i), formulas.map(all -> all.get(i))));
    }

    /** All of them if the rates can be brought to one denominator, and else those that the numerical analysis uses. */
    private Collection<LinearConstraint> conservationLaws(Optional<ExactRates> exact) {
        List<Integer> all = Lists.indices(model.size());
        return exact.flatMap(rates -> limit.attempt(
                        "conserved totals", () -> rates.conservationLaws(all).values()))
                .orElseGet(() -> {
                    if (!inNumbers) {
                        notes.add("the rates are too large for an exact search, so a conserved total may be missing");
                    }
                    return numerical.map(NumericalAnalysis::conservationLaws).orElse(List.of());
                });
    }

    private Bound conservedTotal(LinearConstraint law) {
        double[] initial = model.point.initial();
        Optional<Expr> formula =
                inNumbers ? Optional.empty() : model.factored(law.weightedSum(model.initialFormulas()), initial);
        Expr sum = law.weightedSum(model.state);
        return new Bound(sum, true, model.value(formula.orElse(sum), initial), formula);
    }

    /** A bound that the disease-free equilibrium attains has the formula of the same sum there. */
    private Bound bound(LinearConstraint constraint, Optional<List<Expr>> diseaseFree, double[] at) {
        double value = constraint.limit().toDouble();
        Optional<Expr> formula = diseaseFree
                .map(constraint::weightedSum)
                .filter(sum -> SymbolicModel.agree(model.value(sum, at), value, 0))
                .flatMap(sum -> limit.search("a bound's formula", () -> model.factored(sum, at)));
        return new Bound(constraint.weightedSum(model.state), constraint.equal(), value, formula);
    }
}
