package episweep.epidemics.symbolic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The non-negative states that satisfy some linear conditions, and proofs that a function is not negative on them.
 *
 * @param size the number of compartments; a variable past them may have any sign
 */
record Polytope(int size, List<Face> faces) {
    private static final int MOST_MULTIPLIERS = 600;

    /** Σ weightᵢ·xᵢ equals a limit, or is at most that. */
    record Face(List<Ratio> weights, boolean equal, Ratio limit) {
        static Face of(int size, List<Integer> members, boolean equal, Ratio limit) {
            return new Face(
                    Matrices.indices(size).stream()
                            .map(i -> members.contains(i) ? Ratio.ONE : Ratio.ZERO)
                            .toList(),
                    equal,
                    limit);
        }

        List<Integer> members() {
            return Matrices.indices(weights.size()).stream()
                    .filter(i -> !weights.get(i).isZero())
                    .toList();
        }

        /** Whether it keeps each of its members finite. */
        boolean confines() {
            return weights.stream().allMatch(weight -> weight.signum() >= 0);
        }

        /** A monomial times the room that is left: limit − Σ weightᵢ·xᵢ. */
        private Map<List<Integer>, Ratio> roomTimes(List<Integer> monomial, Ratio sign) {
            Map<List<Integer>, Ratio> terms = new HashMap<>(Map.of(monomial, limit.times(sign)));
            for (int i : members()) {
                terms.put(
                        Stream.concat(monomial.stream(), Stream.of(i)).sorted().toList(),
                        weights.get(i).times(sign).negated());
            }
            return terms;
        }
    }

    static Polytope orthant(int size) {
        return new Polytope(size, List.of());
    }

    Polytope with(Face face) {
        return new Polytope(size, Stream.concat(faces.stream(), Stream.of(face)).toList());
    }

    /** The function as a number if an equality fixes it, and else as it is. */
    Fraction restrict(Fraction function) {
        for (Face face : faces) {
            if (face.equal && face.limit.signum() > 0 && function.variables().equals(face.members())) {
                Fraction share = face.members().stream()
                        .map(i -> function.variable(i).times(face.weights.get(i).over(face.limit)))
                        .reduce(function.constant(Ratio.ZERO), Fraction::plus);
                if (function.over(share).variables().isEmpty()) {
                    return function.over(share);
                }
            }
        }
        return function;
    }

    /**
     * True only if the function is at least 0 wherever it is defined. The proof is Handelman's: the numerator is a sum
     * of monomials, and of monomials times the room left by a face, all with coefficients of at least 0.
     */
    boolean isNonNegative(Fraction function) {
        if (function.variables().stream().anyMatch(i -> i >= size)
                || !hasNoMinus(function.denominator().terms())) {
            return false;
        }
        Map<List<Integer>, Ratio> terms = function.numerator().terms();
        if (hasNoMinus(terms) || faces.isEmpty()) {
            return hasNoMinus(terms);
        }
        return Budget.within(() -> Optional.of(box().certifies(terms))).orElse(false) || certifies(terms);
    }

    /** The most that each compartment can hold. These faces often suffice, and give a far smaller program. */
    private Polytope box() {
        List<Face> sides = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            int compartment = i;
            most(i).ifPresent(limit -> sides.add(Face.of(size, List.of(compartment), false, limit)));
        }
        return new Polytope(size, sides);
    }

    /** The least upper bound that one face sets on a compartment. */
    Optional<Ratio> most(int compartment) {
        return faces.stream()
                .filter(face -> !face.weights.get(compartment).isZero() && face.confines())
                .map(face -> face.limit.over(face.weights.get(compartment)))
                .min(Comparator.naturalOrder());
    }

    private boolean certifies(Map<List<Integer>, Ratio> terms) {
        List<Map<List<Integer>, Ratio>> products = products(terms);
        Set<List<Integer>> monomials = new TreeSet<>(Fraction::compare);
        monomials.addAll(terms.keySet());
        products.forEach(product -> monomials.addAll(product.keySet()));
        List<List<Integer>> rows = List.copyOf(monomials);
        Budget.require(rows.size() <= MOST_MULTIPLIERS * 2);
        List<List<Ratio>> a = Matrices.of(rows, products, (row, product) -> product.getOrDefault(row, Ratio.ZERO));
        List<Ratio> b =
                rows.stream().map(row -> terms.getOrDefault(row, Ratio.ZERO)).toList();
        return Inequalities.solve(a, b, products.size()).isPresent();
    }

    /** Those that can cancel a term: a negative one, or for an equality any. */
    private List<Map<List<Integer>, Ratio>> products(Map<List<Integer>, Ratio> terms) {
        List<Map<List<Integer>, Ratio>> products = new ArrayList<>();
        for (Face face : faces) {
            Set<List<Integer>> multipliers = new LinkedHashSet<>();
            terms.forEach((monomial, coefficient) -> {
                for (int k = 0; k < monomial.size(); k++) {
                    if ((face.equal || coefficient.signum() < 0)
                            && !face.weights.get(monomial.get(k)).isZero()) {
                        List<Integer> rest = new ArrayList<>(monomial);
                        rest.remove(k);
                        multipliers.add(rest);
                    }
                }
            });
            for (List<Integer> multiplier : multipliers) {
                products.add(face.roomTimes(multiplier, Ratio.ONE));
                if (face.equal) {
                    products.add(face.roomTimes(multiplier, Ratio.ONE.negated()));
                }
            }
            Budget.require(products.size() <= MOST_MULTIPLIERS);
        }
        return products;
    }

    static boolean hasNoMinus(Map<List<Integer>, Ratio> terms) {
        return terms.values().stream().allMatch(coefficient -> coefficient.signum() >= 0);
    }
}
