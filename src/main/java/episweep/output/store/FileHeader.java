package episweep.output.store;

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
    private static final Pattern CLOSED_AT = Pattern.compile(",clean:1,[^\\n]*version:(\\p{XDigit}{1,15})");

    private FileHeader() {}

    /** The version of its content that the file had when it was closed, or 0 if it was not closed in good order. */
    static long closedVersion(Path database) {
        try (InputStream in = Files.newInputStream(database)) {
            // The header is written twice, in case a crash tears one copy.
            String headers = new String(in.readNBytes(2 * BLOCK), StandardCharsets.ISO_8859_1);
            if (!headers.contains("H:") || !headers.contains(",blockSize:")) {
                throw StorageException.damaged(database, "it does not start as an H2 file does", null);
            }
            Matcher closed = CLOSED_AT.matcher(headers);
            return closed.find() ? Long.parseLong(closed.group(1), 16) : 0;
        } catch (IOException fault) {
            throw StorageException.unreadable(database, fault);
        }
    }
}
