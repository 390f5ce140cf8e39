package episweep.output.store.folder;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fault of an output folder or its disk. The message is complete, and is shown without a stack trace. */
public sealed class StorageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StorageException(Path where, String cause, String hint, @Nullable Throwable source) {
        super(where + ": " + cause + "\n  " + hint, source);
    }

    /** Another process, or another thread of this one, is using the folder. */
    public static final class Busy extends StorageException {
        private static final long serialVersionUID = 1L;

        public Busy(Path where, String cause, String hint) {
            super(where, cause, hint, null);
        }
    }

    /** The database is not as episweep left it. */
    public static final class Damaged extends StorageException {
        private static final long serialVersionUID = 1L;

        private final String sign;

        private Damaged(Path database, String sign, @Nullable Throwable source) {
            super(
                    database,
                    "the database is damaged: " + sign,
                    "restore it from a copy, or move it out of the folder to start again",
                    source);
            this.sign = sign;
        }

        /** What shows the damage. */
        public String sign() {
            return sign;
        }
    }

    /** Some work on files. */
    public interface FileAction {
        void run() throws IOException;
    }

    /** Does the work, and explains its failure as one to write at this place. */
    public static void writing(Path where, FileAction action) {
        try {
            action.run();
        } catch (IOException fault) {
            throw unwritable(where, fault);
        }
    }

    public static StorageException unwritable(Path where, IOException source) {
        return new StorageException(
                where,
                "cannot write here: " + reason(source),
                "make room or mend the permissions, then run the same command again: it resumes",
                source);
    }

    public static StorageException unreadable(Path where, IOException source) {
        return new StorageException(where, "cannot be read: " + reason(source), "check its permissions", source);
    }

    public static StorageException damaged(Path database, String sign, @Nullable Throwable source) {
        return new Damaged(database, sign, source);
    }

    /** The system refused to lock a file, as opposed to finding it locked. */
    public static StorageException withoutLocks(Path where, IOException source) {
        return new StorageException(
                where,
                "this file system does not lock files (" + reason(source)
                        + "), and locks keep two runs from spoiling a folder",
                "use a local disk, or mount it with locks: flock for Lustre, a running lock service for NFS",
                source);
    }

    private static String reason(IOException fault) {
        if (fault instanceof AccessDeniedException) {
            return "Permission denied";
        } else if (fault instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is a file, not a folder";
        } else if (fault instanceof NoSuchFileException missing) {
            return missing.getFile() + " does not exist";
        } else if (fault instanceof FileSystemException other && other.getReason() != null) {
            return other.getReason();
        }
        return Objects.requireNonNullElse(fault.getMessage(), fault.toString());
    }
}
