package episweep.batch.step;

import episweep.output.store.StageWriter;
import java.util.List;
import org.springframework.batch.infrastructure.item.Chunk;
import org.springframework.batch.infrastructure.item.ItemWriter;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Stores a chunk's rows, checkpoint and messages in the chunk's transaction, and reports them once it has committed. */
record BlockWriter(StageWriter tables, StageMessages messages, StageProgress progress) implements ItemWriter<Block> {
    @Override
    public void write(Chunk<? extends Block> chunk) {
        List<? extends Block> blocks = chunk.getItems();
        progress.checkDiskOnce(blocks.get(0));
        tables.write(
                blocks.stream().map(Block::tables).toList(),
                blocks.stream().mapToLong(block -> block.items().size()).sum());
        messages.save();
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                progress.report(tables.done());
            }
        });
    }
}
