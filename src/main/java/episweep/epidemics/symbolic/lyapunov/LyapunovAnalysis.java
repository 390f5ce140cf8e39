package episweep.epidemics.symbolic.lyapunov;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.stability.Stability;
import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Polytope;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.lyapunov.GlobalStability.Verdict;
import episweep.epidemics.symbolic.model.ExactRates;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeLinearization;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Experiment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges global stability. It looks first for what refutes it, then for a proof, and then for evidence by sampling. */
public final class LyapunovAnalysis {
    private static final int POINTS_FOR_FUNCTION = 20_000;
    private static final int POINTS_FOR_BOUND = 2_000;
    private static final int DISEASE_FREE_STARTS = 40;
    private static final int CYCLE_STARTS = 12;

    /** In this many of its own time constants, a spiral into the equilibrium has died away. */
    private static final double TIME_CONSTANTS = 60;

    /** Two resting states this far apart, as a share of the population, differ by more than the solver's error. */
    private static final double DISTINCT = 1e-6;

    private static final String SAMPLED = "the function decreased wherever it was sampled in the region";

    private final NumericalAnalysis numerical;
    private final SymbolicModel model;
    private final WorkLimit limit;
    private final boolean delayed;
    private final boolean hasEvents;
    private final Optional<ComparisonBounds> provedBounds;
    private final Polytope region;

    public LyapunovAnalysis(NumericalAnalysis numerical, Optional<ExactRates> exact, WorkLimit limit) {
        this.numerical = numerical;
        this.limit = limit;
        model = numerical.model;
        delayed = model.isDelayed();
        hasEvents = !model.source.events().isEmpty();
        List<List<Integer>> populations = numerical.structure.populations();
        provedBounds = exact.filter(rates -> !hasEvents)
                .flatMap(rates -> limit.attempt(
                        "an attracting region",
                        () -> new ComparisonBounds(rates, numerical.live, numerical.infected, populations)));
        boolean ordinary = !hasEvents && !delayed;
        Polytope known = provedBounds
                .map(ComparisonBounds::polytope)
                .orElseGet(() -> new Polytope(model.size(), ordinary ? numerical.conservationLaws() : List.of()));
        region = numerical
                .result
                .diseaseFree()
                .filter(free -> ordinary && !isOneOfFamily(numerical))
                .flatMap(free -> limit.attempt("a region by sampling", () -> withSampledBounds(known, free.state())))
                .orElse(known);
        for (LinearConstraint bound : region.constraints()
                .subList(known.constraints().size(), region.constraints().size())) {
            String sum = bound.members().stream().map(model::name).collect(Collectors.joining(" + "));
            limit.notes().accept("the region's bound on " + sum + " was found by sampling");
        }
    }

    /** Where every solution ends up. */
    public Polytope region() {
        return region;
    }

    public GlobalStability ofDiseaseFree(Equilibrium equilibrium, Optional<DiseaseFreeLinearization> linearization) {
        return plainVerdictOnDiseaseFree(numerical, equilibrium)
                .orElseGet(() -> judge(
                        equilibrium,
                        () -> linearization.flatMap(this::proveDiseaseFree),
                        () -> linearization.flatMap(this::sampleDiseaseFree),
                        "the linear function was not found to decrease in all the region"));
    }

    /** The verdict, if it needs no Lyapunov function. */
    public static Optional<GlobalStability> plainVerdictOnDiseaseFree(
            NumericalAnalysis numerical, Equilibrium equilibrium) {
        if (!numerical.model.source.events().isEmpty()) {
            return Optional.of(Verdict.UNKNOWN.because("the model has events"));
        } else if (equilibrium.stability() == Stability.UNSTABLE) {
            return refuted("it is unstable");
        } else if (!numerical.result.endemic().isEmpty()
                && (numerical.result.complete() || !numerical.model.isDelayed())) {
            return refuted("an endemic equilibrium exists");
        } else if (isOneOfFamily(numerical)) {
            return refuted("the uninfected are not replaced, so where they end depends on the start");
        }
        return Optional.empty();
    }

    public GlobalStability ofEndemic(Equilibrium equilibrium) {
        return plainVerdictOnEndemic(numerical, equilibrium)
                .orElseGet(() -> judge(
                        equilibrium,
                        () -> proveEndemic(equilibrium.state()),
                        () -> sampleEndemic(equilibrium.state()),
                        "no function of Volterra's form was found to decrease in all the region"));
    }

    /** The verdict, if it needs no Lyapunov function. */
    public static Optional<GlobalStability> plainVerdictOnEndemic(
            NumericalAnalysis numerical, Equilibrium equilibrium) {
        if (equilibrium.stability() == Stability.UNSTABLE) {
            return refuted("it is unstable");
        } else if (numerical.result.endemic().size() > 1) {
            return refuted("another endemic equilibrium exists");
        } else if (numerical.result.diseaseFree().filter(Equilibrium::isStable).isPresent()) {
            return refuted("the disease-free equilibrium is stable too");
        }
        return Optional.empty();
    }

    private static Optional<GlobalStability> refuted(String reason) {
        return Optional.of(Verdict.REFUTED.because(reason));
    }

    /** For an equilibrium that no other refutes. Before a stable one is left unknown, runs look for a cycle. */
    private GlobalStability judge(
            Equilibrium equilibrium,
            Supplier<Optional<GlobalStability>> proof,
            Supplier<Optional<GlobalStability>> sampling,
            String failure) {
        GlobalStability found;
        if (delayed) {
            found = Verdict.UNKNOWN.because("neither Lyapunov form applies to a model with delays");
        } else if (!equilibrium.isStable()) {
            found = Verdict.UNKNOWN.because("its local stability is marginal");
        } else {
            found = limit.search("a proof", proof)
                    .or(() -> limit.search("a sampled Lyapunov function", sampling))
                    .orElse(Verdict.UNKNOWN.because(failure));
        }
        // A total that counts what delays hold in transit differs from start to start, so such runs would show nothing.
        boolean cycles = found.verdict() == Verdict.UNKNOWN
                && equilibrium.isStable()
                && numerical.structure.liveTotals().stream().noneMatch(ConservedTotal::isDelayed)
                && limit.attempt("a cycle", () -> someRunCycles(equilibrium)).orElse(false);
        return cycles ? Verdict.REFUTED.because("from another start the model settles on a cycle") : found;
    }

    private Optional<GlobalStability> proveDiseaseFree(DiseaseFreeLinearization linearization) {
        String reason = numerical.spreading.isEmpty()
                ? "nobody is infected anew, and the rates are linear and stable"
                : "the function decreases in the region, and without infection the rest settles";
        return provedBounds
                .map(bounds -> new LinearLyapunovProof(bounds, numerical.spreading, linearization.infectiousness()))
                .flatMap(proof -> proof.weights(linearization.equilibrium))
                .map(weights -> withFunction(Verdict.PROVED, reason, overFirst(weights), model.state));
    }

    private Optional<GlobalStability> proveEndemic(double[] equilibrium) {
        String reason = "the function decreases by the inequality of arithmetic and geometric means";
        return provedBounds
                .map(bounds -> new VolterraLyapunovProof(bounds.exact, numerical.live, numerical.spreading))
                .flatMap(proof -> proof.weights(equilibrium))
                .map(weights -> withFunction(Verdict.PROVED, reason, overFirst(weights), volterraTerms(equilibrium)));
    }

    /** The linear function says nothing of the uninfected, so these must also be seen to settle in one place. */
    private Optional<GlobalStability> sampleDiseaseFree(DiseaseFreeLinearization linearization) {
        double[] equilibrium = linearization.equilibrium;
        RegionSampler sampler = new RegionSampler(numerical, region, equilibrium);
        DiseaseFreeState solver = numerical.newDiseaseFreeState();
        double apart = DISTINCT
                * numerical.live.stream()
                        .mapToDouble(i -> Math.abs(equilibrium[i]))
                        .sum();
        for (int k = 0; k < DISEASE_FREE_STARTS; k++) {
            WorkLimit.checkTime();
            Optional<double[]> start = sampler.draw(i -> !numerical.infected.contains(i));
            Optional<double[]> end = start.flatMap(solver::restFrom);
            if (start.isPresent() && end.isEmpty()) {
                return Optional.of(Verdict.UNKNOWN.because("from some starts the uninfected were not seen to settle"));
            } else if (end.isPresent()
                    && numerical.live.stream().anyMatch(i -> Math.abs(end.get()[i] - equilibrium[i]) > apart)) {
                return Optional.of(Verdict.REFUTED.because("from another start the uninfected settle elsewhere"));
            }
        }
        return TrialWeights.linear(numerical, linearization)
                .filter(weights -> sampler.decreases(POINTS_FOR_FUNCTION, (i, state) -> weights[i], state -> true))
                .map(weights -> withFunction(Verdict.SUPPORTED, SAMPLED, weights, model.state));
    }

    private Optional<GlobalStability> sampleEndemic(double[] equilibrium) {
        RegionSampler sampler = new RegionSampler(numerical, region, equilibrium);
        return TrialWeights.volterra(numerical, equilibrium).stream()
                .filter(weights -> sampler.decreases(
                        POINTS_FOR_FUNCTION,
                        (i, state) -> weights[i] == 0 ? 0 : weights[i] * (1 - equilibrium[i] / state[i]),
                        state -> numerical.live.stream().allMatch(i -> state[i] > 0)))
                .findFirst()
                .map(weights -> withFunction(Verdict.SUPPORTED, SAMPLED, weights, volterraTerms(equilibrium)));
    }

    /** Whether a run from somewhere in the region settles on a cycle, although this equilibrium is stable. */
    private boolean someRunCycles(Equilibrium equilibrium) {
        double time = -TIME_CONSTANTS / equilibrium.growth();
        if (!(time > 0 && Double.isFinite(time))) {
            return false;
        }
        List<String> names = Lists.map(numerical.live, model::name);
        PointEvaluator evaluator =
                PointEvaluator.of(Experiment.of(model.source, names).until(time), CYCLE_STARTS);
        RegionSampler sampler = new RegionSampler(numerical, region, equilibrium.state());
        return Stream.generate(() -> sampler.draw(i -> true))
                .limit(10 * CYCLE_STARTS)
                .flatMap(Optional::stream)
                .limit(CYCLE_STARTS)
                .anyMatch(start -> {
                    WorkLimit.checkTime();
                    double[] values =
                            numerical.live.stream().mapToDouble(i -> start[i]).toArray();
                    return evaluator.evaluate(values).outcome().orElseThrow() == Outcome.OSCILLATING;
                });
    }

    /**
     * Where no bound was proved, as with logistic growth, tries whether a population shrinks whenever it is above its
     * disease-free size, or else whether its compartments do.
     */
    private Polytope withSampledBounds(Polytope known, double[] diseaseFree) {
        List<List<Integer>> groups = new ArrayList<>(numerical.structure.populations());
        numerical.live.forEach(i -> groups.add(List.of(i)));
        RegionSampler sampler = new RegionSampler(numerical, known, diseaseFree);
        Polytope found = known;
        for (List<Integer> group : groups) {
            ToDoubleFunction<double[]> sum =
                    state -> group.stream().mapToDouble(i -> state[i]).sum();
            double size = sum.applyAsDouble(diseaseFree);
            if (size > 0
                    && group.stream().map(found::upperBound).anyMatch(Optional::isEmpty)
                    && sampler.decreases(
                            POINTS_FOR_BOUND,
                            (i, state) -> group.contains(i) ? 1 : 0,
                            x -> sum.applyAsDouble(x) >= size)) {
                found = found.with(LinearConstraint.onSum(group, model.size(), false, Rational.of(size)));
            }
        }
        return found;
    }

    /** Whether the disease-free equilibrium is one of a continuum, as the closed SIR model's is. */
    private static boolean isOneOfFamily(NumericalAnalysis numerical) {
        List<Integer> settling = numerical.structure.settling();
        return (!numerical.model.isDelayed()
                        && numerical.structure.totals().size()
                                > numerical.structure.liveTotals().size())
                || !numerical.live.stream().allMatch(i -> numerical.infected.contains(i) || settling.contains(i));
    }

    /** Exact weights as doubles, scaled so that the first that is not 0 is 1. */
    private static double[] overFirst(List<Rational> weights) {
        Rational first =
                weights.stream().filter(weight -> !weight.isZero()).findFirst().orElse(Rational.ONE);
        return weights.stream()
                .mapToDouble(weight -> weight.over(first).toDouble())
                .toArray();
    }

    /** x − x* − x* ln(x/x*) for each compartment. */
    private List<Expr> volterraTerms(double[] equilibrium) {
        return Lists.tabulate(model.size(), i -> {
            Expr x = model.state.get(i);
            Expr star = Expr.constant(equilibrium[i]);
            return x.minus(star).minus(star.times(x.over(star).apply(Op.LOG)));
        });
    }

    private GlobalStability withFunction(Verdict verdict, String reason, double[] weights, List<Expr> terms) {
        List<Integer> used = Lists.indices(weights.length, i -> weights[i] != 0);
        Map<String, Double> named = new LinkedHashMap<>();
        used.forEach(i -> named.put(model.name(i), weights[i]));
        Optional<Expr> function =
                used.stream().map(i -> terms.get(i).times(weights[i])).reduce(Expr::plus);
        return new GlobalStability(verdict, reason, function, named);
    }
}
