package episweep.output.store.h2;

import episweep.output.store.folder.StorageException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import org.h2.api.ErrorCode;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStoreException;

/** Puts H2's exceptions in a user's words. */
public final class H2Faults {
    private H2Faults() {}

    /** The fault of the disk or of the database's file, if one is behind this exception. */
    public static Optional<RuntimeException> explain(Path file, Throwable fault) {
        StorageException found = null;
        // The innermost cause is the most telling: H2 reports a full disk as a closed database too.
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && sql.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1) {
                return Optional.of(new StorageException.Busy(
                        file, "the database is open in another program", "close it there, and try again"));
            } else if (cause instanceof SQLException sql && sql.getErrorCode() == ErrorCode.FILE_CORRUPTED_1) {
                found = StorageException.damaged(file, "H2 cannot read it", fault);
            } else if (cause instanceof MVStoreException store) {
                found = switch (store.getErrorCode()) {
                    case DataUtils.ERROR_WRITING_FAILED ->
                        StorageException.unwritable(
                                file, store.getCause() instanceof IOException io ? io : new IOException(store));
                    case DataUtils.ERROR_UNSUPPORTED_FORMAT -> newer(file, "another version of H2's format");
                    case DataUtils.ERROR_FILE_CORRUPT,
                            DataUtils.ERROR_READING_FAILED,
                            DataUtils.ERROR_CHUNK_NOT_FOUND ->
                        StorageException.damaged(file, "H2 cannot read it", fault);
                    default -> found;
                };
            }
        }
        return Optional.ofNullable(found);
    }

    public static StorageException newer(Path file, String format) {
        return new StorageException(
                file,
                "the database was written by a newer release: it has " + format,
                "use that release, or another folder",
                null);
    }
}
