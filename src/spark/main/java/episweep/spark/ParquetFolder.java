package episweep.spark;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.folder.OutputFolder;
import episweep.sweep.RunCounts;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * A sweep as Parquet files: a folder for each table, and in it a file for each part of the runs. A file is made among the
 * drafts and renamed when whole, so the files are the checkpoint. A part depends only on the job, so writing it twice
 * does no harm.
 */
final class ParquetFolder {
    static final String HEADING = "# episweep Parquet folder";

    private static final String MANIFEST = OutputFolder.PARQUET_MANIFEST;
    private static final String SUCCESS = "_SUCCESS";
    private static final String DRAFTS = "_drafts";
    private static final Pattern PART = Pattern.compile("runs-\\d{13}-\\d{13}\\.parquet");

    private final Configuration hadoop;
    private final FileSystem files;
    private final Path root;

    ParquetFolder(String folder, Configuration settings) throws IOException {
        hadoop = new Configuration(settings);
        // The usual one leaves a checksum file beside each file. Parquet's pages carry their own.
        hadoop.set("fs.file.impl", RawLocalFileSystem.class.getName());
        hadoop.setBoolean("fs.file.impl.disable.cache", true);
        Path given = new Path(folder);
        files = given.getFileSystem(hadoop);
        root = files.makeQualified(given);
    }

    /** The folder's name as any machine would know it. */
    String address() {
        return root.toString();
    }

    /** Makes the folder this sweep's, or refuses it. */
    void claim(String manifest, boolean fresh) throws IOException {
        Location where = Location.of(address());
        if (files.exists(root) && !files.getFileStatus(root).isDirectory()) {
            throw new InputException(where, "this is a file, not a folder", "");
        }
        Optional<String> found = manifest();
        if (found.isEmpty() && !Set.of(DRAFTS).containsAll(names(root))) {
            throw new InputException(where, "it holds files that are not a sweep's Parquet", "choose an empty folder");
        } else if (found.isPresent() && fresh) {
            clear();
        } else if (found.isPresent() && !found.get().equals(manifest)) {
            throw new InputException(
                    where, "it holds another sweep", "choose another folder, or add --fresh to delete that sweep");
        }
        if (!found.equals(Optional.of(manifest))) {
            Path draft = draft();
            try (OutputStream out = files.create(draft)) {
                out.write(manifest.getBytes(StandardCharsets.UTF_8));
            }
            // The manifest of another sweep has no parts left under it by now, so nothing is lost if this stops
            // halfway.
            delete(new Path(root, MANIFEST));
            place(draft, new Path(root, MANIFEST));
        }
    }

    private Optional<String> manifest() throws IOException {
        Path file = new Path(root, MANIFEST);
        if (!files.exists(file)) {
            return Optional.empty();
        }
        try (InputStream in = files.open(file)) {
            return Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .filter(text -> text.startsWith(HEADING));
        }
    }

    /** Deletes the parts and nothing else. The manifest is replaced only afterwards, so none is left under another's. */
    private void clear() throws IOException {
        reopen();
        for (FileStatus table : files.listStatus(root, path -> !path.getName().equals(DRAFTS))) {
            if (table.isDirectory()) {
                Set<String> names = names(table.getPath());
                List<String> parts =
                        names.stream().filter(PART.asMatchPredicate()).toList();
                for (String part : parts) {
                    delete(new Path(table.getPath(), part));
                }
                if (!parts.isEmpty() && parts.size() == names.size()) {
                    delete(table.getPath());
                }
            }
        }
    }

    /** The parts that some table lacks. */
    List<Range> missing(List<Table> tables, List<Range> parts) throws IOException {
        List<Set<String>> present = new ArrayList<>();
        for (Table table : tables) {
            present.add(names(new Path(root, table.name())));
        }
        return parts.stream()
                .filter(part -> !present.stream().allMatch(names -> names.contains(name(part))))
                .toList();
    }

    boolean holds(List<Table> tables, Range part) throws IOException {
        for (Table table : tables) {
            if (!files.exists(file(table, part))) {
                return false;
            }
        }
        return true;
    }

    /** Computes and writes a part, if the manifest starts with {@code heading}. This is an executor's work. */
    void write(Computation runs, Range part, String heading) throws IOException {
        requireOwner(heading);
        List<Path> drafts = runs.tables().stream().map(table -> draft()).toList();
        fill(drafts, runs, part);
        // A task can outlive its driver, and meanwhile the folder may have been given to another sweep.
        requireOwner(heading);
        for (int t = 0; t < drafts.size(); t++) {
            place(drafts.get(t), file(runs.tables().get(t), part));
        }
    }

    private void requireOwner(String heading) throws IOException {
        Path manifest = new Path(root, MANIFEST);
        if (!files.exists(manifest)) {
            throw new IOException("an executor cannot see " + root + "; it must be on storage that all of them share");
        }
        try (InputStream in = files.open(manifest)) {
            if (!heading.equals(new String(in.readNBytes(heading.length()), StandardCharsets.US_ASCII))) {
                throw new IOException("another sweep has taken over " + root);
            }
        }
    }

    private void fill(List<Path> drafts, Computation runs, Range part) throws IOException {
        List<ParquetTable> open = new ArrayList<>();
        try {
            for (int t = 0; t < drafts.size(); t++) {
                open.add(new ParquetTable(drafts.get(t), runs.tables().get(t), hadoop));
            }
            for (Range block : part.cut(BroadcastJob.blockSize(runs))) {
                List<Rows> rows = runs.compute(block.first(), (int) block.size());
                for (int t = 0; t < rows.size(); t++) {
                    open.get(t).add(rows.get(t));
                }
            }
        } finally {
            for (ParquetTable table : open) {
                table.close();
            }
        }
    }

    RunCounts counts(Table results, Range part) throws IOException {
        return ParquetTable.counts(file(results, part), hadoop);
    }

    /** Withdraws the mark of a finished sweep. */
    void reopen() throws IOException {
        delete(new Path(root, SUCCESS));
    }

    /** Marks the sweep as finished. */
    void finish() throws IOException {
        files.delete(new Path(root, DRAFTS), true);
        if (!files.exists(new Path(root, SUCCESS))) {
            files.create(new Path(root, SUCCESS)).close();
        }
    }

    /** HDFS does not rename over a file. A part that is there already has the same rows, so it stays and the draft goes. */
    private void place(Path draft, Path file) throws IOException {
        if (files instanceof RawLocalFileSystem local) {
            // Otherwise a power cut could leave an empty file under the final name.
            try (FileChannel channel = FileChannel.open(local.pathToFile(draft).toPath(), StandardOpenOption.WRITE)) {
                channel.force(true);
            }
        }
        files.mkdirs(file.getParent());
        if (!files.rename(draft, file)) {
            if (!files.exists(file)) {
                throw new IOException("cannot rename " + draft + " to " + file);
            }
            delete(draft);
        }
    }

    private void delete(Path path) throws IOException {
        if (!files.delete(path, false) && files.exists(path)) {
            throw new IOException("cannot delete " + path);
        }
    }

    private Set<String> names(Path folder) throws IOException {
        return files.exists(folder)
                ? Arrays.stream(files.listStatus(folder))
                        .map(status -> status.getPath().getName())
                        .collect(Collectors.toSet())
                : Set.of();
    }

    private Path draft() {
        return new Path(new Path(root, DRAFTS), UUID.randomUUID().toString());
    }

    private Path file(Table table, Range part) {
        return new Path(new Path(root, table.name()), name(part));
    }

    private static String name(Range part) {
        return String.format(Locale.ROOT, "runs-%013d-%013d.parquet", part.first() + 1, part.end());
    }
}
