package episweep.output.store.h2;

import episweep.output.store.folder.StorageException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/**
 * Gives a database's unused space back to the disk. H2 copies the live rows to a new file beside the old one, and then
 * renames it, so a kill leaves either file whole. H2 deletes an unfinished copy when it next opens the database.
 */
public final class Compaction {
    private static final String COPY_SUFFIX = ".tempFile";

    private Compaction() {}

    /** Compacts and closes the database. The new file gets the permissions of the old. */
    public static void compactAndClose(Database database) {
        Path file = Database.followed(database.file());
        Path copy = file.resolveSibling(file.getFileName() + COPY_SUFFIX);
        StorageException.writing(file, () -> {
            PosixFileAttributeView attributes = Files.getFileAttributeView(file, PosixFileAttributeView.class);
            PosixFileAttributes old = attributes == null ? null : attributes.readAttributes();
            boolean unfinished;
            try (database) {
                database.execute("SHUTDOWN COMPACT");
            } finally {
                unfinished = Files.deleteIfExists(copy);
            }
            // H2 does not report a copy that failed.
            if (unfinished) {
                throw new IOException("there is no room for a copy of the sweeps that are kept");
            } else if (attributes != null && old != null) {
                restore(attributes, old);
            }
        });
    }

    private static void restore(PosixFileAttributeView file, PosixFileAttributes old) throws IOException {
        try {
            file.setPermissions(old.permissions());
            file.setGroup(old.group());
            file.setOwner(old.owner());
        } catch (FileSystemException notAllowed) {
            // Only root may give a file away, and some file systems have no permissions to set.
            return;
        }
    }
}
