package episweep.output.report;

import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.diagram.LineAnalyzer;
import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.output.text.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The curves on which bifurcations lie in the plane of the continued parameter and a second range, for each slice through
 * the design's other axes. They join the special points of neighbouring grid lines. Where there are few slices, further
 * lines are searched wherever a curve turns, ends or runs steeply.
 */
final class BoundaryCurves {
    private static final int MOST_LINES = 20_000;
    private static final int MOST_BYTES = 200_000;

    /** The lines that are added to a whole figure, and the most slices and compartments for which any are. */
    private static final int MOST_ADDED = 400;

    private static final int MOST_REFINED_SLICES = 5;
    private static final int MOST_REFINED_COMPARTMENTS = 30;

    /** Lines are added until they are this share of the range apart, and down to the next share where a curve needs it. */
    private static final double WIDEST_GAP = 1 / 40.0;

    private static final double NARROWEST_GAP = 1 / 4000.0;

    /** A segment should span at most this share of the range, and one that spans the next share joins different curves. */
    private static final double SMOOTH = 0.03;

    private static final double APART = 0.4;

    /** A threshold whose R0 is this close to 1 is the line R0 = 1. */
    private static final double AT_ONE = 1e-6;

    /** A kind of curve, with its name in the legend. */
    private enum Boundary {
        R0("R₀ = 1", false),
        THRESHOLD("other threshold", false),
        FOLD("fold", false),
        HOPF("Hopf", false),
        DOUBLING("period doubling", true),
        FOLD_OF_CYCLES("fold of cycles", true),
        OF_CYCLES("other change of cycles", true);

        final String title;
        final boolean ofCycles;

        Boundary(String title, boolean ofCycles) {
            this.title = title;
            this.ofCycles = ofCycles;
        }

        static Optional<Boundary> of(SpecialPoint point) {
            return Optional.ofNullable(
                    switch (point.kind()) {
                        case FOLD -> FOLD;
                        case HOPF -> HOPF;
                        case PERIOD_DOUBLING -> DOUBLING;
                        case FOLD_OF_CYCLES -> FOLD_OF_CYCLES;
                        case UNRESOLVED -> null;
                        default ->
                            point.frequency() > 0 ? OF_CYCLES : Math.abs(point.r0() - 1) < AT_ONE ? R0 : THRESHOLD;
                    });
        }

        /** Its values on a line, ascending. */
        double[] among(List<SpecialPoint> points) {
            return points.stream()
                    .filter(point -> of(point).equals(Optional.of(this)))
                    .mapToDouble(SpecialPoint::value)
                    .toArray();
        }
    }

    private record Vertex(double along, double across) {}

    private final LineAnalyzer analyzer;
    private final Design lines;
    private final GridAxis across;
    private final StoredPoints stored;

    private BoundaryCurves(LineAnalyzer analyzer, Design lines, GridAxis across, StoredPoints stored) {
        this.analyzer = analyzer;
        this.lines = lines;
        this.across = across;
        this.stored = stored;
    }

    /**
     * Empty unless there are two ranges, and a curve besides R0 = 1, which the map can draw from the runs.
     *
     * @param lines the design with the continued parameter held at NaN
     */
    static Optional<Json> of(LineAnalyzer analyzer, Design lines, StoredPoints stored, int compartments) {
        boolean more = stored.byLine.values().stream()
                .flatMap(List::stream)
                .anyMatch(point ->
                        Boundary.of(point).filter(kind -> kind != Boundary.R0).isPresent());
        return lines.axes().stream()
                .flatMap(axis -> axis instanceof GridAxis grid && grid.isRange() && grid.size() > 1
                        ? Stream.of(grid)
                        : Stream.empty())
                .reduce((best, other) -> other.size() > best.size() ? other : best)
                .filter(unused -> more && stored.whole && analyzer.axis.isRange() && lines.size() <= MOST_LINES)
                .map(across -> new BoundaryCurves(analyzer, lines, across, stored).json(compartments))
                .filter(json -> json.size() <= MOST_BYTES);
    }

    private Json json(int compartments) {
        Map<List<Long>, List<Design.Point>> slices = new LinkedHashMap<>();
        for (long index = 0; index < lines.size(); index++) {
            List<Long> positions = new ArrayList<>();
            for (int a = 0; a < lines.axes().size(); a++) {
                positions.add(lines.axes().get(a).equals(across) ? 0 : lines.position(index, a));
            }
            slices.computeIfAbsent(positions, key -> new ArrayList<>()).add(lines.point(index));
        }
        boolean refined = slices.size() <= MOST_REFINED_SLICES && compartments <= MOST_REFINED_COMPARTMENTS;
        return Json.object()
                .put("across", across.name())
                .put(
                        "slices",
                        slices.entrySet(),
                        slice -> Json.object()
                                .put("positions", slice.getKey(), position -> Json.of((long) position))
                                .put(
                                        "curves",
                                        curves(slice.getValue(), refined ? MOST_ADDED / slices.size() : 0),
                                        curve -> curve));
    }

    private List<Json> curves(List<Design.Point> slice, int added) {
        int place = lines.names().indexOf(across.name());
        NavigableMap<Double, List<SpecialPoint>> grid = new TreeMap<>();
        slice.forEach(line ->
                grid.put(line.values()[place], stored.byLine.getOrDefault(StoredPoints.LineKey.of(line), List.of())));
        NavigableMap<Double, List<SpecialPoint>> fine =
                refined(grid, slice.get(0).values().clone(), place, added);
        List<Json> curves = new ArrayList<>();
        for (Boundary boundary : Boundary.values()) {
            for (List<Vertex> curve : joined(boundary, boundary.ofCycles ? grid : fine)) {
                if (curve.size() > 1 || boundary != Boundary.R0) {
                    curves.add(Json.object()
                            .put("name", boundary.title)
                            .put("along", Json.packed(curve.size(), k -> curve.get(k).along))
                            .put("across", Json.packed(curve.size(), k -> curve.get(k).across)));
                }
            }
        }
        return curves;
    }

    /** Halves the gaps that need it in rounds, so that the widest come first. */
    private NavigableMap<Double, List<SpecialPoint>> refined(
            NavigableMap<Double, List<SpecialPoint>> grid, double[] values, int place, int added) {
        NavigableMap<Double, List<SpecialPoint>> fine = new TreeMap<>(grid);
        Function<double[], List<SpecialPoint>> finder = analyzer.equilibriumPointFinder();
        for (int before = 0; before < fine.size() && added > 0; ) {
            before = fine.size();
            List<Map.Entry<Double, List<SpecialPoint>>> known = List.copyOf(new TreeMap<>(fine).entrySet());
            for (int k = 1; k < known.size() && fine.size() < grid.size() + added; k++) {
                double low = known.get(k - 1).getKey();
                double high = known.get(k).getKey();
                double gap = share(across, low, high);
                if (gap > WIDEST_GAP
                        || (gap > NARROWEST_GAP
                                && !isSmooth(
                                        known.get(k - 1).getValue(),
                                        known.get(k).getValue()))) {
                    values[place] = across.isLog() ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
                    fine.put(values[place], finder.apply(values));
                }
            }
        }
        return fine;
    }

    private boolean isSmooth(List<SpecialPoint> one, List<SpecialPoint> other) {
        return Arrays.stream(Boundary.values())
                .filter(boundary -> !boundary.ofCycles)
                .allMatch(boundary -> {
                    double[] a = boundary.among(one);
                    double[] b = boundary.among(other);
                    return a.length == b.length
                            && IntStream.range(0, a.length).allMatch(k -> share(analyzer.axis, a[k], b[k]) < SMOOTH);
                });
    }

    /** Points keep their order from line to line. Two neighbours that appear or vanish together are where a curve turns. */
    private List<List<Vertex>> joined(Boundary boundary, NavigableMap<Double, List<SpecialPoint>> grid) {
        List<List<Vertex>> curves = new ArrayList<>();
        List<List<Vertex>> open = List.of();
        for (Map.Entry<Double, List<SpecialPoint>> line : grid.entrySet()) {
            List<Vertex> before =
                    open.stream().map(curve -> curve.get(curve.size() - 1)).toList();
            List<Vertex> now = Arrays.stream(boundary.among(line.getValue()))
                    .mapToObj(value -> new Vertex(value, line.getKey()))
                    .toList();
            int[] partners = partners(before, now);
            List<List<Vertex>> next = new ArrayList<>();
            for (int k = 0; k < now.size(); k++) {
                next.add(partners[k] < 0 ? new ArrayList<>() : open.get(partners[k]));
                next.get(k).add(now.get(k));
                if (partners[k] < 0) {
                    curves.add(next.get(k));
                }
            }
            if (!line.getKey().equals(grid.firstKey())) {
                addTurns(now, k -> partners[k] < 0, curves);
                addTurns(before, k -> Arrays.stream(partners).noneMatch(partner -> partner == k), curves);
            }
            open = next;
        }
        return curves;
    }

    /** For each new point, the old one that it continues, or −1. The longer list loses its most distant points. */
    private int[] partners(List<Vertex> before, List<Vertex> now) {
        List<Integer> old =
                new ArrayList<>(IntStream.range(0, before.size()).boxed().toList());
        List<Integer> fresh =
                new ArrayList<>(IntStream.range(0, now.size()).boxed().toList());
        while (old.size() != fresh.size()) {
            boolean fewer = old.size() > fresh.size();
            List<Vertex> own = fewer ? before : now;
            List<Vertex> others = fewer ? now : before;
            List<Integer> longer = fewer ? old : fresh;
            longer.remove(Collections.max(
                    longer,
                    Comparator.comparingDouble(k -> others.stream()
                            .mapToDouble(other -> distance(own.get(k), other))
                            .min()
                            .orElse(0))));
        }
        int[] partners = new int[now.size()];
        Arrays.fill(partners, -1);
        for (int k = 0; k < old.size(); k++) {
            partners[fresh.get(k)] = distance(before.get(old.get(k)), now.get(fresh.get(k))) < APART ? old.get(k) : -1;
        }
        return partners;
    }

    private void addTurns(List<Vertex> line, IntPredicate isAlone, List<List<Vertex>> curves) {
        for (int k = 1; k < line.size(); k++) {
            if (isAlone.test(k - 1) && isAlone.test(k) && distance(line.get(k - 1), line.get(k)) < APART) {
                curves.add(List.of(line.get(k - 1), line.get(k++)));
            }
        }
    }

    private double distance(Vertex a, Vertex b) {
        return share(analyzer.axis, a.along, b.along);
    }

    /** How much of an axis, as it is drawn, lies between two values. */
    private static double share(GridAxis axis, double a, double b) {
        return Math.abs(
                axis.isLog()
                        ? StrictMath.log(b / a) / StrictMath.log(axis.highest() / axis.lowest())
                        : (b - a) / (axis.highest() - axis.lowest()));
    }
}
