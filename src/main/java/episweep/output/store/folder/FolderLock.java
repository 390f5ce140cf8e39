package episweep.output.store.folder;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One writer or many readers for a folder. The system drops the lock when its process dies, so none is ever stale.
 *
 * <p>Writers compete for one byte of the lock file, and so turn each other away at once. They share another with the
 * readers, and wait for it: a passing {@code status} must not make a scheduled run fail.
 */
final class FolderLock implements Closeable {
    private static final int WRITER_BYTE = 0;
    private static final int CONTENT_BYTE = 1;
    private static final Duration WAIT_FOR_READERS = Duration.ofSeconds(10);
    private static final Duration RETRY_INTERVAL = Duration.ofMillis(50);

    // POSIX drops a process's locks on a file when any channel to it is closed, so a second one is never opened.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final Path realPath;
    private @Nullable FileChannel channel;

    FolderLock(Path folder, Path file, boolean forWriting) throws IOException {
        this.folder = folder;
        realPath = folder.toRealPath();
        if (!HELD.add(realPath)) {
            throw running();
        }
        try {
            if (forWriting) {
                channel = FileChannel.open(file, CREATE, READ, WRITE);
                excludeAll(channel);
            } else if (Files.isReadable(file)) {
                channel = FileChannel.open(file, READ);
                if (!tryLock(folder, channel, CONTENT_BYTE, true)) {
                    throw running();
                }
            }
        } catch (IOException | RuntimeException fault) {
            close();
            throw fault;
        }
    }

    /** Whether the byte was free. An exception means that nothing can be locked here. */
    static boolean tryLock(Path folder, FileChannel file, int position, boolean shared) {
        try {
            return file.tryLock(position, 1, shared) != null;
        } catch (IOException fault) {
            throw StorageException.withoutLocks(folder, fault);
        }
    }

    private void excludeAll(FileChannel file) {
        if (!tryLock(folder, file, WRITER_BYTE, false)) {
            throw running();
        }
        long deadline = System.nanoTime() + WAIT_FOR_READERS.toNanos();
        while (!tryLock(folder, file, CONTENT_BYTE, false)) {
            if (System.nanoTime() - deadline > 0) {
                throw new StorageException.Busy(
                        folder, "the folder is in use by a query or a merge", "try again when it has ended");
            }
            LockSupport.parkNanos(RETRY_INTERVAL.toNanos());
        }
    }

    private StorageException running() {
        return new StorageException.Busy(
                folder, "the folder is in use by another run", "\"episweep status\" shows how far it is");
    }

    @Override
    public void close() throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(realPath);
        }
    }
}
