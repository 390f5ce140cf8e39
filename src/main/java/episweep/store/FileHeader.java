package episweep.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the damage that H2 would pass over. It takes an empty file for a new database, and a file that was cut short
 * for one whose last writes were lost, which it rolls back without a word.
 */
final class FileHeader {
    private static final int BLOCK = 4096;
    private static final Pattern LAST_CHUNK = Pattern.compile(",block:(\\p{XDigit}{1,12}),");

    private FileHeader() {}

    static void check(Path database) {
        try (InputStream in = Files.newInputStream(database)) {
            // The header is written twice, in case a crash tears one copy.
            String headers = new String(in.readNBytes(2 * BLOCK), StandardCharsets.ISO_8859_1);
            Matcher lastChunk = LAST_CHUNK.matcher(headers);
            if (!headers.contains("H:") || !lastChunk.find()) {
                throw StorageException.damaged(database, "it does not start as an H2 file does", null);
            }
            long start = Long.parseLong(lastChunk.group(1), 16) * BLOCK;
            if (headers.contains(",clean:1,") && start >= Files.size(database)) {
                throw StorageException.damaged(database, "it has been cut short", null);
            }
        } catch (IOException fault) {
            throw StorageException.unreadable(database, fault);
        }
    }
}
