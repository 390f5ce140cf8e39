package episweep.epidemics.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Exact linear algebra on lists of rows. It skips zeros, for a compartment has few neighbours. */
final class Matrices {
    private Matrices() {}

    static <R, C, T> List<List<T>> of(List<R> rows, List<C> columns, BiFunction<R, C, T> entry) {
        return rows.stream()
                .map(row ->
                        columns.stream().map(column -> entry.apply(row, column)).toList())
                .toList();
    }

    static List<Integer> indices(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    /** The X with A·X = B, if there is exactly one. A may have more rows than columns. */
    static <T extends Scalar<T>> Optional<List<List<T>>> solve(List<List<T>> a, List<List<T>> b) {
        int unknowns = a.isEmpty() ? 0 : a.get(0).size();
        List<List<T>> rows = copy(a);
        for (int i = 0; i < rows.size(); i++) {
            rows.get(i).addAll(b.get(i));
        }
        return reduce(rows).equals(indices(unknowns))
                ? Optional.of(rows.stream()
                        .limit(unknowns)
                        .map(row -> row.subList(unknowns, row.size()))
                        .toList())
                : Optional.empty();
    }

    static Optional<List<Ratio>> solveFor(List<List<Ratio>> a, List<Ratio> b) {
        return solve(a, b.stream().map(List::of).toList())
                .map(x -> x.stream().map(row -> row.get(0)).toList());
    }

    /** A basis of the x with A·x = 0. Each ends in a 1, in a place where the others have 0. */
    static List<List<Ratio>> nullSpace(List<List<Ratio>> a, int columns) {
        List<List<Ratio>> rows = copy(a);
        List<Integer> pivots = reduce(rows);
        List<List<Ratio>> basis = new ArrayList<>();
        for (int free = 0; free < columns; free++) {
            if (!pivots.contains(free)) {
                List<Ratio> vector = new ArrayList<>(Collections.nCopies(columns, Ratio.ZERO));
                vector.set(free, Ratio.ONE);
                for (int k = 0; k < pivots.size(); k++) {
                    vector.set(pivots.get(k), rows.get(k).get(free).negated());
                }
                basis.add(vector);
            }
        }
        return basis;
    }

    /**
     * The characteristic polynomials of the leading blocks of order 1, 2, …, each from its highest power down. The
     * method needs no division (Berkowitz, 1984).
     */
    static <T extends Scalar<T>> List<List<T>> characteristic(List<List<T>> a, T one) {
        T zero = one.minus(one);
        List<List<T>> polynomials = new ArrayList<>();
        List<T> last = List.of(one);
        for (int r = 0; r < a.size(); r++) {
            int corner = r;
            List<T> toeplitz = new ArrayList<>(List.of(one, a.get(r).get(r).negated()));
            List<T> column = a.stream().limit(r).map(row -> row.get(corner)).toList();
            for (int k = 0; k < r; k++) {
                List<T> vector = column;
                toeplitz.add(dot(a.get(r), vector, zero).negated());
                column = k + 1 == r
                        ? column
                        : a.stream().limit(r).map(row -> dot(row, vector, zero)).toList();
            }
            List<T> next = new ArrayList<>(Collections.nCopies(r + 2, zero));
            for (int i = 0; i < next.size(); i++) {
                for (int j = 0; j <= Math.min(i, r); j++) {
                    next.set(i, next.get(i).plus(toeplitz.get(i - j).times(last.get(j))));
                }
            }
            polynomials.add(next);
            last = next;
        }
        return polynomials;
    }

    /** Over the length of the second. */
    static <T extends Scalar<T>> T dot(List<T> row, List<T> column, T zero) {
        Budget.check();
        T sum = zero;
        for (int k = 0; k < column.size(); k++) {
            sum = row.get(k).isZero() ? sum : sum.plus(row.get(k).times(column.get(k)));
        }
        return sum;
    }

    /** Scales one row to have 1 in a column, and clears that column in the other rows. */
    static <T extends Scalar<T>> void pivot(List<List<T>> rows, int row, int column) {
        List<T> chosen = rows.get(row);
        T pivot = chosen.get(column);
        chosen.replaceAll(entry -> entry.isZero() ? entry : entry.over(pivot));
        for (int i = 0; i < rows.size(); i++) {
            List<T> other = rows.get(i);
            T factor = other.get(column);
            if (i != row && !factor.isZero()) {
                Budget.check();
                for (int j = 0; j < other.size(); j++) {
                    if (!chosen.get(j).isZero()) {
                        other.set(j, other.get(j).minus(factor.times(chosen.get(j))));
                    }
                }
            }
        }
    }

    /** Elimination in place, downward and then upward, which keeps a chain of stages sparse. Returns the pivots' columns. */
    private static <T extends Scalar<T>> List<Integer> reduce(List<List<T>> rows) {
        List<Integer> pivots = new ArrayList<>();
        for (int column = 0; !rows.isEmpty() && column < rows.get(0).size(); column++) {
            int sparsest = -1;
            long fewest = Long.MAX_VALUE;
            for (int i = rows.size() - 1; i >= pivots.size(); i--) {
                List<T> row = rows.get(i);
                long count = row.get(column).isZero()
                        ? fewest
                        : row.stream().filter(entry -> !entry.isZero()).count();
                sparsest = count < fewest ? i : sparsest;
                fewest = Math.min(fewest, count);
            }
            if (sparsest >= 0) {
                Collections.swap(rows, sparsest, pivots.size());
                pivot(rows.subList(pivots.size(), rows.size()), 0, column);
                pivots.add(column);
            }
        }
        for (int k = pivots.size() - 1; k > 0; k--) {
            pivot(rows.subList(0, k + 1), k, pivots.get(k));
        }
        return pivots;
    }

    private static <T> List<List<T>> copy(List<List<T>> matrix) {
        List<List<T>> rows = new ArrayList<>();
        matrix.forEach(row -> rows.add(new ArrayList<>(row)));
        return rows;
    }
}
