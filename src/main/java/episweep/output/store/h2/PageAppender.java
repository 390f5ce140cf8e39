package episweep.output.store.h2;

import episweep.sweep.table.Rows;
import org.h2.engine.SessionLocal;
import org.h2.index.Index;
import org.h2.mvstore.CursorPos;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.Page;
import org.h2.mvstore.db.MVDelegateIndex;
import org.h2.mvstore.db.MVPrimaryIndex;
import org.h2.result.SearchRow;
import org.h2.table.Table;
import org.h2.value.VersionedValue;

/**
 * Adds rows to the end of a table's B-tree a page at a time. For each single row H2 would copy a path of the tree, write
 * an undo record, and visit the row again to commit it. These rows have no undo record, so they outlast a rollback.
 */
final class PageAppender {
    private final SessionLocal session;
    private final Table table;
    private final MVMap<Long, VersionedValue<SearchRow>> tree;

    PageAppender(SessionLocal session, Table table) {
        this.session = session;
        this.table = table;
        tree = ((MVPrimaryIndex) table.getScanIndex(session)).getMVMap();
    }

    void append(Rows rows, long firstKey) {
        // The last row takes the ordinary way, which tells H2 that the table has changed.
        int inPages = endsBefore(firstKey) && hasNoOtherIndex() ? rows.size() - 1 : 0;
        MVStore store = tree.getStore();
        int inPage = (int) Math.min(store.getKeysPerPage(), 1 + store.getMaxPageSize() / RowView.memory(rows));
        int done = 0;
        while (done < inPages) {
            // A page in H2's cache would keep all the rows alive, so it gets a copy of its own.
            Rows page = rows.slice(done, Math.min(inPages, done + inPage));
            new Extension(page, firstKey + done).apply();
            done += page.size();
        }
        for (; done < rows.size(); done++) {
            table.addRow(session, new RowView(rows.slice(done, done + 1), 0, firstKey + done));
        }
    }

    private boolean endsBefore(long key) {
        return tree.isEmpty() || tree.lastKey() < key;
    }

    /** A user may have made one, which only H2 can keep up. */
    private boolean hasNoOtherIndex() {
        for (Index index : table.getIndexes()) {
            if (!(index instanceof MVPrimaryIndex || index instanceof MVDelegateIndex)) {
                return false;
            }
        }
        return true;
    }

    /** Adds all but one of some rows to the last leaf. H2 adds that one, and splits what has grown too large. */
    private final class Extension extends MVMap.DecisionMaker<VersionedValue<SearchRow>> {
        private final Rows rows;
        private final long firstKey;

        Extension(Rows rows, long firstKey) {
            this.rows = rows;
            this.firstKey = firstKey;
        }

        void apply() {
            int last = rows.size() - 1;
            tree.operate(firstKey + last, committed(last), this);
        }

        @Override
        @SuppressWarnings("unchecked") // The keys are those of the tree, which H2 leaves open here.
        public <K> CursorPos<K, VersionedValue<SearchRow>> decide(
                CursorPos<K, VersionedValue<SearchRow>> end, K key, VersionedValue<SearchRow> value) {
            Page<K, VersionedValue<SearchRow>> leaf = end.page.copy();
            for (int r = 0; r < rows.size() - 1; r++) {
                leaf.insertLeaf(leaf.getKeyCount(), (K) Long.valueOf(firstKey + r), committed(r));
            }
            return super.decide(new CursorPos<>(leaf, -leaf.getKeyCount() - 1, end.parent), key, value);
        }

        @Override
        public MVMap.Decision decide(VersionedValue<SearchRow> existing, VersionedValue<SearchRow> provided) {
            return MVMap.Decision.PUT;
        }

        @SuppressWarnings("unchecked") // In H2 a row is its own committed version.
        private VersionedValue<SearchRow> committed(int row) {
            return (VersionedValue<SearchRow>) (VersionedValue<?>) new RowView(rows, row, firstKey + row);
        }
    }
}
