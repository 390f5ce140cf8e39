package episweep.batch.shard;

import episweep.input.job.Job;
import episweep.output.store.Catalog;
import episweep.output.store.StoredSweep;
import episweep.output.store.StoredTable;
import episweep.sweep.fit.FitTables;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.List;
import java.util.TreeMap;

/** The runs of a job's shards, read as if they were being computed. */
public final class ShardRows implements Computation, AutoCloseable {
    /** There may be thousands of shards, so only those being read are open. */
    private static final int MOST_OPEN = 4;

    /** A few megabytes of cells. */
    private static final int CELLS_IN_BLOCK = 200_000;

    private final List<ShardFolder> shards;
    private final TreeMap<Integer, OpenShard> open = new TreeMap<>();
    private final List<Table> shapes;
    private final String jobText;
    private final double cellsOfARun;
    private boolean closed;

    /** The tables are those of the runs. */
    private record OpenShard(Catalog catalog, StoredSweep sweep, List<StoredTable> tables) {}

    /** The fit's tables, which every shard has whole. An item is a fit. */
    private final class CopiedFit implements Computation {
        private final long fits;
        private final boolean numbered;
        private final List<Table> fitShapes =
                stored().stream().map(StoredTable::table).toList();

        CopiedFit(Job job) {
            fits = job.fit().orElseThrow().datasets().size();
            numbered = job.design().table().isPresent();
        }

        private List<StoredTable> stored() {
            return opened(0).sweep.tables().stream().filter(ShardRows::isOfFit).toList();
        }

        @Override
        public List<Table> tables() {
            return fitShapes;
        }

        @Override
        public long size() {
            return fits;
        }

        @Override
        public int largestBlock() {
            return 1;
        }

        @Override
        public List<Rows> compute(long first, int count) {
            synchronized (ShardRows.this) {
                List<Rows> blocks =
                        fitShapes.stream().map(table -> new Rows(table, 0)).toList();
                for (int t = 0; t < blocks.size() && !closed; t++) {
                    StoredTable table = stored().get(t);
                    Range rows =
                            numbered ? rowsOf(table, FitTables.TABLE_ROW, first, count) : new Range(0, table.size());
                    table.read(rows, blocks.get(t));
                }
                return blocks;
            }
        }
    }

    public ShardRows(List<ShardFolder> shards) {
        this.shards = shards;
        // The last shard has runs even where there are more shards than runs.
        OpenShard last = opened(shards.size() - 1);
        jobText = last.sweep.jobText();
        shapes = last.tables.stream().map(StoredTable::table).toList();
        double cells = last.tables.stream()
                .mapToDouble(
                        table -> (double) table.size() * table.table().columns().size())
                .sum();
        cellsOfARun = cells / (double) last.tables.get(0).size();
    }

    /** The fit of the shards' job, which has one. */
    public synchronized Computation fit(Job job) {
        return new CopiedFit(job);
    }

    static boolean isOfFit(StoredTable table) {
        return FitTables.NAMES.contains(table.table().name());
    }

    public String jobText() {
        return jobText;
    }

    /** The engine that computed the runs. */
    public int engine() {
        return shards.get(0).sweep().key().engine();
    }

    @Override
    public List<Table> tables() {
        return shapes;
    }

    @Override
    public long size() {
        return shards.get(0).sweep().runs();
    }

    @Override
    public int largestBlock() {
        return (int) Math.max(1, CELLS_IN_BLOCK / cellsOfARun);
    }

    @Override
    public synchronized List<Rows> compute(long first, int count) {
        List<Rows> blocks = shapes.stream().map(table -> new Rows(table, 0)).toList();
        for (int s = 0; s < shards.size() && !closed; s++) {
            Range runs = shards.get(s).sweep().runsHere();
            if (runs.first() < first + count && first < runs.end()) {
                for (int t = 0; t < blocks.size(); t++) {
                    StoredTable table = opened(s).tables.get(t);
                    table.read(rowsOf(table, table.table().columns().get(0).name(), first, count), blocks.get(t));
                }
            }
        }
        return blocks;
    }

    /** The rows of some items, in a table that is in their order and has their number, counted from 1, in a column. */
    private static Range rowsOf(StoredTable table, String column, long first, int count) {
        return new Range(rowsUpTo(table, column, first), rowsUpTo(table, column, first + count));
    }

    private static long rowsUpTo(StoredTable table, String column, long item) {
        long low = 0;
        long high = table.size();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if ((long) table.read(List.of(column), middle, 1).number(0, 0) <= item) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private OpenShard opened(int index) {
        if (!open.containsKey(index) && open.size() == MOST_OPEN) {
            open.pollFirstEntry().getValue().catalog.close();
        }
        return open.computeIfAbsent(index, unopened -> open(shards.get(index)));
    }

    private static OpenShard open(ShardFolder shard) {
        Catalog catalog = Catalog.forReading(shard.path());
        try {
            StoredSweep sweep = shard.sweepIn(catalog);
            return new OpenShard(
                    catalog,
                    sweep,
                    sweep.tables().stream().filter(table -> !isOfFit(table)).toList());
        } catch (RuntimeException fault) {
            catalog.close();
            throw fault;
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        open.values().forEach(shard -> shard.catalog.close());
        open.clear();
    }
}
