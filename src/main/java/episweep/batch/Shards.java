package episweep.batch;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.Catalog;
import episweep.output.store.Database;
import episweep.output.store.OutputFolder;
import episweep.output.store.Shard;
import episweep.output.store.StoredSweep;
import episweep.output.store.StoredTable;
import episweep.output.store.SweepKey;
import episweep.output.store.SweepStatus;
import episweep.sweep.table.Column;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The folders of a job's shards, checked to be complete, and read as if their runs were being computed. */
final class Shards implements AutoCloseable {
    private static final int MOST_OPEN = 4;
    private static final int MOST_NAMED = 20;

    private final List<Part> parts = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private final TreeMap<Integer, Open> open = new TreeMap<>();
    private boolean closed;

    private record Part(Path path, SweepStatus sweep) {
        Shard shard() {
            return sweep.key().shard();
        }

        /** What the shards of one job have in common. */
        String family() {
            return sweep.key().hash() + " " + sweep.key().engine() + " " + shard().count();
        }
    }

    Shards(List<Path> folders, Path target) {
        for (Path path : folders) {
            if (sameFolder(path, target)) {
                throw new InputException(
                        Location.of(target.toString()), "this is one of the shards", "merge into another folder");
            }
            inspect(path);
        }
        if (!parts.isEmpty()) {
            compare();
        }
        if (!faults.isEmpty()) {
            throw new InputException(
                    Location.of("merge"), "the shards do not make one job", String.join("\n  ", faults));
        }
        parts.sort(Comparator.comparingInt(part -> part.shard().index()));
    }

    private static boolean sameFolder(Path one, Path other) {
        return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }

    private void inspect(Path path) {
        try (OutputFolder folder = OutputFolder.forReading(path);
                Database database = Database.forReading(folder)) {
            Catalog catalog = new Catalog(database);
            List<SweepStatus> history = catalog.history();
            if (history.isEmpty()) {
                faults.add(path + " is unfinished: it has no runs yet");
                return;
            }
            // An older sweep must not stand in for a newer one that was interrupted.
            SweepStatus newest = history.get(history.size() - 1);
            SweepStatus latest = catalog.latest().map(StoredSweep::status).orElse(newest);
            parts.add(new Part(path, newest.finished().isPresent() ? latest : newest));
        } catch (InputException notAnOutput) {
            faults.add(
                    String.valueOf(notAnOutput.getMessage()).lines().findFirst().orElseThrow());
        }
    }

    private void compare() {
        Map<String, Integer> sizes = new HashMap<>();
        parts.forEach(part -> sizes.merge(part.family(), 1, Integer::sum));
        Part usual = parts.stream()
                .max(Comparator.comparingInt(part -> sizes.getOrDefault(part.family(), 0)))
                .orElseThrow();
        Map<Integer, Part> seen = new HashMap<>();
        for (Part part : parts) {
            if (!part.family().equals(usual.family())) {
                faults.add(part.path() + " is foreign: " + difference(part, usual));
                continue;
            }
            Part twin = seen.putIfAbsent(part.shard().index(), part);
            if (twin != null) {
                faults.add("shard " + part.shard() + " is doubled: " + twin.path() + " and " + part.path());
            } else if (part.sweep().finished().isEmpty()) {
                faults.add("shard " + part.shard() + " in " + part.path() + " is unfinished: it has "
                        + part.sweep().runsDone() + " of " + part.sweep().runsHere() + " runs");
            }
        }
        int count = usual.shard().count();
        if (seen.size() < count) {
            String named = IntStream.rangeClosed(1, count)
                    .filter(index -> !seen.containsKey(index))
                    .limit(MOST_NAMED)
                    .mapToObj(index -> index + "/" + count)
                    .collect(Collectors.joining(", "));
            int more = count - seen.size() - MOST_NAMED;
            faults.add("missing: shard " + named + (more > 0 ? " and " + more + " more" : ""));
        }
    }

    private static String difference(Part part, Part usual) {
        if (!part.sweep().key().hash().equals(usual.sweep().key().hash())) {
            return "its job, model, table or --set is not that of " + usual.path();
        } else if (part.shard().count() != usual.shard().count()) {
            return "it is shard " + part.shard() + ", and " + usual.path() + " is shard " + usual.shard();
        }
        return "release " + part.sweep().version() + " computed it, and not as " + usual.path() + " was computed";
    }

    synchronized String jobText() {
        return opened(0).sweep.jobText();
    }

    /** The later stages are computed here, so this engine must be the one that computed the runs. */
    void requireSameAs(SweepKey own) {
        SweepStatus theirs = parts.get(0).sweep();
        if (theirs.key().engine() != own.engine() || !theirs.key().hash().equals(own.hash())) {
            throw new InputException(
                    Location.of(parts.get(0).path().toString()),
                    "release " + theirs.version() + " computed the shards, and this one computes differently",
                    "merge them with that release");
        }
    }

    /** What {@code runs} computes, read from the shards. */
    Computation as(Computation runs) {
        return new Computation() {
            @Override
            public List<Table> tables() {
                return runs.tables();
            }

            @Override
            public long size() {
                return runs.size();
            }

            @Override
            public int largestBlock() {
                return runs.largestBlock();
            }

            @Override
            public List<Rows> compute(long first, int count) {
                return read(runs.tables(), first, first + count);
            }
        };
    }

    private synchronized List<Rows> read(List<Table> tables, long first, long end) {
        List<Rows> blocks = tables.stream().map(table -> new Rows(table, 0)).toList();
        for (int p = 0; p < parts.size() && !closed; p++) {
            SweepStatus sweep = parts.get(p).sweep();
            long start = sweep.key().shard().first(sweep.runs());
            if (start < end && first < start + sweep.runsHere()) {
                for (Rows block : blocks) {
                    StoredTable table =
                            opened(p).sweep.table(block.table().name()).orElseThrow();
                    long from = rowsUpToRun(table, first);
                    append(table.read(from, (int) (rowsUpToRun(table, end) - from)), block);
                }
            }
        }
        return blocks;
    }

    /** Every table of the runs starts with the run number, and is in its order. */
    private static long rowsUpToRun(StoredTable table, long run) {
        long low = 0;
        long high = table.size();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if ((long) table.read(middle, 1).number(0, 0) <= run) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static void append(Rows from, Rows to) {
        List<Column> columns = to.table().columns();
        for (int r = 0; r < from.size(); r++) {
            int row = to.add();
            for (int c = 0; c < columns.size(); c++) {
                if (columns.get(c).type() == Column.Type.TEXT) {
                    to.set(row, c, from.text(r, c));
                } else {
                    to.set(row, c, from.number(r, c));
                }
            }
        }
    }

    /** There may be thousands of shards, so only those being read are open. */
    private Open opened(int index) {
        if (!open.containsKey(index) && open.size() == MOST_OPEN) {
            open.pollFirstEntry().getValue().close();
        }
        return open.computeIfAbsent(index, unopened -> Open.of(parts.get(index)));
    }

    private record Open(OutputFolder folder, Database database, StoredSweep sweep) {
        static Open of(Part part) {
            OutputFolder folder = OutputFolder.forReading(part.path());
            try {
                Database database = Database.forReading(folder);
                StoredSweep sweep = new Catalog(database)
                        .find(part.sweep().key())
                        .filter(found -> found.status().finished().isPresent())
                        .orElse(null);
                if (sweep == null) {
                    database.close();
                    throw new InputException(Location.of(part.path().toString()), "it changed during the merge", "");
                }
                return new Open(folder, database, sweep);
            } catch (RuntimeException fault) {
                folder.close();
                throw fault;
            }
        }

        void close() {
            try (folder) {
                database.close();
            }
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        open.values().forEach(Open::close);
        open.clear();
    }
}
