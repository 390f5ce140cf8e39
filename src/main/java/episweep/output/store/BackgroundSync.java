package episweep.output.store;

import episweep.output.store.folder.StorageException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Forces what has been written to the disk about once a second, on a thread of its own. That bounds what a power cut
 * loses, and leaves little for the end, when the processors would stand idle while the disk caught up.
 */
final class BackgroundSync implements AutoCloseable {
    private static final long PAUSE_NANOS = Duration.ofSeconds(1).toNanos();

    private final Runnable force;
    private CompletableFuture<?> pending = CompletableFuture.completedFuture(true);
    private long lastStart = System.nanoTime();

    BackgroundSync(Runnable force) {
        this.force = force;
    }

    /** If the last one failed, that is thrown here. */
    void startIfDue() {
        if (pending.isDone() && System.nanoTime() - lastStart >= PAUSE_NANOS) {
            await();
            lastStart = System.nanoTime();
            pending = CompletableFuture.runAsync(force, task -> new Thread(task, "episweep-flush").start());
        }
    }

    /** The system reports a failed flush only once, so one that failed in the background must not be passed over. */
    void await() {
        try {
            pending.join();
        } catch (CompletionException fault) {
            throw fault.getCause() instanceof StorageException storage ? storage : fault;
        }
    }

    @Override
    public void close() {
        pending.handle((result, fault) -> true).join();
    }
}
