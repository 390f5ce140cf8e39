package episweep.output.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;

/**
 * A table's CSV file while it grows. The database is the record: a draft is trusted only as far as its checksum agrees
 * with the checkpoint, and is otherwise written again from the stored rows.
 */
final class CsvDraft implements AutoCloseable {
    private static final int CELLS_AT_ONCE = 1 << 16;

    private final Path path;
    private final RandomAccessFile file;
    private final CRC32C crc = new CRC32C();
    private long length;

    private CsvDraft(Path path) throws IOException {
        this.path = path;
        if (Files.isSymbolicLink(path)) {
            Files.delete(path);
        }
        file = new RandomAccessFile(path.toFile(), "rw");
    }

    /** The draft with exactly the rows of the table's checkpoint in it. */
    static CsvDraft of(StoredTable table, OutputFolder folder, BooleanSupplier cancelled) {
        Path path = folder.draft(table.fileName());
        try {
            CsvDraft draft = new CsvDraft(path);
            try {
                draft.keep(table.checkpoint().csvBytes());
                if (!draft.agrees(table)) {
                    draft.rewrite(table, cancelled);
                }
                return draft;
            } catch (IOException | RuntimeException fault) {
                draft.close();
                throw fault;
            }
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    private void keep(long bytes) throws IOException {
        file.setLength(Math.min(bytes, file.length()));
        file.seek(0);
        crc.reset();
        length = 0;
        byte[] buffer = new byte[1 << 16];
        for (int read = file.read(buffer); read > 0; read = file.read(buffer)) {
            crc.update(buffer, 0, read);
            length += read;
        }
    }

    private boolean agrees(StoredTable table) {
        return length == table.checkpoint().csvBytes()
                && crc() == table.checkpoint().csvCrc();
    }

    private void rewrite(StoredTable table, BooleanSupplier cancelled) throws IOException {
        keep(0);
        append(Csv.header(table.table()).getBytes(StandardCharsets.UTF_8));
        int step = 1 + CELLS_AT_ONCE / table.table().columns().size();
        for (long first = 0; first < table.size(); first += step) {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException();
            }
            append(Csv.lines(table.read(first, (int) Math.min(step, table.size() - first))));
        }
        if (!agrees(table)) {
            throw table.damaged("the rows of " + table.table().name() + " are no longer those that were stored");
        }
    }

    void append(byte[] bytes) {
        try {
            file.write(bytes);
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
        crc.update(bytes);
        length += bytes.length;
    }

    long length() {
        return length;
    }

    long crc() {
        return crc.getValue();
    }

    void sync() {
        try {
            file.getFD().sync();
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }
}
