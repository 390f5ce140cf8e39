package episweep.epidemics.symbolic.algebra;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Operations on lists, which stand for exact vectors and for sets of compartments. */
public final class Lists {
    private Lists() {}

    public static <T> List<T> tabulate(int size, IntFunction<T> entry) {
        return IntStream.range(0, size).mapToObj(entry).toList();
    }

    public static <S, T> List<T> map(Collection<S> items, Function<S, T> function) {
        return items.stream().map(function).toList();
    }

    public static <T> List<T> filter(Collection<T> items, Predicate<T> test) {
        return items.stream().filter(test).toList();
    }

    /** 0, 1, …, size − 1. */
    public static List<Integer> indices(int size) {
        return tabulate(size, i -> i);
    }

    /** The indices below {@code size} that pass a test. */
    public static List<Integer> indices(int size, IntPredicate test) {
        return IntStream.range(0, size).filter(test).boxed().toList();
    }

    /** The vector of this size that has these values in these places, and 0 elsewhere. */
    public static List<Rational> scatter(List<Rational> values, List<Integer> places, int size) {
        return tabulate(size, i -> places.contains(i) ? values.get(places.indexOf(i)) : Rational.ZERO);
    }

    /** The inner product, over the length of the second vector, which must not be empty. */
    public static <T extends FieldElement<T>> T dot(List<T> row, List<T> column) {
        WorkLimit.checkTime();
        T sum = row.get(0).times(column.get(0));
        for (int k = 1; k < column.size(); k++) {
            sum = row.get(k).isZero() ? sum : sum.plus(row.get(k).times(column.get(k)));
        }
        return sum;
    }
}
