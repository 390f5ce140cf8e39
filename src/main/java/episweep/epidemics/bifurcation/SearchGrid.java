package episweep.epidemics.bifurcation;

import episweep.input.design.GridAxis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Chooses the values at which all equilibria are sought, and cuts the range where the model changes its anatomy. */
final class SearchGrid {
    private static final int FEW = 8;
    private static final int MANY = 32;
    private static final int MOST_OF_GRID = 128;

    /** How closely a cut is located, as a share of the range. */
    private static final double CUT = 1e-8;

    private final double[] sparse;
    private final double[] dense;

    SearchGrid(GridAxis line) {
        sparse = ordered(spread(line, FEW));
        long gaps = Math.min(line.size() - 1, MOST_OF_GRID);
        DoubleStream grid = LongStream.rangeClosed(0, gaps)
                .mapToDouble(k -> line.value(Math.round((double) k / gaps * (line.size() - 1))));
        DoubleStream even = line.isRange() && gaps >= MANY ? DoubleStream.empty() : spread(line, MANY);
        // A rate acts by its order of magnitude, so the first gap of a range that starts near 0 holds much.
        double range = line.highest() - line.lowest();
        DoubleStream small = DoubleStream.iterate(range / MANY / 3, value -> value / 3)
                .limit(6)
                .filter(value -> value > line.lowest() && value < line.highest() && !line.isLog());
        DoubleStream ends = DoubleStream.of(line.lowest(), line.highest());
        dense = ordered(DoubleStream.concat(DoubleStream.concat(grid, even), DoubleStream.concat(small, ends)));
    }

    /** The stations in ascending order, in stretches of two or more along which branches can be followed. */
    List<List<Station>> stretches(Slice slice, boolean simple) {
        List<List<Station>> stretches = new ArrayList<>();
        List<Station> stations = new ArrayList<>();
        for (double value : simple ? sparse : dense) {
            Station next = Station.at(slice, value, !simple);
            if (stations.isEmpty()) {
                stations.add(next);
            } else {
                Station last = stations.get(stations.size() - 1);
                approach(slice, last, next, CUT * slice.family.span(value), stations);
            }
        }
        int first = 0;
        for (int k = 1; k <= stations.size(); k++) {
            if (k == stations.size() || !stations.get(k).isLike(stations.get(first))) {
                if (k - first > 1) {
                    stretches.add(stations.subList(first, k));
                }
                first = k;
            }
        }
        return stretches;
    }

    /** Adds the stations after {@code a} up to {@code b}: one on either side of each change, and then {@code b}. */
    private static void approach(Slice slice, Station a, Station b, double width, List<Station> stations) {
        Station from = a;
        while (!from.isLike(b)) {
            Station low = from;
            Station high = b;
            // Most changes are at one special value, such as a rate of 0 at the end of the range.
            for (int k = 0; high.value() - low.value() > 1.5 * width; k++) {
                double value = k == 0
                        ? low.value() + width
                        : k == 1 ? high.value() - width : low.value() + (high.value() - low.value()) / 2;
                if (value <= low.value() || value >= high.value()) {
                    break;
                }
                Station middle = Station.at(slice, value, false);
                if (middle.isLike(from)) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            if (low.value() > from.value()) {
                stations.add(low);
            }
            if (high.value() < b.value()) {
                stations.add(high);
            }
            from = high;
            width *= 1.1;
        }
        stations.add(b);
    }

    private static DoubleStream spread(GridAxis line, int gaps) {
        GridAxis even = line.isLog()
                ? GridAxis.logarithmic(line.name(), line.lowest(), line.highest(), gaps + 1L)
                : GridAxis.linear(line.name(), line.lowest(), line.highest(), gaps + 1L);
        return LongStream.rangeClosed(0, gaps).mapToDouble(even::value);
    }

    private static double[] ordered(DoubleStream values) {
        double[] all = values.map(value -> value + 0.0).toArray();
        return Arrays.stream(all).sorted().distinct().toArray();
    }
}
