package episweep.output.store.folder;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Writes a file whole or not at all, by renaming a draft that has reached the disk. */
public final class AtomicFile {
    private AtomicFile() {}

    /** Writes a file that belongs to no sweep, and makes its folder if need be. */
    public static void write(Path file, String text) {
        Path folder = Objects.requireNonNullElse(file.getParent(), Path.of("."));
        OutputFolder.refuseFile(folder);
        Path draft = folder.resolve(
                "." + file.getFileName() + "." + ProcessHandle.current().pid());
        StorageException.writing(file, () -> {
            Files.createDirectories(folder);
            try {
                writeDraft(draft, text);
                Files.move(draft, file, ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        });
    }

    /** A stream is used because an interrupt of this thread would close a channel. */
    static void writeDraft(Path draft, String text) throws IOException {
        Files.deleteIfExists(draft);
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
            out.getFD().sync();
        }
    }
}
