package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.stability.Stability;
import episweep.epidemics.symbolic.Polytope.Face;
import episweep.epidemics.symbolic.SymbolicAnalysis.GlobalStability;
import episweep.epidemics.symbolic.SymbolicAnalysis.Lyapunov;
import episweep.epidemics.symbolic.SymbolicAnalysis.Verdict;
import episweep.epidemics.symbolic.SymbolicAnalysis.Weight;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Judges global stability: first what refutes it, then a proof, then sampling. */
final class Verdicts {
    private static final int POINTS = 20_000;
    private static final int POINTS_FOR_BOUND = 2_000;
    private static final int STARTS = 40;
    private static final String SAMPLED = "the function decreased wherever it was sampled in the region";

    private final Setting setting;
    private final CompiledEpidemic dynamics;
    private final PointAnalysis portrait;
    private final List<Integer> live;
    private final List<ConservedTotal> totals;
    private final List<Integer> infected;
    private final Budget budget;
    private final DiseaseFreeState calm;
    private final List<Integer> spreading;
    private final boolean delayed;
    private final Optional<Region> region;
    private final List<Face> faces = new ArrayList<>();

    Verdicts(NumericalAnalysis survey, Optional<ExactRates> exact, Budget budget, List<String> notes) {
        setting = survey.setting();
        dynamics = survey.dynamics();
        portrait = survey.portrait();
        live = survey.live();
        totals = survey.totals();
        this.budget = budget;
        infected = Arrays.stream(dynamics.epidemic().infected()).boxed().toList();
        calm = survey.calm();
        spreading = calm.spreading();
        delayed = setting.isDelayed(dynamics.epidemic().rates());
        List<List<Integer>> populations = calm.populations();
        region = exact.filter(unused -> !hasEvents())
                .flatMap(rates -> budget.attempt(
                        "an attracting region", () -> Optional.of(new Region(rates, live, infected, populations))));
        region.ifPresent(found -> faces.addAll(found.polytope().faces()));
        for (ConservedTotal total : region.isEmpty() && !hasEvents() && !delayed ? totals : List.<ConservedTotal>of()) {
            faces.add(new Face(
                    Matrices.indices(setting.state.size()).stream()
                            .map(i -> Ratio.of(total.weight(i)))
                            .toList(),
                    true,
                    Ratio.of(total.of(setting.start.initial()))));
        }
        if (!delayed && !hasEvents() && !isFamily()) {
            portrait.diseaseFree().ifPresent(free -> sampleCeilings(populations, free.state(), notes));
        }
    }

    /** The bounds of the attracting region. */
    List<Face> faces() {
        return faces;
    }

    GlobalStability diseaseFree(Equilibrium equilibrium, Optional<DiseaseFreeLinearization> outset) {
        if (hasEvents()) {
            return unknown("the model has events");
        } else if (equilibrium.stability() == Stability.UNSTABLE) {
            return refuted("it is unstable");
        } else if (!portrait.endemic().isEmpty() && (portrait.complete() || !delayed)) {
            return refuted("an endemic equilibrium exists");
        } else if (isFamily()) {
            return refuted("the uninfected are not replaced, so where they end depends on the start");
        }
        return obstacle(equilibrium)
                .or(() -> outset.flatMap(this::proveDiseaseFree))
                .or(() -> outset.flatMap(
                        start -> budget.attempt("a sampled Lyapunov function", () -> sampleDiseaseFree(start))))
                .map(verdict -> unlessCycling(verdict, equilibrium))
                .orElseGet(() -> unlessCycling(
                        unknown("the linear function was not found to decrease in all the region"), equilibrium));
    }

    GlobalStability endemic(Equilibrium equilibrium) {
        double[] state = equilibrium.state();
        if (equilibrium.stability() == Stability.UNSTABLE) {
            return refuted("it is unstable");
        } else if (portrait.endemic().size() > 1) {
            return refuted("another endemic equilibrium exists");
        } else if (portrait.diseaseFree().filter(Equilibrium::isStable).isPresent()) {
            return refuted("the disease-free equilibrium is stable too");
        }
        return obstacle(equilibrium)
                .or(() -> region.flatMap(found ->
                                budget.attempt("a proof", () -> VolterraProof.of(found.exact, live, spreading, state)))
                        .map(weights -> new GlobalStability(
                                Verdict.PROVED,
                                "the function decreases by the inequality of arithmetic and geometric means",
                                volterra(weights, state))))
                .or(() -> budget.attempt("a sampled Lyapunov function", () -> sampleEndemic(state)))
                .map(verdict -> unlessCycling(verdict, equilibrium))
                .orElseGet(() -> unlessCycling(
                        unknown("no function of Volterra's form was found to decrease in all the region"),
                        equilibrium));
    }

    /** A total that counts what delays hold in transit differs from start to start, and so compares with nothing. */
    private GlobalStability unlessCycling(GlobalStability verdict, Equilibrium equilibrium) {
        if (verdict.verdict() != Verdict.UNKNOWN
                || !equilibrium.isStable()
                || totals.stream().anyMatch(ConservedTotal::isDelayed)) {
            return verdict;
        }
        return budget.attempt("a cycle", () -> {
                    Sampling sampling = new Sampling(setting, live, faces, equilibrium.state());
                    return CompetingCycles.found(setting, live, sampling, equilibrium.growth())
                            ? Optional.of(refuted("from another start the model settles on a cycle"))
                            : Optional.of(verdict);
                })
                .orElse(verdict);
    }

    private Optional<GlobalStability> obstacle(Equilibrium equilibrium) {
        if (delayed) {
            return Optional.of(unknown("neither Lyapunov form applies to a model with delays"));
        }
        return equilibrium.isStable() ? Optional.empty() : Optional.of(unknown("its local stability is marginal"));
    }

    private Optional<GlobalStability> proveDiseaseFree(DiseaseFreeLinearization outset) {
        return region.flatMap(found -> budget.attempt(
                        "a proof", () -> LinearProof.of(found, spreading, outset.infectiousness(), outset.state)))
                .map(weights -> new GlobalStability(
                        Verdict.PROVED,
                        spreading.isEmpty()
                                ? "nobody is infected anew, and the rates are linear and stable"
                                : "the function decreases in the region, and without infection the rest settles",
                        function(weights, setting.state)));
    }

    /** The linear function says nothing of the uninfected, so these must also be seen to settle in one place. */
    private Optional<GlobalStability> sampleDiseaseFree(DiseaseFreeLinearization outset) {
        Sampling sampling = new Sampling(setting, live, faces, outset.state);
        double scale = live.stream().mapToDouble(i -> Math.abs(outset.state[i])).sum();
        for (int k = 0; k < STARTS; k++) {
            Budget.check();
            Optional<double[]> start = sampling.draw(i -> !infected.contains(i));
            Optional<double[]> end = start.flatMap(calm::restFrom);
            if (start.isPresent() && end.isEmpty()) {
                return Optional.of(unknown("from some starts the uninfected were not seen to settle"));
            } else if (end.filter(rest ->
                            live.stream().anyMatch(i -> Math.abs(rest[i] - outset.state[i]) > 1e-6 * scale))
                    .isPresent()) {
                return Optional.of(refuted("from another start the uninfected settle elsewhere"));
            }
        }
        return Candidates.linear(outset)
                .filter(weights -> sampling.decreases(POINTS, (i, state) -> weights[i], state -> true))
                .map(weights -> new GlobalStability(Verdict.SUPPORTED, SAMPLED, function(weights, setting.state)));
    }

    private Optional<GlobalStability> sampleEndemic(double[] rest) {
        Sampling sampling = new Sampling(setting, live, faces, rest);
        return Candidates.volterra(setting, dynamics.epidemic(), spreading, rest).stream()
                .filter(weights -> sampling.decreases(
                        POINTS,
                        (i, state) -> weights[i] == 0 ? 0 : weights[i] * (1 - rest[i] / state[i]),
                        state -> live.stream().allMatch(i -> state[i] > 0)))
                .findFirst()
                .map(weights -> new GlobalStability(Verdict.SUPPORTED, SAMPLED, volterra(weights, rest)));
    }

    /**
     * Where no bound was derived, as with logistic growth, tries whether a population shrinks whenever it is above its
     * disease-free size, or else whether its compartments do.
     */
    private void sampleCeilings(List<List<Integer>> populations, double[] free, List<String> notes) {
        List<List<Integer>> groups = new ArrayList<>(populations);
        live.forEach(i -> groups.add(List.of(i)));
        List<Face> known = List.copyOf(faces);
        List<Face> found = budget.attempt("a region by sampling", () -> {
                    Sampling sampling = new Sampling(setting, live, known, free);
                    List<Face> all = new ArrayList<>(known);
                    for (List<Integer> group : groups) {
                        double size = sum(group, free);
                        if (size > 0
                                && !group.stream()
                                        .allMatch(i -> new Polytope(free.length, all)
                                                .most(i)
                                                .isPresent())
                                && sampling.decreases(
                                        POINTS_FOR_BOUND,
                                        (i, state) -> group.contains(i) ? 1 : 0,
                                        state -> sum(group, state) >= size)) {
                            all.add(Face.of(free.length, group, false, Ratio.of(size)));
                        }
                    }
                    return Optional.of(all.subList(known.size(), all.size()));
                })
                .orElse(List.of());
        for (Face face : found) {
            faces.add(face);
            notes.add("the region's bound on "
                    + String.join(
                            " + ", face.members().stream().map(setting::name).toList())
                    + " was found by sampling");
        }
    }

    private static double sum(List<Integer> group, double[] state) {
        return group.stream().mapToDouble(i -> state[i]).sum();
    }

    /** Whether the disease-free equilibrium is one of many, as the closed SIR model's is. */
    private boolean isFamily() {
        List<Integer> settling = calm.settling();
        return (!delayed && calm.totals().size() > totals.size())
                || !live.stream().allMatch(i -> infected.contains(i) || settling.contains(i));
    }

    private Optional<Lyapunov> volterra(double[] weights, double[] rest) {
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < rest.length; i++) {
            Expr x = setting.state.get(i);
            Expr star = Expr.constant(rest[i]);
            terms.add(x.minus(star).minus(star.times(x.over(star).apply(Op.LOG))));
        }
        return function(weights, terms);
    }

    private Optional<Lyapunov> function(double[] weights, List<Expr> terms) {
        List<Integer> used = Matrices.indices(weights.length).stream()
                .filter(i -> weights[i] != 0)
                .toList();
        return used.isEmpty()
                ? Optional.empty()
                : Optional.of(new Lyapunov(
                        Expr.sum(used.stream()
                                .map(i -> terms.get(i).times(weights[i]))
                                .toList()),
                        used.stream()
                                .map(i -> new Weight(setting.name(i), weights[i]))
                                .toList()));
    }

    private boolean hasEvents() {
        return !setting.model.events().isEmpty();
    }

    private static GlobalStability refuted(String reason) {
        return new GlobalStability(Verdict.REFUTED, reason, Optional.empty());
    }

    private static GlobalStability unknown(String reason) {
        return new GlobalStability(Verdict.UNKNOWN, reason, Optional.empty());
    }
}
