package episweep.output.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.io.File;
import java.io.FileOutputStream;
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
 * that episweep placed and the sweep they belong to; no other file is ever deleted or overwritten.
 */
public final class OutputFolder implements AutoCloseable {
    static final String HIDDEN = ".episweep";
    static final String DATABASE = "episweep";
    static final String DATABASE_SUFFIX = ".mv.db";
    private static final String DRAFT_SUFFIX = ".part";
    private static final String NOBODY = "-";
    private static final Pattern OUTPUT_NAME = Pattern.compile("\\w+\\.\\w+");

    private final Path path;
    private final FolderLock lock;
    private final Consumer<String> warnings;
    private final List<String> placed = new ArrayList<>();
    private String owner = "";

    private OutputFolder(Path path, FolderLock lock, Consumer<String> warnings) throws IOException {
        this.path = path;
        this.lock = lock;
        this.warnings = warnings;
        try {
            if (Files.isReadable(list())) {
                List<String> lines = Files.readAllLines(list(), StandardCharsets.ISO_8859_1);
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
            Path hidden = Files.createDirectories(path.resolve(HIDDEN));
            return new OutputFolder(path, FolderLock.forWriting(path, hidden.resolve("lock")), warnings);
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    /** Keeps writers out until it is closed. */
    public static OutputFolder forReading(Path path) {
        requireUsable(path);
        if (!Files.isDirectory(path)) {
            throw notAnOutput(path);
        }
        try {
            return new OutputFolder(
                    path, FolderLock.forReading(path, path.resolve(HIDDEN).resolve("lock")), warning -> {});
        } catch (IOException fault) {
            throw StorageException.unreadable(path, fault);
        }
    }

    /** Refuses a folder that holds no database, before anything is made in it. */
    public static void requireOutput(Path path) {
        if (!Files.exists(path.resolve(DATABASE + DATABASE_SUFFIX))) {
            throw notAnOutput(path);
        }
    }

    private static InputException notAnOutput(Path path) {
        return new InputException(
                Location.of(path.toString()),
                Files.exists(path) ? "there is no " + DATABASE + DATABASE_SUFFIX + " here" : "no such folder",
                "give the folder that a run wrote, such as out/NAME");
    }

    private static void requireUsable(Path path) {
        Location where = Location.of(path.toString());
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new InputException(where, "this is a file, not a folder", "");
        }
        if (File.separatorChar != '\\' && path.toAbsolutePath().toString().contains("\\")) {
            throw new InputException(where, "H2 cannot open a path with a backslash in it", "choose another folder");
        }
    }

    public Path path() {
        return path;
    }

    public boolean hasDatabase() {
        return Files.exists(database());
    }

    Path database() {
        return path.resolve(DATABASE + DATABASE_SUFFIX);
    }

    /** Where a file is made before it is placed. */
    Path draft(String name) {
        return path.resolve(HIDDEN).resolve(name + DRAFT_SUFFIX);
    }

    /** Whether this sweep's file of that name is in place. */
    public boolean holds(SweepKey sweep, String name) {
        return owner.equals(sweep.toString()) && placed.contains(name) && Files.exists(path.resolve(name));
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
        try {
            writeDurably(draft(name), text);
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
        placeDraft(sweep, name);
    }

    /** Moves a finished draft into place. The first file of a sweep removes all those of the one before. */
    void placeDraft(SweepKey sweep, String name) {
        boolean replacing = !owner.equals(sweep.toString());
        try {
            if (!placed.contains(name)) {
                moveAside(path.resolve(name));
                placed.add(name);
            }
            // While files of two sweeps may be here they belong to neither, so a crash cannot make one pass for the
            // other.
            saveList(replacing ? NOBODY : owner);
            if (replacing) {
                placed.remove(name);
                deletePlaced();
                placed.add(name);
            }
            Files.move(draft(name), path.resolve(name), ATOMIC_MOVE);
            if (replacing) {
                saveList(sweep.toString());
            }
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    private void saveList(String newOwner) throws IOException {
        owner = newOwner;
        writeDurably(draft("files"), owner + "\n" + String.join("\n", placed) + "\n");
        Files.move(draft("files"), list(), ATOMIC_MOVE);
    }

    /** Deletes what episweep wrote here, the database included. */
    public void clear() {
        try {
            deletePlaced();
            deleteDrafts();
            Files.deleteIfExists(database());
            Files.deleteIfExists(list());
            owner = "";
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    /** Deletes the unfinished files of interrupted sweeps; the database can give them again. */
    public void deleteDrafts() {
        try (DirectoryStream<Path> hidden = Files.newDirectoryStream(path.resolve(HIDDEN))) {
            for (Path file : hidden) {
                if (file.toString().endsWith(DRAFT_SUFFIX)) {
                    Files.delete(file);
                }
            }
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }

    /** The free bytes on the folder's disk. */
    public long room() {
        return path.toFile().getUsableSpace();
    }

    void warn(String message) {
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

    private static void writeDurably(Path file, String text) throws IOException {
        Files.deleteIfExists(file);
        try (FileOutputStream out = new FileOutputStream(file.toFile())) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
            out.getFD().sync();
        }
    }

    private Path list() {
        return path.resolve(HIDDEN).resolve("files");
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException fault) {
            throw StorageException.unwritable(path, fault);
        }
    }
}
