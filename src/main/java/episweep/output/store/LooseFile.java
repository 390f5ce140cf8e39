package episweep.output.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** An output that belongs to no sweep. */
public final class LooseFile {
    private LooseFile() {}

    /** Writes the file whole or not at all, and makes its folder if need be. */
    public static void write(Path file, String text) {
        Path folder = Objects.requireNonNullElse(file.getParent(), Path.of("."));
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(Location.of(folder.toString()), "this is a file, not a folder", "");
        }
        Path draft = folder.resolve(
                "." + file.getFileName() + "." + ProcessHandle.current().pid());
        try {
            Files.createDirectories(folder);
            Files.deleteIfExists(draft);
            try {
                Files.writeString(draft, text, CREATE_NEW, SYNC);
                Files.move(draft, file, ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException fault) {
            throw StorageException.unwritable(file, fault);
        }
    }
}
