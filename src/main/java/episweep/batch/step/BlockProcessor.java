package episweep.batch.step;

import episweep.sweep.table.Range;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.springframework.batch.infrastructure.item.ItemProcessor;

/** Turns a range into its rows, which the workers have been computing since the reader started them. */
record BlockProcessor(Workers workers, RunListener listener) implements ItemProcessor<Range, Block> {
    @Override
    public Block process(Range items) throws ExecutionException {
        while (!listener.cancelled()) {
            try {
                Optional<Block> block = workers.poll(RunListener.CANCEL_CHECK);
                if (block.isPresent()) {
                    return block.filter(rows -> rows.items().equals(items))
                            .orElseThrow(
                                    () -> new IllegalStateException("the workers did not compute " + items + " next"));
                }
            } catch (InterruptedException stop) {
                Thread.currentThread().interrupt();
            }
        }
        throw new CancellationException();
    }
}
