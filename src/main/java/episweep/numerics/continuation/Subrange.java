package episweep.numerics.continuation;

import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** A part of a parameter's range, with both ends, over which something keeps one value. */
public record Subrange<K>(double low, double high, K kind) {
    /**
     * Cuts a range wherever the kind changes between two of its values. A kind that holds only within a width, as at a rate
     * of 0, gets no part.
     *
     * @param values ascending
     * @param width how closely a cut near a value is located
     */
    public static <K> List<Subrange<K>> of(double[] values, DoubleFunction<K> kindAt, DoubleUnaryOperator width) {
        List<Subrange<K>> parts = new ArrayList<>();
        double low = values[0];
        double last = low;
        K kind = kindAt.apply(low);
        for (int k = 1; k < values.length; k++) {
            double value = values[k];
            double cut = width.applyAsDouble(value);
            K next = kindAt.apply(value);
            // A kind that changes a second time before the next value is not looked into.
            if (!next.equals(kind)) {
                K before = kind;
                DoublePredicate differs = at -> !kindAt.apply(at).equals(before);
                double first = differs.test(Math.min(value, last + cut))
                        ? Math.min(value, last + cut)
                        : differs.test(value - cut) ? ScalarSearch.first(differs, last, value, cut) : value;
                parts.add(new Subrange<>(low, Math.max(last, first - cut), kind));
                low = first;
                kind = next;
            }
            last = value;
        }
        parts.add(new Subrange<>(low, last, kind));
        parts.removeIf(part -> part.high - part.low <= 2 * width.applyAsDouble(part.high));
        return parts;
    }

    public boolean holds(double value) {
        return low <= value && value <= high;
    }

    /** Its ends, and those of some ascending values that lie between them. */
    public double[] sampled(double[] values) {
        DoubleStream inner = Arrays.stream(values).filter(value -> low < value && value < high);
        return DoubleStream.concat(DoubleStream.of(low), DoubleStream.concat(inner, DoubleStream.of(high)))
                .toArray();
    }
}
