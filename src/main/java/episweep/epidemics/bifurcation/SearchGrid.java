package episweep.epidemics.bifurcation;

import episweep.input.design.GridAxis;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Chooses the values at which all equilibria are sought, and cuts the range where the model changes the form of its equations. */
public final class SearchGrid {
    private static final int FEW = 8;
    private static final int MANY = 32;
    private static final int MOST_OF_GRID = 128;

    /** How closely a cut is located, as a share of the range. */
    private static final double CUT = 1e-8;

    private final double[] sparse;
    private final double[] dense;

    SearchGrid(GridAxis axis) {
        sparse = ordered(spread(axis, FEW));
        long gaps = Math.min(axis.size() - 1, MOST_OF_GRID);
        DoubleStream grid = LongStream.rangeClosed(0, gaps)
                .mapToDouble(k -> axis.value(Math.round((double) k / gaps * (axis.size() - 1))));
        DoubleStream even = axis.isRange() && gaps >= MANY ? DoubleStream.empty() : spread(axis, MANY);
        // A rate acts by its order of magnitude, so the first gap of a range that starts near 0 holds much.
        double range = axis.highest() - axis.lowest();
        DoubleStream small = DoubleStream.iterate(range / MANY / 3, value -> value / 3)
                .limit(6)
                .filter(value -> value > axis.lowest() && value < axis.highest() && !axis.isLog());
        DoubleStream ends = DoubleStream.of(axis.lowest(), axis.highest());
        dense = ordered(DoubleStream.concat(DoubleStream.concat(grid, even), DoubleStream.concat(small, ends)));
    }

    /** The values at which a range is surveyed, ascending. They include both ends, and all or many of the grid's. */
    public static double[] survey(GridAxis axis) {
        return new SearchGrid(axis).dense;
    }

    /** Values that cut a range into even gaps, or even ratios if it is logarithmic. */
    public static double[] evenly(GridAxis axis, int gaps) {
        return spread(axis, gaps).toArray();
    }

    /** The samples in ascending order, in intervals of two or more along which branches can be followed. */
    List<List<EquilibriaAtValue>> intervals(GridLine line, boolean simple) {
        List<List<EquilibriaAtValue>> intervals = new ArrayList<>();
        List<EquilibriaAtValue> samples = new ArrayList<>();
        for (double value : simple ? sparse : dense) {
            EquilibriaAtValue next = sample(line, value, simple);
            if (samples.isEmpty()) {
                samples.add(next);
            } else {
                EquilibriaAtValue last = samples.get(samples.size() - 1);
                approach(line, last, next, CUT * line.family.span(value), samples);
            }
        }
        int first = 0;
        for (int k = 1; k <= samples.size(); k++) {
            if (k == samples.size() || !samples.get(k).isLike(samples.get(first))) {
                if (k - first > 1) {
                    intervals.add(samples.subList(first, k));
                }
                first = k;
            }
        }
        return intervals;
    }

    /** Exactly at a bifurcation the equilibria cannot be counted, so a value just beside it serves in its place. */
    private static EquilibriaAtValue sample(GridLine line, double value, boolean simple) {
        EquilibriaAtValue exact = line.equilibria(value, !simple);
        if (exact.doubt().isEmpty()) {
            return exact;
        }
        double step = ModelFamily.BESIDE_CUT * line.family.span(value);
        EquilibriaAtValue beside =
                line.equilibria(value < line.family.axis.highest() ? value + step : value - step, !simple);
        return beside.doubt().isEmpty() && beside.isLike(exact) ? beside : exact;
    }

    /** Adds the samples after {@code a} up to {@code b}: one on either side of each change, and then {@code b}. */
    private static void approach(
            GridLine line, EquilibriaAtValue a, EquilibriaAtValue b, double width, List<EquilibriaAtValue> samples) {
        EquilibriaAtValue from = a;
        while (!from.isLike(b)) {

            EquilibriaAtValue[] sides = {from, b};
            DoublePredicate differs = value -> {
                EquilibriaAtValue sample = line.equilibria(value, false);
                boolean like = sample.isLike(sides[0]);
                sides[like ? 0 : 1] = sample;
                return !like;
            };
            // Most changes are at one special value, such as a rate of 0 at the end of the range.
            if (b.value() - from.value() > 2 * width
                    && !differs.test(from.value() + width)
                    && differs.test(b.value() - width)) {
                ScalarSearch.first(differs, sides[0].value(), sides[1].value(), width);
            }
            EquilibriaAtValue low = sides[0];
            EquilibriaAtValue high = sides[1];
            if (low.value() > from.value()) {
                samples.add(low);
            }
            if (high.value() < b.value()) {
                samples.add(high);
            }
            from = high;
            width *= 1.1;
        }
        samples.add(b);
    }

    private static DoubleStream spread(GridAxis axis, int gaps) {
        GridAxis even = axis.isLog()
                ? GridAxis.logarithmic(axis.name(), axis.lowest(), axis.highest(), gaps + 1L)
                : GridAxis.linear(axis.name(), axis.lowest(), axis.highest(), gaps + 1L);
        return LongStream.rangeClosed(0, gaps).mapToDouble(even::value);
    }

    private static double[] ordered(DoubleStream values) {
        double[] all = values.map(value -> value + 0.0).toArray();
        return Arrays.stream(all).sorted().distinct().toArray();
    }
}
