package episweep.output.store.folder;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderLockTest {
    /** A closed channel fails as one on Lustre without flock does: with an IOException, where a held lock gives null. */
    @Test
    void aLockThatTheSystemRefusesIsBlamedOnTheFileSystem(@TempDir Path folder) throws IOException {
        FileChannel channel = FileChannel.open(Files.createFile(folder.resolve("lock")));
        channel.close();
        assertThatThrownBy(() -> FolderLock.tryLock(folder, channel, 0, true))
                .isExactlyInstanceOf(StorageException.class)
                .hasMessageContainingAll("does not lock files", "flock");
    }
}
