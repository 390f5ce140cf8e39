package episweep.epidemics.symbolic;

import episweep.epidemics.symbolic.ExactRates.Conserved;
import episweep.epidemics.symbolic.Polytope.Face;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Linear bounds that every non-negative solution obeys in the end, each from a differential inequality. They are added
 * in order, and each may rest on those before it.
 */
final class Region {
    /** Any positive number would do to keep a denominator from zero; this one is below any real rate. */
    private static final Ratio TRICKLE = Ratio.of(1e-60);

    final ExactRates exact;
    final List<Integer> live;
    final List<Conserved> totals;

    private final Polytope orthant;
    private final List<List<Integer>> populations;
    private final Set<Integer> confined = new LinkedHashSet<>();
    private Polytope polytope;

    Region(ExactRates exact, List<Integer> live, List<Integer> infected, List<List<Integer>> populations) {
        this.exact = exact;
        this.live = live;
        this.populations = populations;
        orthant = Polytope.orthant(exact.size);
        polytope = orthant;
        totals = exact.totals(live.stream()
                .sorted(Comparator.comparing(i -> !infected.contains(i)))
                .toList());
        totals.forEach(total -> add(new Face(total.weights(), true, total.value())));
        int before = -1;
        while (before < confined.size()) {
            before = confined.size();
            for (List<Integer> population : populations) {
                if (!confined.containsAll(population)) {
                    ceiling(population).ifPresent(this::add);
                }
            }
        }
        capUninfected(infected);
    }

    Polytope polytope() {
        return polytope;
    }

    /**
     * Whether every non-negative solution exists for ever, stays non-negative and bounded, and keeps clear of the
     * rates' poles. Then it tends to a compact invariant set within the bounds.
     */
    boolean attracts() {
        return exact.isClosed(live)
                && confined.containsAll(live)
                && live.stream().allMatch(this::isSound);
    }

    private boolean isSound(int i) {
        Fraction rate = exact.rates.get(i);
        return rate.denominator().factors().stream().allMatch(factor -> staysPositive(factor.base()))
                && orthant.isNonNegative(rate.without(List.of(i)));
    }

    private boolean staysPositive(Fraction polynomial) {
        if (!Polytope.hasNoMinus(polynomial.terms())) {
            return false;
        }
        List<Integer> linear = polynomial.variables().stream()
                .filter(i -> polynomial.coefficient(i).signum() > 0)
                .toList();
        return polynomial.coefficient().signum() > 0
                || polytope.faces().stream()
                        .limit(totals.size())
                        .anyMatch(face ->
                                face.confines() && face.limit().signum() > 0 && linear.containsAll(face.members()))
                || populations.stream().anyMatch(group -> linear.containsAll(group) && isReplenished(group))
                || linear.stream().anyMatch(i -> isReplenished(List.of(i)));
    }

    /** Whether the group's sum N has N' ≥ ε − N/ε, which keeps it from 0. */
    private boolean isReplenished(List<Integer> group) {
        return orthant.isNonNegative(exact.rateOfSum(group)
                .minus(exact.zero.constant(TRICKLE))
                .plus(exact.sum(group).times(Ratio.ONE.over(TRICKLE))));
    }

    /** From N' ≤ Λ − m·N follows N ≤ Λ/m in the end, and from N' = Λ − m·N equality. Λ may take in bounded supplies. */
    private Optional<Face> ceiling(List<Integer> population) {
        Fraction growth = exact.rateOfSum(population);
        if (!growth.isPolynomial()) {
            return Optional.empty();
        }
        Map<List<Integer>, Ratio> terms = growth.terms();
        Ratio loss = Collections.min(population.stream()
                .map(i -> terms.getOrDefault(List.of(i), Ratio.ZERO).negated())
                .toList());
        Fraction room = exact.zero
                .constant(growth.coefficient())
                .minus(exact.sum(population).times(loss))
                .minus(growth);
        boolean equal = room.isZero();
        Ratio supply = growth.coefficient();
        for (Face face : polytope.faces().stream().filter(Face::confines).toList()) {
            Ratio most = Ratio.ZERO;
            for (int j : face.members()) {
                Ratio yield = room.coefficient(j).negated();
                if (yield.signum() > 0) {
                    room = room.plus(exact.zero.variable(j).times(yield));
                    most = Collections.max(
                            List.of(most, yield.over(face.weights().get(j))));
                }
            }
            supply = supply.plus(most.times(face.limit()));
        }
        return loss.signum() > 0 && supply.signum() >= 0 && orthant.isNonNegative(room)
                ? Optional.of(Face.of(exact.size, population, equal, supply.over(loss)))
                : Optional.empty();
    }

    /**
     * Where infection only takes from some uninfected x, x' ≤ A·x + b with their disease-free rates. If A is cooperative
     * and stable, x ends up no higher than its disease-free value.
     */
    private void capUninfected(List<Integer> infected) {
        List<Integer> capped = new ArrayList<>();
        List<Fraction> calm = new ArrayList<>(exact.rates);
        for (int i : live) {
            Optional<Fraction> rate = infected.contains(i)
                    ? Optional.empty()
                    : Budget.within(() -> Optional.of(exact.rates.get(i).without(infected))
                            .filter(free -> free.isAffine() && polytope.isNonNegative(free.minus(exact.rates.get(i)))));
            if (rate.isPresent()) {
                capped.add(i);
                calm.set(i, rate.get());
            }
        }
        List<Integer> dependent;
        do {
            dependent = capped.stream()
                    .filter(i -> !capped.containsAll(calm.get(i).variables()))
                    .toList();
        } while (capped.removeAll(dependent));
        List<List<Ratio>> a = Matrices.of(capped, capped, (i, j) -> calm.get(i).coefficient(j));
        if (!capped.isEmpty() && Hurwitz.isCooperative(a) && Hurwitz.isStable(a)) {
            List<Ratio> caps = Matrices.solveFor(
                            a,
                            capped.stream()
                                    .map(i -> calm.get(i).coefficient().negated())
                                    .toList())
                    .orElseThrow();
            for (int k = 0; k < capped.size(); k++) {
                Ratio cap = caps.get(k);
                if (polytope.most(capped.get(k))
                        .filter(known -> known.compareTo(cap) <= 0)
                        .isEmpty()) {
                    // It holds of bounded solutions, and so cannot show that they are bounded.
                    polytope = polytope.with(Face.of(exact.size, List.of(capped.get(k)), false, cap));
                }
            }
        }
    }

    private void add(Face face) {
        polytope = polytope.with(face);
        confined.addAll(face.confines() ? face.members() : List.of());
    }
}
