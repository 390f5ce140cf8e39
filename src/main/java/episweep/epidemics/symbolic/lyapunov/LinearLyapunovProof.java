package episweep.epidemics.symbolic.lyapunov;

import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.RationalFunction;
import episweep.epidemics.symbolic.local.RouthHurwitz;
import episweep.epidemics.symbolic.model.ExactRates;
import episweep.epidemics.symbolic.model.SymbolicModel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Proves the disease-free equilibrium globally stable with Q = Σ wᵢyᵢ over the infected that spread (Shuai and van den
 * Driessche, 2013). It shows that the equilibrium is the only bounded whole orbit in the attracting region.
 */
final class LinearLyapunovProof {
    private final ComparisonBounds region;
    private final ExactRates exact;
    private final List<Integer> spreading;
    private final List<Rational> infectiousness;

    /** The weights solve w·(V − F) = c. Any c ≥ 0 will do for a proof; it is each spreading compartment's infectiousness. */
    LinearLyapunovProof(ComparisonBounds region, List<Integer> spreading, double[] infectiousness) {
        this.region = region;
        this.spreading = spreading;
        this.infectiousness =
                Arrays.stream(infectiousness).mapToObj(Rational::of).toList();
        exact = region.exact;
    }

    /** The weights by compartment, if there is a proof and it is about this equilibrium. */
    Optional<List<Rational>> weights(double[] expected) {
        double scale = Arrays.stream(expected).map(Math::abs).sum();
        return (region.attracts() ? limitWithoutInfection() : Optional.<List<Rational>>empty())
                .filter(x -> region.live.stream()
                        .allMatch(i -> SymbolicModel.agree(x.get(i).toDouble(), expected[i], scale)))
                .map(x -> Matrix.of(
                        spreading,
                        spreading,
                        (j, i) -> exact.rate(i).derivativeAt(j, x::get).negated()))
                .flatMap(transposed -> transposed
                        .solve(infectiousness)
                        .filter(w -> w.stream().allMatch(weight -> weight.signum() > 0))
                        .filter(w -> decreases(w) && allInfectedVanish(transposed)))
                .map(w -> Lists.scatter(w, spreading, exact.size));
    }

    /** Where the other compartments end while nobody spreads, if they then follow affine rates that are stable. */
    private Optional<List<Rational>> limitWithoutInfection() {
        List<Integer> others = Lists.filter(region.live, i -> !spreading.contains(i));
        List<RationalFunction> rates = Lists.map(others, i -> exact.rate(i).withZero(spreading));
        if (!others.containsAll(region.totals.keySet()) || !rates.stream().allMatch(RationalFunction::isAffine)) {
            return Optional.empty();
        }
        List<List<Rational>> a = new ArrayList<>(
                Matrix.of(rates, others, RationalFunction::coefficient).rows());
        List<Rational> b =
                new ArrayList<>(Lists.map(rates, rate -> rate.coefficient().negated()));
        for (LinearConstraint total : region.totals.values()) {
            a.add(Lists.map(others, total.weights()::get));
            b.add(total.limit());
        }
        // Stability is judged along the conserved totals, so each is solved for the compartment that keeps it.
        List<Integer> free = Lists.filter(others, i -> !region.totals.containsKey(i));
        Matrix<Rational> reduced = Matrix.of(free, free, (i, j) -> {
            RationalFunction rate = rates.get(others.indexOf(i));
            return region.totals.entrySet().stream()
                    .map(total -> rate.coefficient(total.getKey())
                            .times(total.getValue().weights().get(j)))
                    .reduce(rate.coefficient(j), Rational::minus);
        });
        return new Matrix<>(a, others.size())
                .solve(b)
                .filter(x -> RouthHurwitz.isStable(reduced))
                .map(x -> Lists.scatter(x, others, exact.size));
    }

    /** Whether Q' ≤ −½ Σ cᵢyᵢ in the region, so that Q' = 0 only where the infectious are gone. */
    private boolean decreases(List<Rational> weights) {
        List<RationalFunction> rates = exact.ratesOn(region.polytope());
        RationalFunction excess = exact.zero;
        for (int k = 0; k < spreading.size(); k++) {
            int i = spreading.get(k);
            excess = excess.plus(rates.get(i).times(weights.get(k)))
                    .plus(exact.zero.variable(i).times(infectiousness.get(k).times(Rational.HALF)));
        }
        return infectiousness.stream().allMatch(c -> c.signum() >= 0)
                && region.polytope().isNonNegative(excess.negated());
    }

    /**
     * LaSalle's step, from (V − F)ᵀ. Where Q' = 0 the infectious stay empty. Nothing flows into a compartment that stays
     * empty, so those that would feed it are empty too.
     */
    private boolean allInfectedVanish(Matrix<Rational> transposed) {
        Deque<Integer> pending = new ArrayDeque<>(
                Lists.indices(spreading.size(), k -> !infectiousness.get(k).isZero()));
        Set<Integer> empty = new TreeSet<>(Lists.map(pending, spreading::get));
        while (!pending.isEmpty()) {
            int fed = pending.pop();
            for (int k = 0; k < spreading.size(); k++) {
                Rational leastFeed = transposed.at(k, fed).negated().times(Rational.HALF);
                int feeder = spreading.get(k);
                if (leastFeed.signum() > 0 && !empty.contains(feeder)) {
                    RationalFunction inflow = exact.rate(spreading.get(fed)).withZero(empty);
                    if (region.polytope()
                            .isNonNegative(
                                    inflow.minus(exact.zero.variable(feeder).times(leastFeed)))) {
                        empty.add(feeder);
                        pending.add(k);
                    }
                }
            }
        }
        return empty.size() == spreading.size();
    }
}
