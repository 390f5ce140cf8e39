package episweep.epidemics.symbolic.lyapunov;

import episweep.epidemics.symbolic.algebra.DualSimplex;
import episweep.epidemics.symbolic.algebra.Elimination;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.RationalFunction;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.local.RouthHurwitz;
import episweep.epidemics.symbolic.model.ExactRates;
import episweep.epidemics.symbolic.model.SymbolicModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
final class VolterraLyapunovProof {
    private static final int MOST_COMPARTMENTS = 60;

    private final ExactRates exact;
    private final List<Integer> live;
    private final List<Integer> spreading;

    /** The compartments that L sums over: the infected that spread, and all that their rates depend on in the end. */
    private final List<Integer> summed;

    VolterraLyapunovProof(ExactRates exact, List<Integer> live, List<Integer> spreading) {
        this.exact = exact;
        this.live = live;
        this.spreading = spreading;
        Set<Integer> found = new TreeSet<>(exact.isClosed(live) ? spreading : List.of());
        List<Integer> used;
        do {
            used = found.stream()
                    .flatMap(i -> exact.rate(i).variables().stream())
                    .toList();
        } while (found.addAll(used));
        WorkLimit.require(found.size() <= MOST_COMPARTMENTS);
        summed = List.copyOf(found);
    }

    /** The weights by compartment, if there is a proof and it is about this equilibrium. */
    Optional<List<Rational>> weights(double[] expected) {
        boolean applies = !summed.isEmpty()
                && live.stream().allMatch(i -> exact.rate(i).isPolynomial())
                && spreading.stream().allMatch(this::makesAllPositive)
                && areDrivenStably(Lists.filter(live, i -> !summed.contains(i)));
        return applies ? exactEquilibrium(expected).flatMap(this::weightsAt) : Optional.empty();
    }

    /** Whether nothing turns negative, and infection in this compartment alone at once makes all the summed positive. */
    private boolean makesAllPositive(int seed) {
        Set<Integer> positive = new TreeSet<>(List.of(seed));
        int before = 0;
        while (before < positive.size()) {
            before = positive.size();
            for (int i : summed) {
                RationalFunction inflow = exact.rate(i).withZero(List.of(i));
                if (inflow.hasNegativeTerm()) {
                    return false;
                } else if (inflow.terms().keySet().stream().anyMatch(positive::containsAll)) {
                    positive.add(i);
                }
            }
        }
        return positive.size() == summed.size();
    }

    /** Whether these follow a stable linear system that the summed compartments drive, and so settle when they do. */
    private boolean areDrivenStably(List<Integer> others) {
        boolean linear = others.stream()
                .flatMap(i -> exact.rate(i).terms().keySet().stream())
                .allMatch(monomial -> monomial.size() == 1 || summed.containsAll(monomial));
        return linear
                && RouthHurwitz.isStable(
                        Matrix.of(others, others, (i, j) -> exact.rate(i).coefficient(j)));
    }

    /** The equilibrium of the summed compartments, if it is rational and positive. */
    private Optional<List<Rational>> exactEquilibrium(double[] expected) {
        List<RationalFunction> rates = Lists.map(summed, exact::rate);
        return new Elimination(summed, expected)
                .solve(rates)
                .map(solved -> Lists.scatter(Lists.map(solved, RationalFunction::coefficient), summed, exact.size))
                .filter(x -> rates.stream().allMatch(rate -> rate.at(x::get).isZero()))
                .filter(x -> summed.stream()
                        .allMatch(i -> x.get(i).signum() > 0
                                && SymbolicModel.agree(x.get(i).toDouble(), expected[i], 0)));
    }

    private Optional<List<Rational>> weightsAt(List<Rational> equilibrium) {
        // For each exponent e, the coefficients that give aₑ from the weights. Compartment i adds cᵢ(1 − xᵢ*/xᵢ)·xᵢ'.
        Map<List<Integer>, List<Rational>> byExponent = new TreeMap<>(RationalFunction.LEXICOGRAPHIC);
        for (int i : summed) {
            exact.rate(i).terms().forEach((monomial, coefficient) -> {
                add(byExponent, exponent(monomial, List.of()), i, coefficient);
                add(
                        byExponent,
                        exponent(monomial, List.of(i)),
                        i,
                        coefficient.times(equilibrium.get(i)).negated());
            });
        }
        byExponent.remove(exponent(List.of(), List.of()));
        // With the weights written as 1 + z, a row r asks that r·z ≤ −r·1 for some z ≥ 0.
        int n = summed.size();
        Matrix<Rational> inequalities = Matrix.of(
                byExponent.values(),
                Lists.indices(n + 1),
                (row, k) -> k < n ? row.get(k) : row.stream().reduce(Rational.ZERO, Rational::minus));
        return DualSimplex.feasiblePoint(inequalities)
                .map(z -> Lists.map(z, Rational.ONE::plus))
                .filter(c -> isOnlyInvariantSet(equilibrium, byExponent, c))
                .map(c -> Lists.scatter(c, summed, exact.size));
    }

    /**
     * LaSalle's step. L' = 0 needs xᵉ = x*ᵉ wherever aₑ is negative, which confines ln(x/x*) to a subspace. A compartment
     * that is fixed there must have no rate, and where that rate has two terms, their balance narrows the subspace.
     */
    private boolean isOnlyInvariantSet(
            List<Rational> equilibrium, Map<List<Integer>, List<Rational>> byExponent, List<Rational> weights) {
        List<List<Rational>> conditions = new ArrayList<>();
        byExponent.forEach((exponent, row) -> {
            if (Lists.dot(row, weights).signum() < 0) {
                conditions.add(Lists.map(exponent, Rational::of));
            }
        });
        int dimension = Integer.MAX_VALUE;
        while (true) {
            List<List<Rational>> subspace = Matrix.nullSpace(new Matrix<>(conditions, summed.size()));
            if (subspace.isEmpty() || subspace.size() == dimension) {
                return subspace.isEmpty();
            }
            dimension = subspace.size();
            for (int k : Lists.indices(
                    summed.size(),
                    k -> subspace.stream().allMatch(basis -> basis.get(k).isZero()))) {
                balanceOfTwoTerms(exact.rate(summed.get(k)), equilibrium, subspace)
                        .ifPresent(conditions::add);
            }
        }
    }

    /** If a rate is A·xᵉ + B·xᶠ on the subspace, it vanishes only where xᵉ⁻ᶠ is as at the equilibrium. Gives e − f. */
    private Optional<List<Rational>> balanceOfTwoTerms(
            RationalFunction rate, List<Rational> equilibrium, List<List<Rational>> subspace) {
        // Terms whose exponents have the same projection on the subspace vary alike there, and count as one.
        Map<List<Rational>, Rational> values = new LinkedHashMap<>();
        Map<List<Rational>, List<Rational>> exponents = new LinkedHashMap<>();
        rate.terms().forEach((monomial, coefficient) -> {
            List<Rational> exponent = Lists.map(exponent(monomial, List.of()), Rational::of);
            List<Rational> projection = Lists.map(subspace, basis -> Lists.dot(exponent, basis));
            Rational value = monomial.stream().map(equilibrium::get).reduce(coefficient, Rational::times);
            values.merge(projection, value, Rational::plus);
            exponents.put(projection, exponent);
        });
        values.values().removeIf(Rational::isZero);
        exponents.keySet().retainAll(values.keySet());
        List<List<Rational>> terms = List.copyOf(exponents.values());
        return terms.size() == 2
                ? Optional.of(Lists.tabulate(
                        summed.size(),
                        k -> terms.get(0).get(k).minus(terms.get(1).get(k))))
                : Optional.empty();
    }

    /** The power of each summed compartment in a quotient of monomials. */
    private List<Integer> exponent(List<Integer> above, List<Integer> below) {
        return Lists.map(summed, i -> Collections.frequency(above, i) - Collections.frequency(below, i));
    }

    private void add(Map<List<Integer>, List<Rational>> rows, List<Integer> exponent, int compartment, Rational term) {
        List<Rational> row =
                rows.computeIfAbsent(exponent, key -> new ArrayList<>(Collections.nCopies(key.size(), Rational.ZERO)));
        row.set(
                summed.indexOf(compartment),
                row.get(summed.indexOf(compartment)).plus(term));
    }
}
