package episweep.output.report;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Some positions on each axis of a design, crossed. Its points are real runs in their order, and never averages. */
final class ThinnedDesign {
    /** More than a figure has pixels. */
    private static final int MOST_ON_A_LINE = 2000;

    private static final int MOST_DOTS = 5000;
    private static final int BYTES_FOR_AN_AXIS = 300_000;
    private static final int BYTES_FOR_A_POSITION = 8;
    private static final int BYTES_FOR_A_VALUE = 22;

    /** For each axis, the positions that are kept, ascending. */
    final long[][] positions;

    private final Design design;

    private ThinnedDesign(Design design, long[][] positions) {
        this.design = design;
        this.positions = positions;
    }

    static ThinnedDesign of(Design design, int mostRuns) {
        long[][] drawable = design.axes().stream().map(ThinnedDesign::drawable).toArray(long[][]::new);
        return new ThinnedDesign(design, drawable).thinned(mostRuns);
    }

    /** As many positions of one axis as a figure can show and the file can hold. */
    private static long[] drawable(Design.Axis axis) {
        int probes = (int) Math.min(axis.size(), MOST_DOTS);
        long labelBytes = Arrays.stream(evenly(axis.size(), axis.labels().isEmpty() ? 0 : probes))
                .map(row -> Json.array(axis.labelsAt(row), label -> Json.of(Prose.shortened(label)))
                        .size())
                .sum();
        long bytes =
                BYTES_FOR_A_POSITION + (long) BYTES_FOR_A_VALUE * axis.names().size() + labelBytes / probes;
        long most =
                axis instanceof GridAxis ? MOST_ON_A_LINE : Math.max(1, Math.min(MOST_DOTS, BYTES_FOR_AN_AXIS / bytes));
        int count = (int) Math.min(axis.size(), most);
        if (count < axis.size() && axis instanceof Sample sample && sample.method() == Sample.Method.SALTELLI) {
            // Only the first and last run of a point are draws of their own. The others would be drawn on top of them.
            long width = sample.varied().size() + 2L;
            return LongStream.range(0, Math.min(count, 2 * sample.points()))
                    .map(k -> k / 2 * width + k % 2 * (width - 1))
                    .toArray();
        }
        return choose(axis, axis.size(), count);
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

    /** A part of these runs. The longest axes give way first, so a short list keeps all its values. */
    ThinnedDesign thinned(int mostRuns) {
        int[] counts = Arrays.stream(positions).mapToInt(kept -> kept.length).toArray();
        while (Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b) > Math.max(1, mostRuns)) {
            int longest = 0;
            for (int a = 1; a < counts.length; a++) {
                longest = counts[a] > counts[longest] ? a : longest;
            }
            counts[longest]--;
        }
        long[][] fewer = new long[counts.length][];
        for (int a = 0; a < counts.length; a++) {
            long[] kept = positions[a];
            long[] chosen = choose(design.axes().get(a), kept.length, counts[a]);
            fewer[a] = Arrays.stream(chosen).map(k -> kept[(int) k]).toArray();
        }
        return new ThinnedDesign(design, fewer);
    }

    /** The kept runs' rows of the results, ascending. */
    long[] rows() {
        LongStream rows = LongStream.of(0);
        for (int a = 0; a < positions.length; a++) {
            long size = design.axes().get(a).size();
            long[] kept = positions[a];
            rows = rows.flatMap(row -> Arrays.stream(kept).map(position -> row * size + position));
        }
        return rows.toArray();
    }
}
