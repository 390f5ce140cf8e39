package episweep.batch.shard;

import episweep.batch.step.RunListener;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.Catalog;
import episweep.output.store.StoredSweep;
import episweep.output.store.SweepStatus;
import episweep.output.store.Verification;
import episweep.output.store.folder.Progress;
import episweep.sweep.Sweep;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks that some folders are exactly the finished shards of one job, and names all that is wrong with them. */
public final class ShardCheck {
    private static final int MOST_MISSING_NAMED = 20;

    private final List<ShardFolder> shards = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();

    private ShardCheck() {}

    /** The shards in the order of their runs, if they can be merged into {@code target} and no row in them has changed. */
    public static List<ShardFolder> inOrder(List<Path> folders, Path target, RunListener listener) {
        ShardCheck check = new ShardCheck();
        for (Path path : folders) {
            if (path.toAbsolutePath().normalize().equals(target.toAbsolutePath().normalize())) {
                throw new InputException(
                        Location.of(target.toString()), "this is one of the shards", "merge into another folder");
            }
            check.inspect(path);
        }
        if (!check.shards.isEmpty()) {
            check.compare();
        }
        if (!check.faults.isEmpty()) {
            throw new InputException(
                    Location.of("merge"), "the shards do not make one job", String.join("\n  ", check.faults));
        }
        check.shards.sort(Comparator.comparingInt(folder -> folder.shard().index()));
        checkEngine(check.shards.get(0), listener);
        checkRows(check.shards, listener);
        return check.shards;
    }

    /** The stages after the runs are computed by this engine, which can read an older one's rows but not a newer one's. */
    private static void checkEngine(ShardFolder first, RunListener listener) {
        int engine = first.sweep().key().engine();
        if (engine > Sweep.ENGINE) {
            throw new InputException(
                    Location.of(first.path().toString()),
                    "release " + first.sweep().version() + " computed the shards, with a newer engine than this one's",
                    "merge them with that release");
        } else if (engine < Sweep.ENGINE) {
            listener.warning(
                    "an older engine computed the shards. Their runs are merged as they are, and this one computes any bifurcations, statistics and report");
        }
    }

    /** This comes before the merge writes anything, since a row that it had stored would pass for a good one later. */
    private static void checkRows(List<ShardFolder> shards, RunListener listener) {
        long start = System.nanoTime();
        for (int done = 1; done <= shards.size(); done++) {
            ShardFolder shard = shards.get(done - 1);
            try (Catalog catalog = Catalog.forReading(shard.path())) {
                Verification.requireUnchanged(shard.sweepIn(catalog), listener::cancelled);
            }
            listener.progress(new Progress(
                    "checking shards", done, shards.size(), 1e9 * done / (double) (System.nanoTime() - start)));
        }
    }

    private void inspect(Path path) {
        try (Catalog catalog = Catalog.forReading(path)) {
            List<StoredSweep> history = catalog.history();
            if (history.isEmpty()) {
                faults.add(path + " is unfinished: it has no runs yet");
                return;
            }
            // An older sweep must not stand in for a newer one that was interrupted.
            SweepStatus newest = history.get(history.size() - 1).status();
            SweepStatus latest = catalog.latest().map(StoredSweep::status).orElse(newest);
            shards.add(new ShardFolder(path, newest.finished().isPresent() ? latest : newest));
        } catch (InputException notAnOutput) {
            faults.add(
                    String.valueOf(notAnOutput.getMessage()).lines().findFirst().orElseThrow());
        }
    }

    private void compare() {
        Map<String, Long> familySizes =
                shards.stream().collect(Collectors.groupingBy(ShardFolder::family, Collectors.counting()));
        ShardFolder usual = Collections.max(
                shards, Comparator.comparingLong(folder -> familySizes.getOrDefault(folder.family(), 0L)));
        Map<Integer, ShardFolder> seen = new HashMap<>();
        for (ShardFolder folder : shards) {
            if (!folder.family().equals(usual.family())) {
                faults.add(folder.path() + " is foreign: " + difference(folder, usual));
                continue;
            }
            ShardFolder twin = seen.putIfAbsent(folder.shard().index(), folder);
            if (twin != null) {
                faults.add("shard " + folder.shard() + " is doubled: " + twin.path() + " and " + folder.path());
            } else if (folder.sweep().finished().isEmpty()) {
                faults.add("shard " + folder.shard() + " in " + folder.path() + " is unfinished: it has "
                        + folder.sweep().runsDone() + " of "
                        + folder.sweep().runsHere().size() + " runs");
            }
        }
        int count = usual.shard().count();
        if (seen.size() < count) {
            String named = IntStream.rangeClosed(1, count)
                    .filter(index -> !seen.containsKey(index))
                    .limit(MOST_MISSING_NAMED)
                    .mapToObj(index -> index + "/" + count)
                    .collect(Collectors.joining(", "));
            int more = count - seen.size() - MOST_MISSING_NAMED;
            faults.add("missing: shard " + named + (more > 0 ? " and " + more + " more" : ""));
        }
    }

    private static String difference(ShardFolder folder, ShardFolder usual) {
        if (!folder.sweep().key().hash().equals(usual.sweep().key().hash())) {
            return "its job, model, table or --set is not that of " + usual.path();
        } else if (folder.shard().count() != usual.shard().count()) {
            return "it is shard " + folder.shard() + ", and " + usual.path() + " is shard " + usual.shard();
        }
        return "release " + folder.sweep().version() + " computed it, and not as " + usual.path() + " was computed";
    }
}
