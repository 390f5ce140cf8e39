package episweep.sweep.table;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** The items of a computation from {@code first} to {@code end - 1}, counted from 0. */
public record Range(long first, long end) implements Serializable {
    public long size() {
        return end - first;
    }

    public boolean isEmpty() {
        return first >= end;
    }

    /** The first {@code count} items, or all if there are fewer. */
    public Range take(long count) {
        return new Range(first, Math.min(end, first + count));
    }

    /** What is left after the first {@code count} items. */
    public Range skip(long count) {
        return new Range(Math.min(end, first + count), end);
    }

    /** Consecutive ranges of {@code length} items, of which the last may be shorter. */
    public List<Range> cut(long length) {
        return Stream.iterate(this, rest -> !rest.isEmpty(), rest -> rest.skip(length))
                .map(rest -> rest.take(length))
                .toList();
    }
}
