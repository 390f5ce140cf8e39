package episweep.epidemics.symbolic.algebra;

import episweep.numerics.linear.StrongComponents;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A matrix of exact entries. Its algorithms skip zeros, for a compartment has few neighbours. */
public record Matrix<T extends FieldElement<T>>(List<List<T>> rows, int width) {
    /** The matrix with a row and a column for each of some items. */
    public static <R, C, T extends FieldElement<T>> Matrix<T> of(
            Collection<R> rows, Collection<C> columns, BiFunction<R, C, T> entry) {
        List<List<T>> entries = new ArrayList<>();
        rows.forEach(row -> entries.add(Lists.map(columns, column -> entry.apply(row, column))));
        return new Matrix<>(entries, columns.size());
    }

    /** The coefficients of some polynomials: a column for each, and a row for each monomial, in dictionary order. */
    public static Matrix<Rational> ofCoefficients(List<Map<List<Integer>, Rational>> polynomials) {
        Set<List<Integer>> monomials = new TreeSet<>(RationalFunction.LEXICOGRAPHIC);
        polynomials.forEach(terms -> monomials.addAll(terms.keySet()));
        return of(monomials, polynomials, (monomial, terms) -> terms.getOrDefault(monomial, Rational.ZERO));
    }

    public T at(int row, int column) {
        return rows.get(row).get(column);
    }

    public List<T> column(int column) {
        return Lists.map(rows, row -> row.get(column));
    }

    public Matrix<T> submatrix(List<Integer> chosenRows, List<Integer> chosenColumns) {
        return of(chosenRows, chosenColumns, this::at);
    }

    /** For each row, the columns in which it is not 0. These are the edges of the matrix's directed graph. */
    public List<BitSet> edges() {
        List<BitSet> edges = Lists.tabulate(rows.size(), i -> new BitSet());
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < width; j++) {
                edges.get(i).set(j, !at(i, j).isZero());
            }
        }
        return edges;
    }

    /** The irreducible diagonal blocks of a square matrix. Their eigenvalues together are its own. */
    public List<Matrix<T>> irreducibleBlocks() {
        return StrongComponents.of(edges()).stream()
                .map(members -> Lists.tabulate(members.length, k -> members[k]))
                .map(members -> submatrix(members, members))
                .toList();
    }

    /** The x with A·x = b, if there is exactly one. A may have more rows than columns. */
    public Optional<List<T>> solve(List<T> b) {
        return solve(new Matrix<>(Lists.map(b, List::of), 1)).map(x -> x.column(0));
    }

    /** The X with A·X = B, if there is exactly one. */
    public Optional<Matrix<T>> solve(Matrix<T> b) {
        List<List<T>> augmented = Lists.tabulate(rows.size(), i -> new ArrayList<>(rows.get(i)));
        IntStream.range(0, rows.size()).forEach(i -> augmented.get(i).addAll(b.rows.get(i)));
        List<List<T>> reduced = new ArrayList<>(augmented);
        return reduceToEchelonForm(reduced).equals(Lists.indices(width))
                ? Optional.of(new Matrix<>(
                        Lists.tabulate(width, i -> reduced.get(i).subList(width, width + b.width)), b.width))
                : Optional.empty();
    }

    /** A basis of the x with A·x = 0. Each vector's last entry that is not 0 is a 1, and the others have 0 there. */
    public static List<List<Rational>> nullSpace(Matrix<Rational> a) {
        List<List<Rational>> reduced =
                new ArrayList<>(Lists.tabulate(a.rows.size(), i -> new ArrayList<>(a.rows.get(i))));
        List<Integer> pivots = reduceToEchelonForm(reduced);
        List<List<Rational>> basis = new ArrayList<>();
        for (int free : Lists.indices(a.width, j -> !pivots.contains(j))) {
            List<Rational> vector = Lists.scatter(
                    Lists.tabulate(pivots.size(), k -> reduced.get(k).get(free)), pivots, a.width);
            basis.add(Lists.tabulate(
                    a.width, j -> j == free ? Rational.ONE : vector.get(j).negated()));
        }
        return basis;
    }

    /**
     * The characteristic polynomials of the leading blocks of order 1, 2, …, each from its highest power down. The
     * method needs no division (Berkowitz, 1984).
     */
    public List<List<T>> characteristicPolynomials(T one) {
        List<List<T>> polynomials = new ArrayList<>(List.of(List.of(one)));
        for (int order = 0; order < width; order++) {
            // Each is the one before times a Toeplitz matrix. With R, C and a the new row, column and corner, and A the
            // block before, that matrix's first column is 1, −a, −R·C, −R·A·C, …, which is built here backwards.
            List<T> toeplitz = new ArrayList<>(List.of(at(order, order).negated(), one));
            List<T> power = column(order).subList(0, order);
            for (int k = 0; k < order; k++) {
                List<T> vector = power;
                toeplitz.add(0, Lists.dot(rows.get(order), vector).negated());
                power = k + 1 == order ? power : Lists.tabulate(order, i -> Lists.dot(rows.get(i), vector));
            }
            List<T> last = polynomials.get(order);
            int length = toeplitz.size();
            polynomials.add(Lists.tabulate(
                    length,
                    i -> Lists.dot(
                            toeplitz.subList(length - 1 - i, length), last.subList(0, Math.min(i + 1, last.size())))));
        }
        return polynomials.subList(1, polynomials.size());
    }

    /** Scales one row to have 1 in a column, and clears that column in the other rows. */
    static <T extends FieldElement<T>> void pivot(List<List<T>> rows, int row, int column) {
        List<T> chosen = rows.get(row);
        T pivot = chosen.get(column);
        chosen.replaceAll(entry -> entry.isZero() ? entry : entry.over(pivot));
        for (int i = 0; i < rows.size(); i++) {
            List<T> other = rows.get(i);
            T factor = other.get(column);
            if (i != row && !factor.isZero()) {
                WorkLimit.checkTime();
                for (int j = 0; j < other.size(); j++) {
                    if (!chosen.get(j).isZero()) {
                        other.set(j, other.get(j).minus(factor.times(chosen.get(j))));
                    }
                }
            }
        }
    }

    /**
     * Gauss–Jordan elimination in place, which returns the pivots' columns. It pivots on the sparsest row, downward and
     * then upward, which keeps a chain of stages sparse. The solver of Rings cannot be stopped: on a full symbolic matrix of
     * order 7 it ran for more than half a minute, where this one meets its limit of size within a second.
     */
    private static <T extends FieldElement<T>> List<Integer> reduceToEchelonForm(List<List<T>> rows) {
        List<Integer> pivots = new ArrayList<>();
        for (int column : Lists.indices(rows.isEmpty() ? 0 : rows.get(0).size())) {
            List<List<T>> below = rows.subList(pivots.size(), rows.size());
            Lists.indices(below.size(), i -> !below.get(i).get(column).isZero()).stream()
                    .max(Comparator.comparingLong((Integer i) ->
                                    below.get(i).stream().filter(T::isZero).count())
                            .thenComparing(i -> i))
                    .ifPresent(sparsest -> {
                        Collections.swap(below, sparsest, 0);
                        pivot(below, 0, column);
                        pivots.add(column);
                    });
        }
        for (int k = pivots.size() - 1; k > 0; k--) {
            pivot(rows.subList(0, k + 1), k, pivots.get(k));
        }
        return pivots;
    }
}
