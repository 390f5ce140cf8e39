package episweep.epidemics.symbolic;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.linear.StrongComponents;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** R0 as a formula: the spectral radius of F·V⁻¹, where its equation is at most quadratic in some power of it. */
final class SpectralRadius {
    private static final int LARGEST_BLOCK = 8;
    private static final int MOST_VARIABLES = 150;

    private final Algebra algebra;
    private final Factored writer;
    private final List<List<Fraction>> f;
    private final List<List<Fraction>> v;

    private SpectralRadius(
            DiseaseFreeLinearization outset, List<List<Expr>> newInfections, List<List<Expr>> transitions) {
        algebra = outset.setting.algebra(Stream.concat(newInfections.stream(), transitions.stream())
                .flatMap(List::stream)
                .toList());
        Budget.require(algebra.variables().size() <= MOST_VARIABLES);
        writer = outset.setting.writer(algebra, outset.state);
        List<Integer> all = Matrices.indices(newInfections.size());
        f = Matrices.of(all, all, (i, j) -> algebra.read(newInfections.get(i).get(j)));
        v = Matrices.of(all, all, (i, j) -> algebra.read(transitions.get(i).get(j)));
    }

    /** With these formulas in place of the compartments. */
    static Optional<Expr> of(DiseaseFreeLinearization outset, Map<Expr, Expr> diseaseFree) {
        return new SpectralRadius(
                        outset,
                        substitute(outset.newInfections, diseaseFree),
                        substitute(outset.transitions, diseaseFree))
                .formula();
    }

    /** Only the compartments that infections arrive in matter: the small-domain matrix of Diekmann et al. (2010). */
    private Optional<Expr> formula() {
        List<Integer> all = Matrices.indices(f.size());
        List<BitSet> reach = StrongComponents.reach(
                edges(all.size(), (j, i) -> !v.get(i).get(j).isZero()));
        List<Integer> infectious = all.stream()
                .filter(j -> f.stream().anyMatch(row -> !row.get(j).isZero()))
                .toList();
        List<Integer> spreading = all.stream()
                .filter(j -> infectious.stream().anyMatch(reach.get(j)::get))
                .toList();
        List<Integer> entries = spreading.stream()
                .filter(i -> f.get(i).stream().anyMatch(entry -> !entry.isZero()))
                .toList();
        List<List<Fraction>> turnover =
                Matrices.of(spreading, spreading, (i, j) -> v.get(i).get(j));
        List<List<Fraction>> arrivals = Matrices.of(spreading, entries, (i, j) -> number(i.equals(j) ? 1 : 0));
        return Matrices.solve(turnover, arrivals)
                .map(stays -> Matrices.of(
                        entries,
                        Matrices.indices(entries.size()),
                        (i, b) -> Matrices.dot(
                                spreading.stream().map(f.get(i)::get).toList(),
                                stays.stream().map(row -> row.get(b)).toList(),
                                number(0))))
                .flatMap(this::largestOfBlocks);
    }

    /** Strains that do not infect through each other have a number each. */
    private Optional<Expr> largestOfBlocks(List<List<Fraction>> k) {
        List<Expr> radii = new ArrayList<>();
        for (int[] component :
                StrongComponents.of(edges(k.size(), (i, j) -> !k.get(i).get(j).isZero()))) {
            List<Integer> members = IntStream.of(component).boxed().toList();
            Optional<Expr> radius =
                    radius(Matrices.of(members, members, (i, j) -> k.get(i).get(j)));
            if (radius.isEmpty()) {
                return radius;
            }
            radii.add(radius.get());
        }
        return Optional.of(radii.stream()
                .filter(radius -> !radius.is(0))
                .distinct()
                .reduce((one, other) -> one.apply(Op.MAX, other))
                .orElse(Expr.ZERO));
    }

    private Optional<Expr> radius(List<List<Fraction>> k) {
        List<Integer> all = Matrices.indices(k.size());
        if (hasRankOne(k)) {
            return Optional.of(sum(all.stream().map(i -> k.get(i).get(i)).toList()));
        }
        Budget.require(k.size() <= LARGEST_BLOCK);
        if (k.size() == 2 && !(k.get(0).get(0).isZero() && k.get(1).get(1).isZero())) {
            Expr difference = sum(List.of(k.get(0).get(0), k.get(1).get(1).negated()));
            Expr coupling = writer.write(k.get(0).get(1).times(k.get(1).get(0)).times(number(4)));
            return Optional.of(largerRoot(
                    sum(List.of(k.get(0).get(0), k.get(1).get(1))),
                    difference.apply(Op.POWER, Expr.constant(2)).plus(coupling)));
        }
        List<Fraction> a = Matrices.characteristic(k, number(1)).get(k.size() - 1);
        List<Integer> present = IntStream.range(1, a.size())
                .filter(i -> !a.get(i).isZero())
                .boxed()
                .toList();
        int period = present.get(0);
        Fraction trace = a.get(period).negated();
        if (present.size() == 1) {
            return Optional.of(root(writer.write(trace), period));
        } else if (present.equals(List.of(period, 2 * period))) {
            Fraction discriminant = trace.times(trace).minus(a.get(2 * period).times(number(4)));
            return Optional.of(root(largerRoot(writer.write(trace), writer.write(discriminant)), period));
        }
        return Optional.empty();
    }

    /** As one fraction, or as a sum over the groups if that is shorter. */
    private Expr sum(List<Fraction> terms) {
        Expr parts = Expr.sum(terms.stream().map(writer::summand).toList());
        return Budget.within(() -> Optional.of(writer.write(terms.stream().reduce(number(0), Fraction::plus))))
                .filter(whole -> length(whole) <= length(parts))
                .orElse(parts);
    }

    private static boolean hasRankOne(List<List<Fraction>> k) {
        List<Integer> all = Matrices.indices(k.size());
        return (k.size() == 1 || !k.get(0).get(0).isZero())
                && all.stream()
                        .skip(1)
                        .allMatch(i -> all.stream()
                                .skip(1)
                                .allMatch(j -> k.get(i)
                                        .get(j)
                                        .times(k.get(0).get(0))
                                        .minus(k.get(i).get(0).times(k.get(0).get(j)))
                                        .isZero()));
    }

    private static Expr largerRoot(Expr sum, Expr discriminant) {
        return sum.plus(discriminant.apply(Op.SQRT)).over(Expr.constant(2));
    }

    private static Expr root(Expr power, int degree) {
        return degree == 2 ? power.apply(Op.SQRT) : power.apply(Op.POWER, Expr.ONE.over(Expr.constant(degree)));
    }

    private static double length(Expr formula) {
        return Expr.rewrite(
                        List.of(formula),
                        (Expr node, List<Double> parts) -> parts.isEmpty()
                                ? 1.0
                                : parts.stream()
                                        .mapToDouble(Double::doubleValue)
                                        .sum())
                .get(0);
    }

    private Fraction number(int value) {
        return algebra.constant(Ratio.of(BigInteger.valueOf(value), BigInteger.ONE));
    }

    private static List<BitSet> edges(int size, BiPredicate<Integer, Integer> leads) {
        List<BitSet> edges = new ArrayList<>();
        for (int from = 0; from < size; from++) {
            edges.add(new BitSet());
            for (int to = 0; to < size; to++) {
                edges.get(from).set(to, leads.test(from, to));
            }
        }
        return edges;
    }

    private static List<List<Expr>> substitute(List<List<Expr>> matrix, Map<Expr, Expr> values) {
        return matrix.stream().map(row -> Expr.substitute(row, values)).toList();
    }
}
