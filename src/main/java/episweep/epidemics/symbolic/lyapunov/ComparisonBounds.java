package episweep.epidemics.symbolic.lyapunov;

import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Polytope;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.RationalFunction;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.local.RouthHurwitz;
import episweep.epidemics.symbolic.model.ExactRates;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Linear bounds that every non-negative solution obeys in the end, each proved by comparison with a linear equation.
 * They are added in order, and each may rest on those before it.
 */
final class ComparisonBounds {
    /** Any positive inflow keeps a denominator from 0. This one is below any real rate, and its inverse above any. */
    private static final Rational LEAST_INFLOW = Rational.of(1e-60);

    final ExactRates exact;
    final List<Integer> live;

    /** The conserved totals, each under the compartment that keeps it. */
    final Map<Integer, LinearConstraint> totals;

    private final Polytope orthant;
    private final List<List<Integer>> populations;
    private final Set<Integer> bounded = new HashSet<>();
    private Polytope polytope;

    /** For the compartments that do more than accumulate, in populations between which nobody moves. */
    ComparisonBounds(ExactRates exact, List<Integer> live, List<Integer> infected, List<List<Integer>> populations) {
        this.exact = exact;
        this.live = live;
        this.populations = populations;
        orthant = new Polytope(exact.size, List.of());
        polytope = orthant;
        totals = exact.conservationLaws(live.stream()
                .sorted(Comparator.comparing(i -> !infected.contains(i)))
                .toList());
        totals.values().forEach(this::add);
        int before = -1;
        while (before < bounded.size()) {
            before = bounded.size();
            for (List<Integer> population : populations) {
                if (!bounded.containsAll(population)) {
                    populationBound(population).ifPresent(this::add);
                }
            }
        }
        boundUninfected(infected);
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
                && bounded.containsAll(live)
                && live.stream().allMatch(this::staysNonNegative);
    }

    /** Whether a compartment's rate has no pole within reach, and is not negative while the compartment is empty. */
    private boolean staysNonNegative(int i) {
        return exact.rate(i).denominator().factors().stream().allMatch(factor -> staysPositive(factor.base()))
                && orthant.isNonNegative(exact.rate(i).withZero(List.of(i)));
    }

    /** Whether a polynomial is at least a positive constant, or a multiple of some sum that keeps away from 0. */
    private boolean staysPositive(RationalFunction polynomial) {
        List<Integer> linear = Lists.filter(
                polynomial.variables(), i -> !polynomial.coefficient(i).isZero());
        Predicate<LinearConstraint> isPositivePart =
                total -> total.boundsMembers() && total.limit().signum() > 0 && linear.containsAll(total.members());
        return !polynomial.hasNegativeTerm()
                && (polynomial.coefficient().signum() > 0
                        || totals.values().stream().anyMatch(isPositivePart)
                        || populations.stream().anyMatch(group -> linear.containsAll(group) && isReplenished(group))
                        || linear.stream().anyMatch(i -> isReplenished(List.of(i))));
    }

    /** Whether the group's sum N has N' ≥ ε − N/ε, which keeps it from 0. */
    private boolean isReplenished(List<Integer> group) {
        return orthant.isNonNegative(exact.rateOfSum(group)
                .minus(exact.zero.constant(LEAST_INFLOW))
                .plus(exact.sum(group).times(Rational.ONE.over(LEAST_INFLOW))));
    }

    /**
     * From N' ≤ Λ − m·N it follows that N ≤ Λ/m in the end, and from N' = Λ − m·N that N = Λ/m. The supply Λ may take
     * in the most that bounded compartments add, as the infected do to a reservoir of pathogens.
     */
    private Optional<LinearConstraint> populationBound(List<Integer> population) {
        RationalFunction growth = exact.rateOfSum(population);
        if (!growth.isPolynomial()) {
            return Optional.empty();
        }
        Rational supply = growth.coefficient();
        Rational mortality =
                Collections.max(Lists.map(population, growth::coefficient)).negated();
        RationalFunction slack = exact.zero
                .constant(supply)
                .minus(exact.sum(population).times(mortality))
                .minus(growth);
        boolean equal = slack.isZero();
        for (LinearConstraint known : polytope.constraints()) {
            Rational highestYield = Rational.ZERO;
            for (int j : known.boundsMembers() ? known.members() : List.<Integer>of()) {
                Rational inflow = slack.coefficient(j).negated();
                if (inflow.signum() > 0) {
                    slack = slack.plus(exact.zero.variable(j).times(inflow));
                    highestYield = Collections.max(
                            List.of(highestYield, inflow.over(known.weights().get(j))));
                }
            }
            supply = supply.plus(highestYield.times(known.limit()));
        }
        return mortality.signum() > 0 && supply.signum() >= 0 && orthant.isNonNegative(slack)
                ? Optional.of(LinearConstraint.onSum(population, exact.size, equal, supply.over(mortality)))
                : Optional.empty();
    }

    /**
     * Where infection only takes from some uninfected x, x' ≤ A·x + b with their disease-free rates. If A is a stable
     * Metzler matrix, x ends up no higher than its disease-free value. That holds only of bounded solutions, and so
     * does not count towards showing that they are bounded.
     */
    private void boundUninfected(List<Integer> infected) {
        Map<Integer, RationalFunction> affine = new LinkedHashMap<>();
        for (int i : live) {
            if (!infected.contains(i)) {
                WorkLimit.unlessTooLarge(() -> Optional.of(exact.rate(i).withZero(infected))
                                .filter(rate -> rate.isAffine() && polytope.isNonNegative(rate.minus(exact.rate(i)))))
                        .flatMap(rate -> rate)
                        .ifPresent(rate -> affine.put(i, rate));
            }
        }
        boolean removed = true;
        while (removed) {
            removed = affine.values().removeIf(rate -> !affine.keySet().containsAll(rate.variables()));
        }
        List<Integer> x = List.copyOf(affine.keySet());
        Matrix<Rational> a = Matrix.of(affine.values(), x, RationalFunction::coefficient);
        if (RouthHurwitz.isMetzler(a) && RouthHurwitz.isStable(a)) {
            List<Rational> b =
                    Lists.map(affine.values(), rate -> rate.coefficient().negated());
            List<Rational> limits = Lists.scatter(a.solve(b).orElseThrow(), x, exact.size);
            for (int i : x) {
                if (polytope.upperBound(i)
                        .filter(known -> known.compareTo(limits.get(i)) <= 0)
                        .isEmpty()) {
                    polytope = polytope.with(LinearConstraint.onSum(List.of(i), exact.size, false, limits.get(i)));
                }
            }
        }
    }

    private void add(LinearConstraint constraint) {
        polytope = polytope.with(constraint);
        bounded.addAll(constraint.boundsMembers() ? constraint.members() : List.of());
    }
}
