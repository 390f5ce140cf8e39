package episweep.batch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;

import episweep.batch.spring.BatchRepository;
import episweep.batch.spring.BatchSchema;
import episweep.batch.step.RunListener;
import episweep.output.store.Catalog;
import episweep.output.store.Retention;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.Progress;
import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Compaction;
import episweep.output.store.h2.ObjectIds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What a prune did to a folder.
 *
 * @param removed the ids of the sweeps that it removed
 */
public record Pruning(List<Integer> removed, long bytesBefore, long bytesAfter) {
    /** This file is there from before the first sweep is removed until the space is back, so a kill leaves it behind. */
    private static final String UNDER_WAY = "pruning";

    /** Removes all but the newest {@code keep} finished sweeps, and gives their space back. */
    public static Pruning of(Path path, int keep, RunListener listener) {
        OutputFolder.requireOutput(path);
        try (OutputFolder folder = OutputFolder.forWriting(path, listener::warning)) {
            return remove(folder, removable(folder, keep));
        }
    }

    /**
     * Does the same for a job's {@code keep}, but leaves the database untouched if there is nothing to remove. The sweep
     * is finished by now, so a failure is only a warning, and the next run tries again.
     */
    static void afterRun(OutputFolder folder, int keep) {
        try {
            List<Integer> ids = removable(folder, keep);
            if (!ids.isEmpty() || Files.exists(folder.hidden(UNDER_WAY))) {
                remove(folder, ids);
            }
        } catch (StorageException fault) {
            folder.warn("the sweep is finished, but the older ones could not be pruned: " + fault.getMessage());
        }
    }

    private static List<Integer> removable(OutputFolder folder, int keep) {
        try (Catalog catalog = Catalog.forReading(folder)) {
            Retention retention = new Retention(catalog);
            List<Integer> ids = new ArrayList<>();
            for (int id : retention.surplus(keep)) {
                List<String> dependents = retention.dependents(id);
                if (dependents.isEmpty()) {
                    ids.add(id);
                } else {
                    folder.warn("sweep " + id + " is kept, because these depend on its rows: "
                            + String.join(", ", dependents));
                }
            }
            return ids;
        }
    }

    private static Pruning remove(OutputFolder folder, List<Integer> ids) {
        long bytesBefore = folder.database().toFile().length();
        new Progress("pruning", 0, 1, 0).post(folder);
        StorageException.writing(
                folder.path(), () -> Files.writeString(folder.hidden(UNDER_WAY), "", CREATE, NOFOLLOW_LINKS));
        try (Catalog catalog = Catalog.forWriting(folder, BatchSchema.script())) {
            BatchSchema.upgrade(catalog.database());
            BatchRepository repository = new BatchRepository(catalog.database());
            Retention retention = new Retention(catalog);
            for (int id : ids) {
                repository.forget(id);
                retention.remove(id);
            }
            ObjectIds.fillUpToViews(catalog.database());
            if (catalog.history().stream()
                    .allMatch(sweep -> sweep.status().finished().isPresent())) {
                folder.deleteDrafts();
            }
            Compaction.compactAndClose(catalog.database());
        }
        StorageException.writing(folder.path(), () -> Files.delete(folder.hidden(UNDER_WAY)));
        Progress.withdraw(folder);
        return new Pruning(ids, bytesBefore, folder.database().toFile().length());
    }
}
