package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Slot;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The layout of the one array that lane programs work on: a row for each quantity, and in it a cell for each lane. */
public final class LaneMemory {
    private final Kernel kernel;
    private final Map<Expr, Slot> slots = new HashMap<>();
    private int rows;
    private int scratchRows;
    private boolean sealed;

    /**
     * A row.
     *
     * @param symbol stands for it in formulas
     * @param offset where it starts in the array
     */
    public record Row(Expr symbol, int offset) {
        public LaneProgram.Assignment set(Expr value) {
            return new LaneProgram.Assignment(symbol, value);
        }
    }

    public LaneMemory(Kernel kernel) {
        this.kernel = kernel;
    }

    public Kernel kernel() {
        return kernel;
    }

    /** Adds a row. */
    public Row row() {
        return rows(1);
    }

    /** Adds consecutive rows, and returns the first. */
    public Row rows(int count) {
        if (sealed) {
            throw new IllegalStateException("the scratch rows of a program already follow the last row");
        }
        rows += count;
        return named(Bank.ROWS, rows - count);
    }

    /** The row that lies so many beyond this one. */
    public Row after(Row row, int count) {
        return named(Bank.ROWS, slot(row.symbol).index() + count);
    }

    /** Whichever row lies a program's {@code shift} beyond this one. */
    public Row shifted(Row row) {
        return named(Bank.SHIFTED_ROWS, slot(row.symbol).index());
    }

    public double[] allocate() {
        int length = start(rows + scratchRows);
        return kernel.isVector() ? CacheLines.aligned(length) : new double[length];
    }

    int start(int row) {
        return CacheLines.FIRST_ALIGNED + row * kernel.lanes();
    }

    Map<Expr, Slot> slots() {
        return slots;
    }

    Slot slot(Expr row) {
        return Objects.requireNonNull(slots.get(row));
    }

    /** Makes room for a program's intermediate values, and returns their first row. */
    int reserveScratch(int count) {
        sealed = true;
        scratchRows = Math.max(scratchRows, count);
        return rows;
    }

    private Row named(Bank bank, int index) {
        Expr symbol = Expr.symbol("$" + bank + index);
        slots.put(symbol, new Slot(bank, index));
        return new Row(symbol, start(index));
    }
}
