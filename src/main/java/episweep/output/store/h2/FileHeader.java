package episweep.output.store.h2;

import episweep.output.store.folder.StorageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of an H2 file, which shows the damage that H2 would pass over. H2 takes an empty file for a new database,
 * and a file that was cut short for one whose last writes were lost, which it rolls back without a word.
 *
 * @param closedVersion the version of its content when the file was closed, or 0 if it was not closed in good order
 */
record FileHeader(long closedVersion) {
    private static final int BLOCK_BYTES = 4096;
    private static final Pattern CLOSED =
            Pattern.compile("block:(\\p{XDigit}{1,12}),[^\\n]*,clean:1,[^\\n]*version:(\\p{XDigit}{1,15})");

    /** Refuses a file that is not H2's, or that ends before the block which its header points to. */
    static FileHeader of(Path database) {
        try (InputStream in = Files.newInputStream(database)) {
            // The header is written twice, in case a crash tears one copy.
            String headers = new String(in.readNBytes(2 * BLOCK_BYTES), StandardCharsets.ISO_8859_1);
            if (!headers.contains("H:") || !headers.contains(",blockSize:")) {
                throw StorageException.damaged(database, "it does not start as an H2 file does", null);
            }
            Matcher closed = CLOSED.matcher(headers);
            if (!closed.find()) {
                return new FileHeader(0);
            } else if (Long.parseLong(closed.group(1), 16) >= Files.size(database) / BLOCK_BYTES) {
                throw cutOff(database);
            }
            return new FileHeader(Long.parseLong(closed.group(2), 16));
        } catch (IOException fault) {
            throw StorageException.unreadable(database, fault);
        }
    }

    static StorageException cutOff(Path database) {
        return StorageException.damaged(database, "its end is cut off or overwritten", null);
    }
}
