package episweep.batch;

import episweep.output.store.Progress;
import episweep.output.store.Shard;
import episweep.output.store.StageWriter;
import episweep.sweep.table.Computation;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.infrastructure.item.Chunk;
import org.springframework.batch.infrastructure.item.ItemReader;
import org.springframework.batch.infrastructure.item.ItemWriter;

/** The reader and the writer of a stage of tables. An item of the chunk is a block that workers have computed. */
final class TableStep implements ItemReader<Block>, ItemWriter<Block>, AutoCloseable {
    private static final Duration CANCEL_CHECK = Duration.ofMillis(100);
    private static final double POST_SECONDS = 0.5;
    private static final int MOST_MESSAGES = 100;

    private final Session session;
    private final String name;
    private final BlockSource source;
    private final Set<String> told = ConcurrentHashMap.newKeySet();
    private final Set<String> saved = ConcurrentHashMap.newKeySet();
    private final Computation computation;
    private final StageWriter writer;
    private final long first;
    private final long size;
    private final long resumedAt;
    private final Pace pace = new Pace();
    private final long startNanos = System.nanoTime();
    private BlockSource.@Nullable Blocks blocks;
    private long read;
    private double nextPost;

    TableStep(Session session, Stage.Tables stage, Shard shard, BlockSource source) {
        this.session = session;
        this.source = source;
        name = stage.name();
        computation = stage.build().apply(new StageInputs(session.plan(), session.sweep(), this::tell));
        first = shard.first(computation.size());
        size = shard.size(computation.size());
        writer = new StageWriter(session.sweep(), session.folder(), computation.tables(), session::cancelled);
        resumedAt = writer.done();
        read = resumedAt;
    }

    private void tell(String message) {
        if (told.size() < MOST_MESSAGES) {
            told.add(message);
        }
    }

    @Override
    public @Nullable Block read() {
        if (read == size) {
            return null;
        }
        if (blocks == null) {
            blocks = source.open(computation, first + read, first + size);
            report();
        }
        Block block = await(blocks);
        if (block.first() != first + read) {
            throw new IllegalStateException("expected item " + (first + read) + " and was given " + block.first());
        }
        if (read == resumedAt) {
            checkRoom(block);
        }
        read += block.count();
        return block;
    }

    private Block await(BlockSource.Blocks from) {
        while (!session.cancelled()) {
            try {
                Optional<Block> block = from.poll(CANCEL_CHECK);
                if (block.isPresent()) {
                    return block.get();
                }
            } catch (InterruptedException stop) {
                Thread.currentThread().interrupt();
            }
        }
        throw new CancellationException();
    }

    private void checkRoom(Block sample) {
        double needed = (double) sample.diskBytes() / sample.count() * (double) (size - read);
        double room = (double) session.folder().room();
        if (needed > room) {
            session.listener()
                    .warning(String.format(
                            Locale.ROOT,
                            "%s needs about %s more, and the disk has %s free; if it fills, make room and run again",
                            session.folder().path(),
                            inUnits(needed),
                            inUnits(room)));
        }
    }

    private static String inUnits(double bytes) {
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%,.1f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
    }

    @Override
    public void write(Chunk<? extends Block> chunk) {
        List<? extends Block> items = chunk.getItems();
        writer.write(
                items.stream().map(Block::tables).toList(),
                items.stream().mapToLong(Block::count).sum());
        saveMessages();
    }

    /** Called when a chunk's transaction has committed. */
    void report() {
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        Progress progress = new Progress(name, writer.done(), size, pace.at(seconds, writer.done() - resumedAt));
        if (seconds >= nextPost) {
            progress.post(session.folder());
            nextPost = seconds + POST_SECONDS;
        }
        session.listener().progress(progress);
    }

    private void saveMessages() {
        told.stream().filter(saved::add).forEach(session.sweep()::addMessage);
    }

    void export() {
        saveMessages();
        writer.export();
    }

    @Override
    public void close() {
        if (blocks != null) {
            blocks.close();
        }
        writer.close();
    }
}
