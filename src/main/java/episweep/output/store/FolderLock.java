package episweep.output.store;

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
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    // POSIX drops a process's locks on a file when any channel to it is closed, so a second one is never opened.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path key;
    private @Nullable FileChannel channel;

    private FolderLock(Path folder) throws IOException {
        key = folder.toRealPath();
        if (!HELD.add(key)) {
            throw running(folder);
        }
    }

    static FolderLock forWriting(Path folder, Path file) throws IOException {
        FolderLock lock = new FolderLock(folder);
        try {
            FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
            lock.channel = channel;
            if (channel.tryLock(WRITER_BYTE, 1, false) == null) {
                throw running(folder);
            }
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (channel.tryLock(CONTENT_BYTE, 1, false) == null) {
                if (System.nanoTime() - deadline > 0) {
                    throw new StorageException.Busy(
                            folder, "the folder is in use by a query or a merge", "try again when it has ended");
                }
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
            return lock;
        } catch (IOException | RuntimeException fault) {
            lock.close();
            throw fault;
        }
    }

    static FolderLock forReading(Path folder, Path file) throws IOException {
        FolderLock lock = new FolderLock(folder);
        try {
            if (Files.isReadable(file)) {
                FileChannel channel = FileChannel.open(file, READ);
                lock.channel = channel;
                if (channel.tryLock(CONTENT_BYTE, 1, true) == null) {
                    throw running(folder);
                }
            }
            return lock;
        } catch (IOException | RuntimeException fault) {
            lock.close();
            throw fault;
        }
    }

    private static StorageException running(Path folder) {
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
            HELD.remove(key);
        }
    }
}
