package episweep.output.store.h2;

import episweep.output.store.folder.StorageException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import org.h2.api.ErrorCode;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStoreException;
import org.springframework.core.NestedExceptionUtils;

/** Puts H2's exceptions in a user's words. */
public final class H2Faults {
    private H2Faults() {}

    /**
     * The fault of the disk or of the database's file, if one is behind this exception. A lack of memory, which H2
     * reports as a fault of the SQL, is thrown as the error that it is.
     */
    public static Optional<RuntimeException> explain(Path file, Throwable fault) {
        StorageException found = null;
        // The innermost cause is the most telling: H2 reports a full disk as a closed database too.
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            int code = cause instanceof SQLException sql ? sql.getErrorCode() : 0;
            if (cause instanceof OutOfMemoryError error) {
                throw error;
            } else if (code == ErrorCode.OUT_OF_MEMORY) {
                throw new OutOfMemoryError(cause.getMessage());
            } else if (code == ErrorCode.DATABASE_ALREADY_OPEN_1) {
                return Optional.of(new StorageException.Busy(
                        file, "the database is open in another program", "close it there, and try again"));
            } else if (code == ErrorCode.WRONG_USER_OR_PASSWORD) {
                found = new StorageException(
                        file,
                        "the database does not let in the users sa and reader with empty passwords",
                        "if you changed them, change them back; otherwise episweep did not write this file",
                        fault);
            } else if (code == ErrorCode.FILE_CORRUPTED_1) {
                found = StorageException.damaged(file, "H2 cannot read it", fault);
            } else if (cause instanceof MVStoreException store) {
                found = explain(file, store).orElse(found);
            }
        }
        return Optional.ofNullable(found);
    }

    private static Optional<StorageException> explain(Path file, MVStoreException fault) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(fault);
        IOException system = root instanceof IOException io ? io : new IOException(fault);
        return Optional.ofNullable(
                switch (fault.getErrorCode()) {
                    case DataUtils.ERROR_WRITING_FAILED -> StorageException.unwritable(file, system);
                    case DataUtils.ERROR_UNSUPPORTED_FORMAT -> otherH2(file, fault);
                    case DataUtils.ERROR_READING_FAILED -> unreadable(file, system, fault);
                    case DataUtils.ERROR_FILE_CORRUPT, DataUtils.ERROR_CHUNK_NOT_FOUND ->
                        StorageException.damaged(file, "H2 cannot read it", fault);
                    default -> null;
                });
    }

    /** The file has been opened and read before H2 gets it, so if H2 "could not open" it, the lock is what failed. */
    private static StorageException unreadable(Path file, IOException system, MVStoreException fault) {
        return String.valueOf(fault.getMessage()).startsWith("Could not open")
                ? StorageException.withoutLocks(file, system)
                : StorageException.damaged(file, "H2 cannot read it", fault);
    }

    private static StorageException otherH2(Path file, MVStoreException fault) {
        return String.valueOf(fault.getMessage()).contains("smaller than")
                ? new StorageException(
                        file,
                        "the database has the file format of an older H2, which no release of episweep has used",
                        "restore it from a copy, or convert it with that H2's SCRIPT and this one's RUNSCRIPT",
                        fault)
                : newer(file, "the file format of a newer H2");
    }

    public static StorageException newer(Path file, String format) {
        return new StorageException(
                file,
                "the database was written by a newer release: it has " + format,
                "use that release, or another folder",
                null);
    }
}
