package episweep.epidemics.chance;

import episweep.numerics.compile.Lazy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * Computes something once for each point, however its replicates are cut into blocks. Only the points at the ends of a block
 * can reach into another, so only they are remembered. Threads may share it.
 */
final class SharedPoints<T> {
    /** More than the blocks that are ever under way at once. */
    private static final int REMEMBERED = 1024;

    private final long replicates;
    private final Function<List<Long>, List<T>> computation;
    private final Map<Long, Lazy<T>> recent = new LinkedHashMap<>();

    /** The computation takes some points' indices, and gives a result for each. */
    SharedPoints(long replicates, Function<List<Long>, List<T>> computation) {
        this.replicates = replicates;
        this.computation = computation;
    }

    /** For each of some consecutive runs, the result of its point. */
    List<T> ofRuns(long first, int count) {
        long end = first + count;
        long firstWhole = (first + replicates - 1) / replicates;
        long endOfWhole = end / replicates;
        List<T> whole = firstWhole < endOfWhole
                ? computation.apply(
                        LongStream.range(firstWhole, endOfWhole).boxed().toList())
                : List.of();
        List<T> results = new ArrayList<>(count);
        while (results.size() < count) {
            long run = first + results.size();
            long point = run / replicates;
            T result = point >= firstWhole && point < endOfWhole ? whole.get((int) (point - firstWhole)) : of(point);
            results.addAll(Collections.nCopies((int) (Math.min(end, (point + 1) * replicates) - run), result));
        }
        return results;
    }

    /** The result of one point, which is remembered. */
    T of(long point) {
        return remembered(point).get();
    }

    private synchronized Lazy<T> remembered(long point) {
        if (recent.size() > REMEMBERED) {
            recent.remove(recent.keySet().iterator().next());
        }
        return recent.computeIfAbsent(
                point,
                index -> new Lazy<>(() -> computation.apply(List.of(index)).get(0)));
    }
}
