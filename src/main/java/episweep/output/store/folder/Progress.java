package episweep.output.store.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How far a stage has got.
 *
 * @param done how many of its items are safely stored
 * @param perSecond items a second, of late; 0 until some are done, and NaN while it is too early to tell
 */
public record Progress(String stage, long done, long total, double perSecond) {
    public Optional<Duration> timeLeft() {
        return perSecond > 0
                ? Optional.of(Duration.ofSeconds((long) Math.ceil((total - done) / perSecond)))
                : Optional.empty();
    }

    /** Leaves this for {@code status}, which cannot open the database while a run has it. */
    public void post(OutputFolder folder) {
        try {
            Path draft = folder.draft("progress");
            Files.deleteIfExists(draft);
            Files.write(draft, List.of(stage, Long.toString(done), Long.toString(total), Double.toString(perSecond)));
            Files.move(draft, file(folder.path()), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException fault) {
            // Windows refuses the move while status is reading. The next post mends that, and a full disk shows itself.
            return;
        }
    }

    /** Removes what an earlier run posted. */
    public static void withdraw(OutputFolder folder) {
        StorageException.writing(folder.path(), () -> Files.deleteIfExists(file(folder.path())));
    }

    /** What the run in this folder last posted, if anything. */
    public static Optional<Progress> posted(Path folder) {
        try {
            List<String> lines = Files.readAllLines(file(folder));
            return lines.size() < 4
                    ? Optional.empty()
                    : Optional.of(new Progress(
                            lines.get(0),
                            Long.parseLong(lines.get(1)),
                            Long.parseLong(lines.get(2)),
                            Double.parseDouble(lines.get(3))));
        } catch (IOException | NumberFormatException none) {
            return Optional.empty();
        }
    }

    private static Path file(Path folder) {
        return folder.resolve(OutputFolder.HIDDEN).resolve("progress");
    }
}
