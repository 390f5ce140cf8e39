package episweep.batch;

import episweep.sweep.table.Computation;
import java.time.Duration;
import java.util.Optional;

/** Where blocks are computed. */
public interface BlockSource {
    /** Starts on the items from {@code first} to {@code end - 1}, of which there is at least one. */
    Blocks open(Computation computation, long first, long end);

    /** Threads of this process. They call nothing but {@code largestBlock} and {@code compute}. */
    static BlockSource threads(int count) {
        return (computation, first, end) -> new Workers(computation, first, end, count);
    }

    /** Blocks in the order of their items, with no gaps. They are computed ahead, in bounded memory. */
    interface Blocks extends AutoCloseable {
        /** The next block, unless it takes longer than {@code wait}. What computing it threw is thrown here. */
        Optional<Block> poll(Duration wait) throws InterruptedException;

        /** Stops computing, without waiting for the blocks in hand. */
        @Override
        void close();
    }
}
