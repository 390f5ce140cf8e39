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

    public LaneMemory(Kernel kernel) {
        this.kernel = kernel;
    }

    public Kernel kernel() {
        return kernel;
    }

    /** Adds a row, and returns the symbol that stands for it in formulas. */
    public Expr row() {
        if (sealed) {
            throw new IllegalStateException("the scratch rows of a program already follow the last row");
        }
        return named(new Slot(Bank.ROWS, rows++));
    }

    /** A symbol for whichever row lies a program's {@code shift} beyond this one. */
    public Expr shifted(Expr row) {
        return named(new Slot(Bank.SHIFTED_ROWS, slot(row).index()));
    }

    /** Where a row starts in the array. */
    public int offset(Expr row) {
        return start(slot(row).index());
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

    private Expr named(Slot slot) {
        Expr symbol = Expr.symbol("$" + slot.bank() + slot.index());
        slots.put(symbol, slot);
        return symbol;
    }
}
