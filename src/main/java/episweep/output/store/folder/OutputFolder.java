package episweep.output.store.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.sweep.SweepKey;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A locked output folder. Files are made in its hidden part and moved into place whole. A list there names the files
 * that episweep placed and the sweep that owns them; no other file is ever deleted or overwritten.
 */
public final class OutputFolder implements AutoCloseable {
    public static final String DATABASE = "episweep.mv.db";
    /** The file that marks a folder of Parquet files. */
    public static final String PARQUET_MANIFEST = "_job.yaml";

    static final String HIDDEN = ".episweep";
    private static final String LIST = "files";
    private static final String DRAFT_SUFFIX = ".part";
    private static final String NO_OWNER = "-";
    private static final Pattern OUTPUT_NAME = Pattern.compile("\\w+\\.\\w+");

    private final Path path;
    private final FolderLock lock;
    private final Consumer<String> warnings;
    private final List<String> placed = new ArrayList<>();
    private String owner = "";

    private OutputFolder(Path path, boolean forWriting, Consumer<String> warnings) throws IOException {
        this.path = path;
        this.warnings = warnings;
        lock = new FolderLock(path, hidden("lock"), forWriting);
        try {
            if (Files.isReadable(hidden(LIST))) {
                List<String> lines = Files.readAllLines(hidden(LIST), StandardCharsets.ISO_8859_1);
                owner = lines.isEmpty() ? "" : lines.get(0);
                // A folder may come from anyone, so its list must not be able to point outside it.
                lines.stream().skip(1).filter(OUTPUT_NAME.asMatchPredicate()).forEach(placed::add);
            }
        } catch (IOException fault) {
            lock.close();
            throw fault;
        }
    }

    /** Makes the folder if need be, and keeps everyone else out until it is closed. */
    public static OutputFolder forWriting(Path path, Consumer<String> warnings) {
        requireUsable(path);
        try {
            Files.createDirectories(path.resolve(HIDDEN));
            return new OutputFolder(path, true, warnings);
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    /** Keeps writers out until it is closed. */
    public static OutputFolder forReading(Path path) {
        requireUsable(path);
        if (!Files.isDirectory(path)) {
            requireOutput(path);
        }
        try {
            return new OutputFolder(path, false, warning -> {});
        } catch (IOException fault) {
            throw StorageException.unreadable(path, fault);
        }
    }

    /** Refuses a folder that holds no database, before anything is made in it. */
    public static void requireOutput(Path path) {
        if (!Files.exists(path.resolve(DATABASE))) {
            if (Files.exists(path.resolve(PARQUET_MANIFEST))) {
                throw new InputException(
                        Location.of(path.toString()),
                        "this is a Parquet folder, which holds one sweep and no database",
                        "read it with Spark or another Parquet reader");
            }
            throw new InputException(
                    Location.of(path.toString()),
                    Files.exists(path) ? "there is no " + DATABASE + " here" : "no such folder",
                    "give the folder that a run wrote, such as out/NAME");
        }
    }

    static void refuseFile(Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(Location.of(folder.toString()), "this is a file, not a folder", "");
        }
    }

    private static void requireUsable(Path path) {
        refuseFile(path);
        if (File.separatorChar != '\\' && path.toAbsolutePath().toString().contains("\\")) {
            throw new InputException(
                    Location.of(path.toString()),
                    "H2 cannot open a path with a backslash in it",
                    "choose another folder");
        }
    }

    public Path path() {
        return path;
    }

    public boolean hasDatabase() {
        return Files.exists(database());
    }

    public Path database() {
        return path.resolve(DATABASE);
    }

    /** A file in the folder's hidden part. */
    public Path hidden(String name) {
        return path.resolve(HIDDEN).resolve(name);
    }

    /** Where a file is made before it is placed. */
    public Path draft(String name) {
        return hidden(name + DRAFT_SUFFIX);
    }

    /** Whether the files that are in place are this sweep's. */
    public boolean shows(SweepKey sweep) {
        return owner.equals(sweep.toString());
    }

    /** Whether this sweep's file of that name is in place. */
    public boolean holds(SweepKey sweep, String name) {
        return shows(sweep) && placed.contains(name) && Files.exists(path.resolve(name));
    }

    /** The files that episweep placed here, in the order it did so. */
    public List<String> files() {
        return placed.stream().filter(name -> Files.exists(path.resolve(name))).toList();
    }

    /** Takes these files as the sweep's own if the list is missing, as it is after {@code cp out/a/* out/b}. */
    public void adopt(SweepKey sweep, List<String> names) {
        if (owner.isEmpty()) {
            owner = sweep.toString();
            placed.addAll(names);
        }
    }

    /** Writes a file whole or not at all. */
    public void place(SweepKey sweep, String name, String text) {
        StorageException.writing(path, () -> AtomicFile.writeDraft(draft(name), text));
        placeDraft(sweep, name);
    }

    /** Moves a finished draft into place. The first file of a sweep removes all those of the one before. */
    public void placeDraft(SweepKey sweep, String name) {
        boolean replacing = !shows(sweep);
        StorageException.writing(path, () -> {
            if (!placed.contains(name)) {
                moveAside(path.resolve(name));
                placed.add(name);
            }
            // While files of two sweeps may be here, neither owns them, so a crash cannot make one pass for the other.
            saveList(replacing ? NO_OWNER : owner);
            if (replacing) {
                placed.remove(name);
                deletePlaced();
                placed.add(name);
            }
            Files.move(draft(name), path.resolve(name), ATOMIC_MOVE);
            if (replacing) {
                saveList(sweep.toString());
            }
        });
    }

    private void saveList(String newOwner) throws IOException {
        owner = newOwner;
        AtomicFile.writeDraft(draft(LIST), owner + "\n" + String.join("\n", placed) + "\n");
        Files.move(draft(LIST), hidden(LIST), ATOMIC_MOVE);
    }

    /** Deletes what episweep wrote here, the database included. */
    public void clear() {
        StorageException.writing(path, () -> {
            deletePlaced();
            deleteDrafts();
            Files.deleteIfExists(database());
            Files.deleteIfExists(hidden(LIST));
            owner = "";
        });
    }

    /** Deletes the unfinished files of interrupted sweeps; the database can give them again. */
    public void deleteDrafts() {
        StorageException.writing(path, () -> {
            try (DirectoryStream<Path> drafts = Files.newDirectoryStream(path.resolve(HIDDEN), "*" + DRAFT_SUFFIX)) {
                for (Path draft : drafts) {
                    Files.delete(draft);
                }
            }
        });
    }

    public long freeBytes() {
        return path.toFile().getUsableSpace();
    }

    public void warn(String message) {
        warnings.accept(message);
    }

    private void deletePlaced() throws IOException {
        for (String name : placed) {
            Files.deleteIfExists(path.resolve(name));
        }
        placed.clear();
    }

    private void moveAside(Path file) throws IOException {
        if (Files.exists(file, NOFOLLOW_LINKS)) {
            Path aside = file.resolveSibling(file.getFileName() + ".bak");
            for (int n = 2; Files.exists(aside, NOFOLLOW_LINKS); n++) {
                aside = file.resolveSibling(file.getFileName() + ".bak" + n);
            }
            Files.move(file, aside);
            warn(file + " was not written by episweep, and is kept as " + aside.getFileName());
        }
    }

    @Override
    public void close() {
        StorageException.writing(path, lock::close);
    }
}
