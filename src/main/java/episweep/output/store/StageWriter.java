package episweep.output.store;

import episweep.sweep.RunCounts;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Writes the tables of one stage, to the database and to their CSV drafts, from where they were left. */
public final class StageWriter implements AutoCloseable {
    private final StoredSweep sweep;
    private final List<StoredTable> tables;
    private final List<CsvDraft> drafts = new ArrayList<>();
    private final BackgroundSync backgroundSync = new BackgroundSync(this::sync);

    public StageWriter(StoredSweep sweep, List<Table> shapes, BooleanSupplier cancelled) {
        this.sweep = sweep;
        tables = shapes.stream().map(sweep::tableFor).toList();
        tables.forEach(StoredTable::returnToCheckpoint);
        try {
            tables.forEach(table -> drafts.add(new CsvDraft(table, sweep.folder(), cancelled)));
        } catch (RuntimeException fault) {
            close();
            throw fault;
        }
    }

    /** How many of the stage's items are stored. */
    public long done() {
        return tables.get(0).checkpoint().items();
    }

    /**
     * Adds the rows of the next {@code items} items, in the connection's transaction.
     *
     * @param blocks in order, each with rows for every table
     */
    public void write(List<List<EncodedRows>> blocks, long items) {
        backgroundSync.startIfDue();
        long done = done() + items;
        for (int t = 0; t < tables.size(); t++) {
            int table = t;
            List<EncodedRows> rows =
                    blocks.stream().map(block -> block.get(table)).toList();
            rows.forEach(block -> drafts.get(table).append(block.csv));
            tables.get(t).add(rows, done, drafts.get(t).checksum());
            if (tables.get(t).table().name().equals(Table.RESULTS)) {
                sweep.count(done, rows.stream().map(block -> block.counts).reduce(RunCounts.NONE, RunCounts::plus));
            }
        }
    }

    /** Moves the finished CSV files into place. */
    public void export() {
        backgroundSync.await();
        sync();
        close();
        tables.forEach(table -> sweep.folder().placeDraft(sweep.key(), table.fileName()));
    }

    private void sync() {
        drafts.forEach(CsvDraft::sync);
        sweep.database().sync();
    }

    @Override
    public void close() {
        backgroundSync.close();
        drafts.forEach(CsvDraft::close);
    }
}
