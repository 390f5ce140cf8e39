package episweep.sweep.table;

import java.util.List;

/** A finished table that was never stored. Nobody changes the rows. */
public record RowsInMemory(Rows rows) implements StoredRows {
    @Override
    public Table table() {
        return rows.table();
    }

    @Override
    public long size() {
        return rows.size();
    }

    @Override
    public Rows read(List<String> columns, long first, int count) {
        List<Integer> places = columns.stream().map(table()::indexOf).toList();
        Rows chosen = new Rows(
                new Table(
                        table().name(),
                        places.stream().map(table().columns()::get).toList()),
                count);
        for (int row = 0; row < count; row++) {
            for (int c = 0; c < places.size(); c++) {
                chosen.copy(row, c, rows, (int) first + row, places.get(c));
            }
        }
        return chosen;
    }
}
