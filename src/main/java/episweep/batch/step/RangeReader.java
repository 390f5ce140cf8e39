package episweep.batch.step;

import episweep.sweep.table.Range;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.infrastructure.item.ItemReader;

/** Reads the range of each block in turn. It keeps the workers supplied with the blocks that will be read next. */
final class RangeReader implements ItemReader<Range> {
    private final Workers workers;
    private final Queue<Range> started = new ArrayDeque<>();
    private Range waiting;

    RangeReader(Range items, Workers workers) {
        this.workers = workers;
        waiting = items;
    }

    @Override
    public @Nullable Range read() {
        for (Range block : workers.start(waiting)) {
            started.add(block);
            waiting = waiting.skip(block.size());
        }
        if (started.isEmpty() && !waiting.isEmpty()) {
            // Spring would take null for the end of the items.
            throw new IllegalStateException("the workers have no room for a whole chunk");
        }
        return started.poll();
    }
}
