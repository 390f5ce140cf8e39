package episweep.output.store;

import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.StorageException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/**
 * A table's CSV file while it grows. The database is the record: a draft is trusted only as far as its checksum agrees
 * with the checkpoint, and is otherwise written again from the stored rows.
 */
final class CsvDraft implements AutoCloseable {

    private final Path path;
    private final RandomAccessFile file;
    private Checksum.Running checksum = new Checksum.Running();

    /** Opens the draft with exactly the rows of the table's checkpoint in it. */
    CsvDraft(StoredTable table, OutputFolder folder, BooleanSupplier cancelled) {
        path = folder.draft(table.fileName());
        try {
            if (Files.isSymbolicLink(path)) {
                Files.delete(path);
            }
            file = new RandomAccessFile(path.toFile(), "rw");
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
        try {
            truncate(table.checkpoint().csv().bytes());
            if (!checksum().equals(table.checkpoint().csv())) {
                truncate(0);
                table.export(this::append, cancelled);
            }
        } catch (RuntimeException fault) {
            close();
            throw fault;
        }
    }

    /** Keeps at most this many bytes, and takes their checksum. */
    private void truncate(long bytes) {
        checksum = new Checksum.Running();
        StorageException.writing(path, () -> {
            file.setLength(Math.min(bytes, file.length()));
            file.seek(0);
            checksum.addRest(file);
        });
    }

    void append(byte[] bytes) {
        StorageException.writing(path, () -> file.write(bytes));
        checksum.add(bytes, bytes.length);
    }

    Checksum checksum() {
        return checksum.value();
    }

    void sync() {
        StorageException.writing(path, () -> file.getFD().sync());
    }

    @Override
    public void close() {
        StorageException.writing(path, file::close);
    }
}
