package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Multiplies rates out into terms. Like terms stay apart, so that a birth and a death do not hide each other. */
final class TermExpansion {
    /** A sum with more terms than this is left whole. */
    private static final int MOST_TERMS = 4096;

    /** Two rational formulas whose values agree this closely at every probe are the same formula. */
    private static final double SAME_VALUE = 1e-14;

    /** A longer sum is not tried for vanishing as a whole, which costs a probe for each term. */
    private static final int MOST_CANCELLING_TERMS = 8;

    private record Product(
            Expr coefficient, Map<Expr, Integer> powers, Expr written, Optional<Term.Remainder> remainder) {
        Product(Expr coefficient, Map<Expr, Integer> powers, Expr written) {
            this(coefficient, powers, written, Optional.empty());
        }

        Product negated() {
            return new Product(
                    coefficient.negated(), powers, written.negated(), remainderWithin(whole().negated(), this));
        }

        Product times(Product other) {
            Optional<Term.Remainder> both = remainder.isEmpty() && other.remainder.isEmpty()
                    ? remainder
                    : remainderWithin(whole().times(other.whole()), other);
            return new Product(
                    coefficient.times(other.coefficient), joined(other, 1), written.times(other.written), both);
        }

        Product over(Product other) {
            Optional<Term.Remainder> own =
                    remainder.isEmpty() ? remainder : remainderWithin(whole().over(other.written), this);
            return new Product(
                    coefficient.over(other.coefficient), joined(other, -1), written.over(other.written), own);
        }

        /** The product before its remainder was multiplied out. */
        private Expr whole() {
            return remainder.map(Term.Remainder::product).orElse(written);
        }

        private Optional<Term.Remainder> remainderWithin(Expr product, Product other) {
            boolean ofTotal =
                    Stream.concat(remainder.stream(), other.remainder.stream()).allMatch(Term.Remainder::ofTotal);
            return remainder
                    .or(() -> other.remainder)
                    .map(found -> new Term.Remainder(found.difference(), product, ofTotal));
        }

        private Map<Expr, Integer> joined(Product other, int sign) {
            Map<Expr, Integer> all = new HashMap<>(powers);
            other.powers.forEach((atom, power) -> all.merge(atom, sign * power, (a, b) -> a + b == 0 ? null : a + b));
            return all;
        }
    }

    private final FormulaProbe probe;
    private final Set<Expr> state;
    private final BitSet infected;
    private final Map<Expr, Expr> atoms = new HashMap<>();
    private final List<Map.Entry<Expr, double[]>> smoothAtoms = new ArrayList<>();
    private final Map<Map<Expr, Integer>, Monomial> monomials = new HashMap<>();

    TermExpansion(FormulaProbe probe, List<Expr> state, BitSet infected) {
        this.probe = probe;
        this.state = Set.copyOf(state);
        this.infected = infected;
    }

    /** The terms of a formula, as part of one compartment's rate. */
    List<Term> terms(int row, Expr formula) {
        List<Term> terms = new ArrayList<>();
        for (Product product : products(formula)) {
            if (!product.coefficient.is(0)) {
                Monomial monomial = monomial(product.powers);
                boolean gain = (probe.constant(product.coefficient) < 0) == monomial.negative();
                terms.add(new Term(
                        row, product.coefficient, monomial, product.written, gain, Term.OUTSIDE, product.remainder));
            }
        }
        return terms;
    }

    private List<Product> products(Expr formula) {
        List<Expr> roots = List.of(formula);
        Set<Expr> moving = Expr.containing(roots, state::contains);
        Set<Expr> timed = Expr.containing(roots, Expr.TIME::equals);
        return Expr.rewrite(roots, (Expr node, List<List<Product>> parts) -> {
                    if (!moving.contains(node)) {
                        return List.of(timed.contains(node) ? whole(node) : new Product(node, Map.of(), node));
                    }
                    List<Product> expanded = expand(node, parts, moving, timed);
                    return expanded.size() > MOST_TERMS ? List.of(whole(node)) : expanded;
                })
                .get(0);
    }

    private List<Product> expand(Expr node, List<List<Product>> parts, Set<Expr> moving, Set<Expr> timed) {
        List<Product> a = parts.isEmpty() ? List.of() : parts.get(0);
        List<Product> b = parts.isEmpty() ? List.of() : parts.get(parts.size() - 1);
        return switch (node.op()) {
            case ADD -> sum(node, a, b);
            case SUBTRACT -> sum(node, a, b.stream().map(Product::negated).toList());
            case NEGATE -> a.stream().map(Product::negated).toList();
            case MULTIPLY ->
                (long) a.size() * b.size() > MOST_TERMS
                        ? List.of(whole(node.arg(0)).times(whole(node.arg(1))))
                        : a.stream().flatMap(x -> b.stream().map(x::times)).toList();
            case DIVIDE -> {
                Product divisor = b.size() == 1 ? b.get(0) : whole(node.arg(1));
                yield a.stream().map(x -> x.over(divisor)).toList();
            }
            case POWER -> List.of(node.arg(1).is(2) && a.size() == 1 ? a.get(0).times(a.get(0)) : whole(node));
            case IF -> {
                Expr test = node.arg(0);
                boolean fixed = !moving.contains(test) && !timed.contains(test);
                yield Stream.concat(
                                parts.get(1).stream().map(x -> guarded(test, fixed, x)),
                                b.stream().map(x -> guarded(test.apply(Op.NOT), fixed, x)))
                        .toList();
            }
            default -> List.of(whole(node));
        };
    }

    /** A sum such as 1 − exp(−b·I), which is 0 without infection only as a whole, is not split. */
    private List<Product> sum(Expr node, List<Product> a, List<Product> b) {
        List<Product> all = new ArrayList<>(a.size() + b.size());
        all.addAll(a);
        all.addAll(b);
        if (infected.isEmpty()) {
            return all;
        }
        boolean suspect = all.size() <= MOST_CANCELLING_TERMS
                && all.stream()
                        .anyMatch(x ->
                                probe.uses(x.written).intersects(infected) && !probe.vanishes(x.written, infected));
        return suspect && probe.vanishes(node, infected) ? List.of(whole(node)) : withRemainder(node, all);
    }

    /** Marks the summands of a total less some compartments, such as N − I − R or 1 − I/N. */
    private List<Product> withRemainder(Expr sum, List<Product> summands) {
        boolean lessInfected = false;
        boolean hasTotal = false;
        for (Product summand : summands) {
            boolean nested = summand.remainder
                    .filter(inner -> !inner.product().equals(inner.difference()))
                    .isPresent();
            if (nested || !isAffine(summand)) {
                return summands;
            }
            boolean carries = probe.uses(summand.written).intersects(infected);
            boolean positive = probe.constant(summand.coefficient) > 0;
            if (positive ? carries : summand.powers.isEmpty()) {
                return summands;
            }
            lessInfected |= carries;
            hasTotal |= positive;
        }
        return !lessInfected || !hasTotal
                ? summands
                : summands.stream()
                        .map(x -> new Product(
                                x.coefficient,
                                x.powers,
                                x.written,
                                Optional.of(new Term.Remainder(sum, sum, probe.constant(x.coefficient) > 0))))
                        .toList();
    }

    private Product guarded(Expr test, boolean fixed, Product product) {
        Expr written = Expr.choose(test, product.written, Expr.ZERO);
        Optional<Term.Remainder> remainder =
                product.remainderWithin(Expr.choose(test, product.whole(), Expr.ZERO), product);
        if (fixed) {
            return new Product(Expr.choose(test, product.coefficient, Expr.ZERO), product.powers, written, remainder);
        }
        Product switched = product.times(whole(Expr.choose(test, Expr.ONE, Expr.ZERO)));
        return new Product(product.coefficient, switched.powers, written, remainder);
    }

    private Product whole(Expr node) {
        return new Product(Expr.ONE, Map.of(atoms.computeIfAbsent(node, this::canonical), 1), node);
    }

    /** One formula for all that are equal at an equilibrium: S + I + R and R + I + S(t − τ) alike. */
    private Expr canonical(Expr node) {
        Expr present = Epidemic.withoutDelays(List.of(node)).get(0);
        if (present.op() == Op.SYMBOL || present.contains(part -> !isRational(part.op()))) {
            return present;
        }
        double[] values = probe.values(present, new BitSet());
        for (Map.Entry<Expr, double[]> known : smoothAtoms) {
            boolean same = known.getKey().symbols().equals(present.symbols());
            for (int k = 0; k < values.length && same; k++) {
                same = Math.abs(values[k] - known.getValue()[k]) <= SAME_VALUE * Math.abs(values[k]);
            }
            if (same) {
                return known.getKey();
            }
        }
        smoothAtoms.add(Map.entry(present, values));
        return present;
    }

    private static boolean isRational(Op op) {
        return switch (op) {
            case CONSTANT, SYMBOL, ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE -> true;
            default -> false;
        };
    }

    private Monomial monomial(Map<Expr, Integer> powers) {
        Monomial known = monomials.get(powers);
        if (known != null) {
            return known;
        }
        BitSet uses = new BitSet();
        BitSet factors = new BitSet();
        BitSet drivers = new BitSet();
        boolean negative = false;
        int degree = 0;
        double homogeneity = 0;
        List<Expr> others = new ArrayList<>();
        for (Map.Entry<Expr, Integer> entry : powers.entrySet()) {
            Expr atom = entry.getKey();
            BitSet used = probe.uses(atom);
            uses.or(used);
            homogeneity += entry.getValue() * (atom.op() == Op.SYMBOL ? 1 : probe.homogeneity(atom));
            double[] values = probe.values(atom, new BitSet());
            negative ^= entry.getValue() % 2 != 0
                    && Arrays.stream(values).anyMatch(value -> value < 0)
                    && Arrays.stream(values).noneMatch(value -> value > 0);
            if (entry.getValue() > 0) {
                used.stream()
                        .filter(i -> probe.vanishes(atom, Vectors.setOf(i)))
                        .forEach(factors::set);
                if (probe.vanishes(atom, infected)) {
                    used.and(infected);
                    drivers.or(used);
                }
            }
            if (atom.op() == Op.SYMBOL && entry.getValue() > 0) {
                degree += entry.getValue();
            } else {
                others.add(atom);
            }
        }
        boolean divided = others.size() == 1 && powers.getOrDefault(others.get(0), 0) == -1 && isAffine(others.get(0));
        Monomial made = new Monomial(
                monomials.size(),
                uses,
                factors,
                !drivers.isEmpty(),
                drivers,
                negative,
                others.isEmpty() || divided ? degree : -1,
                homogeneity,
                divided ? others.get(0) : Expr.ONE);
        monomials.put(powers, made);
        return made;
    }

    private boolean isAffine(Expr formula) {
        return products(formula).stream().allMatch(this::isAffine);
    }

    private boolean isAffine(Product product) {
        return product.powers.isEmpty()
                || (product.powers.size() == 1
                        && product.powers.containsValue(1)
                        && state.containsAll(product.powers.keySet()));
    }
}
