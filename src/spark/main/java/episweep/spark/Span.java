package episweep.spark;

import java.io.Serializable;
import java.util.List;
import java.util.stream.LongStream;

/** The runs from {@code first} to {@code end - 1}, counted from 0. */
record Span(long first, long end) implements Serializable {
    long size() {
        return end - first;
    }

    /** Consecutive spans of {@code length}, of which the last may be shorter. */
    List<Span> cut(long length) {
        return LongStream.iterate(first, start -> start < end, start -> start + length)
                .mapToObj(start -> new Span(start, Math.min(end, start + length)))
                .toList();
    }
}
