package episweep.output.store;

import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Writes the tables of one stage, to the database and to their CSV drafts, from where they were left. */
public final class StageWriter implements AutoCloseable {
    private final StoredSweep sweep;
    private final OutputFolder folder;
    private final List<StoredTable> tables;
    private final List<CsvDraft> drafts = new ArrayList<>();
    private final Flusher flusher = new Flusher(this::force);

    public StageWriter(StoredSweep sweep, OutputFolder folder, List<Table> shapes, BooleanSupplier cancelled) {
        this.sweep = sweep;
        this.folder = folder;
        tables = shapes.stream().map(sweep::tableFor).toList();
        try {
            tables.forEach(table -> drafts.add(CsvDraft.of(table, folder, cancelled)));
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
        flusher.nudge();
        long done = done() + items;
        for (int t = 0; t < tables.size(); t++) {
            List<EncodedRows> rows = new ArrayList<>();
            CsvDraft draft = drafts.get(t);
            for (List<EncodedRows> block : blocks) {
                rows.add(block.get(t));
                draft.append(block.get(t).csv);
            }
            tables.get(t).add(rows, done, draft.length(), draft.crc());
            if (tables.get(t).table().name().equals(StoredTable.RESULTS)) {
                sweep.count(done, rows.stream().map(block -> block.tally).toList());
            }
        }
    }

    /** Moves the finished CSV files into place. */
    public void export() {
        flusher.await();
        force();
        close();
        tables.forEach(table -> folder.placeDraft(sweep.key(), table.fileName()));
    }

    private void force() {
        drafts.forEach(CsvDraft::sync);
        sweep.sync();
    }

    @Override
    public void close() {
        flusher.close();
        drafts.forEach(CsvDraft::close);
    }
}
