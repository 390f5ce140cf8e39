package episweep.sweep;

import episweep.table.Rows;

/** A row of a table, filled from left to right. */
final class Cells {
    private final Rows rows;
    private final int row;
    private int column;

    Cells(Rows rows, int row, int column) {
        this.rows = rows;
        this.row = row;
        this.column = column;
    }

    /** NaN leaves the cell empty. */
    Cells add(double value) {
        rows.set(row, column++, value);
        return this;
    }

    Cells add(String text) {
        rows.set(row, column++, text);
        return this;
    }

    Cells skip(int columns) {
        column += columns;
        return this;
    }
}
