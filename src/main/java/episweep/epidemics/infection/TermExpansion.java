package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    /** What the probe shows of a factor that cannot be multiplied out. Its sets are not to be changed. */
    private record Atom(BitSet uses, BitSet factors, BitSet drivers, boolean negative, double homogeneity) {}

    private final FormulaProbe probe;
    private final Set<Expr> state;
    private final BitSet infected;
    private final Map<Expr, Expr> atoms = new HashMap<>();
    private final Map<Expr, Atom> probed = new HashMap<>();
    private final Map<Expr, Boolean> affine = new HashMap<>();

    /** The nodes met so far that hold a compartment. */
    private final Set<Expr> moving = new HashSet<>();

    /** Flows share their forces of infection, so these are kept. The partial sums of a long sum are not. */
    private final Map<Expr, List<Product>> expanded = new HashMap<>();

    private final Map<Set<String>, List<Map.Entry<Expr, double[]>>> smoothAtoms = new HashMap<>();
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
        Map<Expr, List<Product>> done = new HashMap<>();
        for (Expr node : Expr.postOrder(List.of(formula), part -> !expanded.containsKey(part))) {
            List<Product> own = expanded.get(node);
            if (own == null) {
                own = multipliedOut(node, done);
                if (own.size() <= MOST_CANCELLING_TERMS || (node.op() != Op.ADD && node.op() != Op.SUBTRACT)) {
                    expanded.put(node, own);
                }
            }
            done.put(node, own);
        }
        return Objects.requireNonNull(done.get(formula));
    }

    /** One node, whose arguments are {@code done}. */
    private List<Product> multipliedOut(Expr node, Map<Expr, List<Product>> done) {
        boolean moves = state.contains(node);
        List<List<Product>> parts = new ArrayList<>(node.args().size());
        for (Expr arg : node.args()) {
            moves |= moving.contains(arg);
            parts.add(Objects.requireNonNull(done.get(arg)));
        }
        if (!moves) {
            return List.of(node.uses(Op.TIME) ? whole(node) : new Product(node, Map.of(), node));
        }
        moving.add(node);
        List<Product> products = expand(node, parts);
        return products.size() > MOST_TERMS ? List.of(whole(node)) : products;
    }

    /** Frees what only makes the next formula quicker. */
    void forgetProducts() {
        expanded.clear();
        moving.clear();
    }

    private List<Product> expand(Expr node, List<List<Product>> parts) {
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
                Product divisor = b.size() == 1 ? b.get(0) : asDivisor(node.arg(1));
                yield a.stream().map(x -> x.over(divisor)).toList();
            }
            case POWER -> List.of(node.arg(1).is(2) && a.size() == 1 ? a.get(0).times(a.get(0)) : whole(node));
            case IF -> {
                Expr test = node.arg(0);
                boolean fixed = !moving.contains(test) && !test.uses(Op.TIME);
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

    /** A constant factor goes to the coefficient, so that x/(2·N) and x/N have one monomial. */
    private Product asDivisor(Expr node) {
        for (int k = 0; node.op() == Op.MULTIPLY && k < 2; k++) {
            Expr factor = node.arg(k);
            if (!factor.uses(Op.TIME) && probe.uses(factor).isEmpty()) {
                Product rest = asDivisor(node.arg(1 - k));
                return new Product(factor.times(rest.coefficient), rest.powers, node);
            }
        }
        return whole(node);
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
        List<Map.Entry<Expr, double[]>> alike =
                smoothAtoms.computeIfAbsent(present.symbols(), names -> new ArrayList<>());
        for (Map.Entry<Expr, double[]> known : alike) {
            boolean same = true;
            for (int k = 0; k < values.length && same; k++) {
                same = Math.abs(values[k] - known.getValue()[k]) <= SAME_VALUE * Math.abs(values[k]);
            }
            if (same) {
                return known.getKey();
            }
        }
        alike.add(Map.entry(present, values));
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
            Atom facts = probed.computeIfAbsent(atom, this::probed);
            uses.or(facts.uses);
            homogeneity += entry.getValue() * facts.homogeneity;
            negative ^= entry.getValue() % 2 != 0 && facts.negative;
            if (entry.getValue() > 0) {
                factors.or(facts.factors);
                drivers.or(facts.drivers);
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

    private Atom probed(Expr atom) {
        BitSet uses = probe.uses(atom);
        BitSet factors = new BitSet();
        uses.stream().filter(i -> probe.vanishes(atom, Vectors.setOf(i))).forEach(factors::set);
        BitSet drivers = new BitSet();
        if (probe.vanishes(atom, infected)) {
            drivers.or(uses);
            drivers.and(infected);
        }
        double[] values = probe.values(atom, new BitSet());
        boolean negative = Arrays.stream(values).anyMatch(value -> value < 0)
                && Arrays.stream(values).noneMatch(value -> value > 0);
        return new Atom(uses, factors, drivers, negative, atom.op() == Op.SYMBOL ? 1 : probe.homogeneity(atom));
    }

    private boolean isAffine(Expr formula) {
        return affine.computeIfAbsent(formula, key -> products(key).stream().allMatch(this::isAffine));
    }

    private boolean isAffine(Product product) {
        return product.powers.isEmpty()
                || (product.powers.size() == 1
                        && product.powers.containsValue(1)
                        && state.containsAll(product.powers.keySet()));
    }
}
