package episweep.epidemics.diagram;

import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.Branch;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.longrun.LongRunAnalyzer;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.epidemics.longrun.late.LatePointFinder;
import episweep.epidemics.longrun.late.Undecided;
import episweep.epidemics.stability.Stability;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Where the R0 of a periodic model passes 1, along a part of a grid line. One thread uses it. */
final class PeriodicThresholds {
    /** How closely a threshold is located, as a share of its value. An R0 this close to 1, at an end of the range, is 1. */
    private static final double LOCATED = 1e-10;

    /** Golden sections narrow a bracket by 0.618 each, so these find the height of a summit to about 1e-8. */
    private static final int SECTIONS = 18;

    /** A summit between three values can pass the best of them by about its lead over the worst. This allows for more. */
    private static final double OVERSHOOT = 2;

    private final LongRunAnalyzer analyzer;
    private final LatePointFinder finder;
    private final DoubleFunction<ParameterPoint> points;
    private final double[] values;

    /** @param values ascending, from one end of the part to the other */
    PeriodicThresholds(
            LongRunAnalyzer analyzer, LatePointFinder finder, DoubleFunction<ParameterPoint> points, double[] values) {
        this.analyzer = analyzer;
        this.finder = finder;
        this.points = points;
        this.values = values;
    }

    List<SpecialPoint> points() {
        List<LongRunVerdict> verdicts =
                analyzer.analyse(Arrays.stream(values).mapToObj(points).toList());
        double[] excess =
                verdicts.stream().mapToDouble(verdict -> verdict.r0() - 1).toArray();
        List<SpecialPoint> found = new ArrayList<>();
        int last = values.length - 1;
        for (int k = 0; k <= last; k++) {
            if (Double.isNaN(excess[k])) {
                if (k == 0 || !Double.isNaN(excess[k - 1])) {
                    found.add(SpecialPoint.gap(values[k], verdicts.get(k).note()));
                }
            } else if ((k == 0 || k == last) && Math.abs(excess[k]) < LOCATED) {
                found.add(threshold(values[k]));
                excess[k] = excess[k == 0 ? 1 : k - 1];
            } else if (k > 0 && k < last) {
                seekPair(k, excess, found);
            }
            if (k > 0 && !Double.isNaN(excess[k - 1] + excess[k]) && excess[k - 1] > 0 != excess[k] > 0) {
                found.add(crossing(values[k - 1], excess[k - 1], values[k], excess[k]));
            }
        }
        return found;
    }

    /** The periodic disease-free states. A compartment that changes over a period has no value in them. */
    Optional<Branch> branch() {
        double[] critical = points().stream()
                .filter(point -> point.kind() == BifurcationKind.THRESHOLD)
                .mapToDouble(SpecialPoint::value)
                .sorted()
                .toArray();
        List<Branch.Vertex> vertices = DoubleStream.concat(Arrays.stream(values), Arrays.stream(critical))
                .sorted()
                .distinct()
                .mapToObj(value -> at(value).map(there -> {
                    Stability side = there.growth() < 0 ? Stability.STABLE : Stability.UNSTABLE;
                    Stability stability = Arrays.binarySearch(critical, value) >= 0 ? Stability.MARGINAL : side;
                    return new Branch.Vertex(value, there.r0(), stability, there.growth(), there.state());
                }))
                .flatMap(Optional::stream)
                .toList();
        return Optional.of(new Branch(true, vertices)).filter(branch -> vertices.size() > 1);
    }

    /** Where R0 comes closest to 1 at an inner value, it may pass 1 and come back between that value's neighbours. */
    private void seekPair(int k, double[] excess, List<SpecialPoint> found) {
        double side = Math.signum(excess[k]);
        double nearer = Math.min(side * excess[k - 1], side * excess[k + 1]);
        double farther = Math.max(side * excess[k - 1], side * excess[k + 1]);
        double own = side * excess[k];
        if (own < nearer && own < OVERSHOOT * (farther - own)) {
            double summit = ScalarSearch.summit(
                    value -> -side * excess(value), values[k - 1], values[k], values[k + 1], SECTIONS);
            double there = excess(summit);
            if (side * there < 0) {
                found.add(crossing(values[k - 1], excess[k - 1], summit, there));
                found.add(crossing(summit, there, values[k + 1], excess[k + 1]));
            }
        }
    }

    private SpecialPoint crossing(double low, double atLow, double high, double atHigh) {
        double width = LOCATED * Math.max(Math.abs(low), Math.abs(high));
        return threshold(ScalarSearch.crossing(this::excess, low, atLow, high, atHigh, width));
    }

    private SpecialPoint threshold(double value) {
        return at(value)
                .map(there -> new SpecialPoint(
                        BifurcationKind.THRESHOLD,
                        value,
                        there.r0(),
                        Double.NaN,
                        there.state(),
                        "the periodic disease-free state changes its stability"))
                .orElseGet(() -> SpecialPoint.gap(value, "R0 passes 1 near here, but could not be found"));
    }

    private double excess(double value) {
        return at(value).map(there -> there.r0() - 1).orElse(Double.NaN);
    }

    private Optional<LongRunAnalyzer.Threshold> at(double value) {
        try {
            return Optional.of(finder.forThreshold(points.apply(value)))
                    .filter(LatePoint::isPeriodic)
                    .map(late -> analyzer.threshold(finder, late));
        } catch (Undecided cause) {
            return Optional.empty();
        }
    }
}
