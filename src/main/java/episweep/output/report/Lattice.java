package episweep.output.report;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Some positions on each axis of a design, crossed. Its cells are real runs in their order, and never averages. */
final class Lattice {
    /** More than a figure has pixels. */
    private static final int MOST_ON_A_LINE = 2000;

    private static final int MOST_DOTS = 5000;
    private static final int BYTES_FOR_AN_AXIS = 300_000;
    private static final int BYTES_FOR_A_VALUE = 22;

    private final Design design;
    private final long[][] positions;

    private Lattice(Design design, long[][] positions) {
        this.design = design;
        this.positions = positions;
    }

    static Lattice of(Design design, int mostCells) {
        return new Lattice(design, design.axes().stream().map(Lattice::drawable).toArray(long[][]::new))
                .thinned(mostCells);
    }

    private static long[] drawable(Design.Axis axis) {
        long bytes = 8 + (long) BYTES_FOR_A_VALUE * axis.names().size() + labelBytes(axis);
        long most =
                axis instanceof GridAxis ? MOST_ON_A_LINE : Math.max(1, Math.min(MOST_DOTS, BYTES_FOR_AN_AXIS / bytes));
        int count = (int) Math.min(axis.size(), most);
        if (count < axis.size() && axis instanceof Sample sample && sample.method() == Sample.Method.SALTELLI) {
            // The first and the last run of each point are draws of their own; the others would be drawn on top of
            // them.
            long width = sample.varied().size() + 2L;
            return LongStream.range(0, Math.min(count, 2 * sample.points()))
                    .map(k -> k / 2 * width + k % 2 * (width - 1))
                    .toArray();
        }
        return choose(axis, axis.size(), count);
    }

    private static long labelBytes(Design.Axis axis) {
        if (axis.labels().isEmpty()) {
            return 0;
        }
        int probes = (int) Math.min(axis.size(), MOST_DOTS);
        return Arrays.stream(evenly(axis.size(), probes))
                        .map(row -> Json.texts(axis.labelsAt(row).stream()
                                        .map(Words::cut)
                                        .toList())
                                .size())
                        .sum()
                / probes;
    }

    /** A sample's first draws are a sample too, whereas every fourth point of a Sobol sequence fills only a corner. */
    private static long[] choose(Design.Axis axis, long size, int count) {
        return axis instanceof Sample ? LongStream.range(0, count).toArray() : evenly(size, count);
    }

    /** {@code count} of the indices below {@code size}: both ends and even steps between them, or else the middle. */
    static long[] evenly(long size, int count) {
        return LongStream.range(0, count)
                .map(k -> count == 1 ? (size - 1) / 2 : Math.round((double) k * (double) (size - 1) / (count - 1)))
                .toArray();
    }

    /** A part of this lattice. The longest axes give way first, so a short list keeps all its values. */
    Lattice thinned(int mostCells) {
        int[] counts = Arrays.stream(positions).mapToInt(kept -> kept.length).toArray();
        while (Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b) > Math.max(1, mostCells)) {
            int longest = 0;
            for (int a = 1; a < counts.length; a++) {
                longest = counts[a] > counts[longest] ? a : longest;
            }
            counts[longest]--;
        }
        long[][] fewer = new long[counts.length][];
        Arrays.setAll(
                fewer,
                a -> Arrays.stream(choose(design.axes().get(a), positions[a].length, counts[a]))
                        .map(k -> positions[a][(int) k])
                        .toArray());
        return new Lattice(design, fewer);
    }

    int size() {
        return Arrays.stream(positions).mapToInt(kept -> kept.length).reduce(1, Math::multiplyExact);
    }

    boolean isWhole() {
        return size() == design.size();
    }

    /** For each cell, its row of the results. They ascend. */
    long[] rows() {
        long[] rows = {0};
        for (int a = 0; a < positions.length; a++) {
            long size = design.axes().get(a).size();
            long[] kept = positions[a];
            long[] longer = new long[rows.length * kept.length];
            for (int cell = 0; cell < longer.length; cell++) {
                longer[cell] = rows[cell / kept.length] * size + kept[cell % kept.length];
            }
            rows = longer;
        }
        return rows;
    }

    /** For each axis, where this lattice's positions are among those of one that it was thinned from. */
    Json within(Lattice finer) {
        return Json.array(
                positions.length,
                a -> Json.array(
                        positions[a].length, k -> Json.of(Arrays.binarySearch(finer.positions[a], positions[a][k]))));
    }

    /** Each axis with its values and labels at the kept positions. */
    Json axes(Captions captions) {
        return Json.array(positions.length, a -> axis(design.axes().get(a), positions[a], captions));
    }

    private static Json axis(Design.Axis axis, long[] kept, Captions captions) {
        List<String> names = axis.names();
        double[][] values = new double[kept.length][names.size()];
        IntStream.range(0, kept.length).forEach(k -> axis.values(kept[k], values[k], 0));
        return Json.object()
                .put("kind", kind(axis))
                .put("size", (double) axis.size())
                .put("positions", Json.array(kept.length, k -> Json.of((double) kept[k])))
                .put(
                        "parameters",
                        Json.array(
                                names.size(),
                                p -> Json.object()
                                        .put("name", names.get(p))
                                        .put("title", captions.ofVaried(names.get(p)))
                                        .put("log", Json.of(isLog(axis, p)))
                                        .put("values", Json.array(kept.length, k -> Json.of(values[k][p])))
                                        .end()))
                .put(
                        "labels",
                        Json.array(
                                axis.labels().size(),
                                c -> Json.object()
                                        .put("name", Words.cut(axis.labels().get(c)))
                                        .put(
                                                "texts",
                                                Json.array(
                                                        kept.length,
                                                        k -> Json.of(Words.cut(axis.labelsAt(kept[k])
                                                                .get(c)))))
                                        .end()))
                .end();
    }

    private static String kind(Design.Axis axis) {
        if (axis instanceof GridAxis line) {
            return line.isRange() ? "range" : "list";
        }
        return axis instanceof Sample ? "sample" : "table";
    }

    private static boolean isLog(Design.Axis axis, int parameter) {
        if (axis instanceof Sample sample) {
            return sample.varied().get(parameter).distribution().family().key().equals("loguniform");
        }
        return axis instanceof GridAxis line && line.isLog();
    }
}
