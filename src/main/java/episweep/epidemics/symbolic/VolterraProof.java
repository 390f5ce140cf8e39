package episweep.epidemics.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Proves an endemic equilibrium globally stable with L = Σ cᵢ(xᵢ − xᵢ* − xᵢ* ln(xᵢ/xᵢ*)).
 *
 * <p>With polynomial rates, L' = Σ aₑxᵉ over monomials whose powers may be −1. It has a double zero at x*, and so equals
 * Σ aₑx*ᵉ(u − 1 − ln u) with u = xᵉ/x*ᵉ. That is at most 0 if no aₑ but the constant is positive, which is the inequality
 * of the arithmetic and geometric means. The aₑ are linear in the weights, so a linear program finds these.
 */
final class VolterraProof {
    private static final int LARGEST_CORE = 60;

    private final ExactRates exact;

    /** The infected that spread, and all that their rates depend on, directly or not. */
    private final List<Integer> core;

    private VolterraProof(ExactRates exact, List<Integer> core) {
        this.exact = exact;
        this.core = core;
    }

    /** The weights of a proof about the equilibrium that is near {@code expected}, by compartment. */
    static Optional<double[]> of(ExactRates exact, List<Integer> live, List<Integer> spreading, double[] expected) {
        if (spreading.isEmpty() || !exact.isClosed(live)) {
            return Optional.empty();
        }
        Set<Integer> core = new TreeSet<>(spreading);
        List<Integer> used;
        do {
            used = core.stream()
                    .flatMap(i -> exact.rates.get(i).variables().stream())
                    .toList();
        } while (core.addAll(used));
        Budget.require(core.size() <= LARGEST_CORE);
        VolterraProof proof = new VolterraProof(exact, List.copyOf(core));
        boolean applies = live.stream().allMatch(i -> exact.rates.get(i).isPolynomial())
                && spreading.stream().allMatch(proof::fillsCore)
                && proof.follow(live.stream().filter(i -> !core.contains(i)).toList());
        return applies ? proof.equilibrium(expected).flatMap(proof::weights) : Optional.empty();
    }

    /** Whether nothing turns negative, and infection in this compartment alone at once makes the whole core positive. */
    private boolean fillsCore(int seed) {
        Set<Integer> positive = new TreeSet<>(List.of(seed));
        int before = 0;
        while (before < positive.size()) {
            before = positive.size();
            for (int i : core) {
                Map<List<Integer>, Ratio> gains =
                        exact.rates.get(i).without(List.of(i)).terms();
                if (!Polytope.hasNoMinus(gains)) {
                    return false;
                } else if (gains.keySet().stream().anyMatch(positive::containsAll)) {
                    positive.add(i);
                }
            }
        }
        return positive.size() == core.size();
    }

    /** Whether these follow a stable linear system that the core drives, and so settle when it does. */
    private boolean follow(List<Integer> rest) {
        boolean linear = rest.stream()
                .flatMap(i -> exact.rates.get(i).terms().keySet().stream())
                .allMatch(monomial -> monomial.size() == 1 || core.containsAll(monomial));
        return linear
                && Hurwitz.isStable(
                        Matrices.of(rest, rest, (i, j) -> exact.rates.get(i).coefficient(j)));
    }

    /** The core's equilibrium, if it is rational and positive. */
    private Optional<List<Ratio>> equilibrium(double[] expected) {
        List<Fraction> rates = core.stream().map(exact.rates::get).toList();
        return Elimination.solve(rates, core, i -> expected[i])
                .map(solved -> Matrices.indices(exact.size).stream()
                        .map(i -> solved.getOrDefault(i, exact.zero).coefficient())
                        .toList())
                .filter(x -> rates.stream().allMatch(rate -> rate.at(x::get).isZero()))
                .filter(x -> core.stream()
                        .allMatch(i ->
                                x.get(i).signum() > 0 && Setting.agree(x.get(i).toDouble(), expected[i], 0)));
    }

    private Optional<double[]> weights(List<Ratio> equilibrium) {
        Map<List<Integer>, List<Ratio>> byPowers = new TreeMap<>(Fraction::compare);
        for (int k = 0; k < core.size(); k++) {
            int own = k;
            Ratio value = equilibrium.get(core.get(k));
            exact.rates.get(core.get(k)).terms().forEach((monomial, coefficient) -> {
                add(byPowers, powers(monomial, -1), own, coefficient);
                add(
                        byPowers,
                        powers(monomial, own),
                        own,
                        coefficient.times(value).negated());
            });
        }
        byPowers.remove(powers(List.of(), -1));
        List<List<Ratio>> a = List.copyOf(byPowers.values());
        List<Ratio> ones = Collections.nCopies(core.size(), Ratio.ONE);
        return Inequalities.solve(
                        a,
                        a.stream()
                                .map(row -> Matrices.dot(row, ones, Ratio.ZERO).negated())
                                .toList(),
                        core.size())
                .map(excess -> excess.stream().map(Ratio.ONE::plus).toList())
                .filter(c -> isolates(equilibrium, byPowers, c))
                .map(c -> {
                    double[] weights = new double[exact.size];
                    Matrices.indices(c.size())
                            .forEach(k -> weights[core.get(k)] =
                                    c.get(k).over(c.get(0)).toDouble());
                    return weights;
                });
    }

    /**
     * LaSalle's step. L' = 0 needs xᵉ = x*ᵉ wherever aₑ is negative, which confines ln(x/x*) to a subspace. A compartment
     * that is fixed there must have no rate, and where that rate has two terms, their balance narrows the subspace.
     */
    private boolean isolates(List<Ratio> equilibrium, Map<List<Integer>, List<Ratio>> byPowers, List<Ratio> weights) {
        List<List<Ratio>> conditions = new ArrayList<>();
        byPowers.forEach((powers, row) -> {
            if (Matrices.dot(row, weights, Ratio.ZERO).signum() < 0) {
                conditions.add(ratios(powers));
            }
        });
        int before = Integer.MAX_VALUE;
        List<List<Ratio>> freedom = Matrices.nullSpace(conditions, core.size());
        while (!freedom.isEmpty() && freedom.size() < before) {
            before = freedom.size();
            for (int k = 0; k < core.size(); k++) {
                int own = k;
                if (freedom.stream().allMatch(direction -> direction.get(own).isZero())) {
                    balance(exact.rates.get(core.get(k)), equilibrium, freedom).ifPresent(conditions::add);
                }
            }
            freedom = Matrices.nullSpace(conditions, core.size());
        }
        return freedom.isEmpty();
    }

    /** If a rate is A·xᵉ + B·xᶠ on the subspace, it vanishes only where xᵉ⁻ᶠ has its value at the equilibrium. */
    private Optional<List<Ratio>> balance(Fraction rate, List<Ratio> equilibrium, List<List<Ratio>> freedom) {
        Map<List<Ratio>, Ratio> sums = new LinkedHashMap<>();
        Map<List<Ratio>, List<Ratio>> examples = new LinkedHashMap<>();
        rate.terms().forEach((monomial, coefficient) -> {
            List<Ratio> powers = ratios(powers(monomial, -1));
            List<Ratio> kind = freedom.stream()
                    .map(direction -> Matrices.dot(powers, direction, Ratio.ZERO))
                    .toList();
            sums.merge(kind, monomial.stream().map(equilibrium::get).reduce(coefficient, Ratio::times), Ratio::plus);
            examples.put(kind, powers);
        });
        examples.keySet()
                .removeIf(kind -> Objects.requireNonNull(sums.get(kind)).isZero());
        List<List<Ratio>> two = List.copyOf(examples.values());
        return two.size() == 2
                ? Optional.of(Matrices.indices(core.size()).stream()
                        .map(k -> two.get(0).get(k).minus(two.get(1).get(k)))
                        .toList())
                : Optional.empty();
    }

    /** The power of each of the core in a monomial that is divided by one of them, or by none. */
    private List<Integer> powers(List<Integer> monomial, int divisor) {
        return Matrices.indices(core.size()).stream()
                .map(k -> Collections.frequency(monomial, core.get(k)) - (k == divisor ? 1 : 0))
                .toList();
    }

    private void add(Map<List<Integer>, List<Ratio>> byPowers, List<Integer> powers, int column, Ratio coefficient) {
        List<Ratio> row = byPowers.computeIfAbsent(
                powers, unused -> new ArrayList<>(Collections.nCopies(core.size(), Ratio.ZERO)));
        row.set(column, row.get(column).plus(coefficient));
    }

    private static List<Ratio> ratios(List<Integer> whole) {
        return whole.stream().map(number -> Ratio.of(number.doubleValue())).toList();
    }
}
