package episweep.epidemics.symbolic.algebra;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The non-negative states that meet some linear constraints, and proofs that a function is not negative on them.
 *
 * @param size the number of compartments; a variable past them may have any sign
 */
public record Polytope(int size, List<LinearConstraint> constraints) {
    private static final int MOST_MULTIPLIERS = 600;

    public Polytope with(LinearConstraint constraint) {
        return new Polytope(
                size, Stream.concat(constraints.stream(), Stream.of(constraint)).toList());
    }

    /** The least upper bound that any one constraint sets on a compartment. */
    public Optional<Rational> upperBound(int compartment) {
        return constraints.stream()
                .filter(each -> !each.weights().get(compartment).isZero() && each.boundsMembers())
                .map(each -> each.limit().over(each.weights().get(compartment)))
                .min(Comparator.naturalOrder());
    }

    /** The function as a number if it is a multiple of a sum that an equality fixes, and else as it is. */
    public RationalFunction restrict(RationalFunction function) {
        for (LinearConstraint each : constraints) {
            if (each.equal()
                    && each.limit().signum() > 0
                    && function.variables().equals(each.members())) {
                RationalFunction multiple = function.over(each.members().stream()
                        .map(i -> function.variable(i).times(each.weights().get(i)))
                        .reduce(function.constant(Rational.ZERO), RationalFunction::plus));
                if (multiple.variables().isEmpty()) {
                    return multiple.times(each.limit());
                }
            }
        }
        return function;
    }

    /**
     * True only if the function is at least 0 wherever it is defined. The proof is Handelman's: the numerator is a sum
     * of monomials, and of monomials times a constraint's slack, all with coefficients of at least 0.
     */
    public boolean isNonNegative(RationalFunction function) {
        if (function.variables().stream().anyMatch(i -> i >= size)
                || function.denominator().hasNegativeTerm()) {
            return false;
        } else if (!function.numerator().hasNegativeTerm()) {
            return true;
        }
        Map<List<Integer>, Rational> terms = function.numerator().terms();
        return !constraints.isEmpty()
                && (WorkLimit.unlessTooLarge(() -> boundingBox().hasCertificate(terms))
                                .orElse(false)
                        || hasCertificate(terms));
    }

    /** Each compartment's upper bound alone. These often suffice for a proof, and give a far smaller linear program. */
    private Polytope boundingBox() {
        List<LinearConstraint> sides = new ArrayList<>();
        for (int i : Lists.indices(size)) {
            upperBound(i).ifPresent(limit -> sides.add(LinearConstraint.onSum(List.of(i), size, false, limit)));
        }
        return new Polytope(size, sides);
    }

    /** Whether subtracting some products of a monomial and a slack leaves the polynomial with no negative term. */
    private boolean hasCertificate(Map<List<Integer>, Rational> terms) {
        List<Map<List<Integer>, Rational>> columns = new ArrayList<>();
        for (LinearConstraint constraint : constraints) {
            for (List<Integer> multiplier : multipliers(constraint, terms)) {
                columns.add(slackTimes(constraint, multiplier, Rational.ONE));
                if (constraint.equal()) {
                    columns.add(slackTimes(constraint, multiplier, Rational.ONE.negated()));
                }
            }
            WorkLimit.require(columns.size() <= MOST_MULTIPLIERS);
        }
        columns.add(terms);
        Matrix<Rational> inequalities = Matrix.ofCoefficients(columns);
        WorkLimit.require(inequalities.rows().size() <= 2 * MOST_MULTIPLIERS);
        return DualSimplex.feasiblePoint(inequalities).isPresent();
    }

    /** The monomials whose product with the slack can cancel a term: a negative one, or for an equality any. */
    private static Set<List<Integer>> multipliers(LinearConstraint constraint, Map<List<Integer>, Rational> terms) {
        Set<List<Integer>> multipliers = new LinkedHashSet<>();
        terms.forEach((monomial, coefficient) -> {
            for (Integer variable : monomial) {
                if ((constraint.equal() || coefficient.signum() < 0)
                        && !constraint.weights().get(variable).isZero()) {
                    List<Integer> quotient = new ArrayList<>(monomial);
                    quotient.remove(variable);
                    multipliers.add(quotient);
                }
            }
        });
        return multipliers;
    }

    /** The terms of sign·monomial·(limit − Σ wᵢxᵢ). */
    private static Map<List<Integer>, Rational> slackTimes(LinearConstraint of, List<Integer> monomial, Rational sign) {
        Map<List<Integer>, Rational> terms =
                new HashMap<>(Map.of(monomial, of.limit().times(sign)));
        for (int i : of.members()) {
            terms.put(
                    Stream.concat(monomial.stream(), Stream.of(i)).sorted().toList(),
                    of.weights().get(i).times(sign).negated());
        }
        return terms;
    }
}
