package episweep.sweep.table;

import java.util.Arrays;

/** Some rows of a table. Every cell starts empty: NaN for a count, a number or a flag (0 or 1), "" for a text. */
public final class Rows {
    private final Table table;
    private final Column.Type[] types;
    private final int[] slots;
    private final int numberWidth;
    private final int textWidth;
    private double[] numbers = new double[0];
    private String[] texts = new String[0];
    private int capacity;
    private int size;

    public Rows(Table table, int size) {
        this.table = table;
        types = table.columns().stream().map(Column::type).toArray(Column.Type[]::new);
        slots = new int[types.length];
        int numberCount = 0;
        int textCount = 0;
        for (int c = 0; c < slots.length; c++) {
            slots[c] = isText(c) ? textCount++ : numberCount++;
        }
        numberWidth = numberCount;
        textWidth = textCount;
        reserve(size);
        this.size = size;
    }

    private Rows(Rows whole, int from, int to) {
        table = whole.table;
        types = whole.types;
        slots = whole.slots;
        numberWidth = whole.numberWidth;
        textWidth = whole.textWidth;
        numbers = Arrays.copyOfRange(whole.numbers, from * numberWidth, to * numberWidth);
        texts = Arrays.copyOfRange(whole.texts, from * textWidth, to * textWidth);
        size = to - from;
        capacity = size;
    }

    /** A copy of the rows {@code from} to {@code to - 1}. */
    public Rows slice(int from, int to) {
        return new Rows(this, from, to);
    }

    public Table table() {
        return table;
    }

    public int size() {
        return size;
    }

    /** How many columns there are. */
    public int width() {
        return types.length;
    }

    public Column.Type type(int column) {
        return types[column];
    }

    public boolean isText(int column) {
        return types[column] == Column.Type.TEXT;
    }

    public boolean isEmpty(int row, int column) {
        return isText(column) ? text(row, column).isEmpty() : Double.isNaN(number(row, column));
    }

    /** Whether a cell equals the one above it. On a grid most do, so writers encode such a cell only once. */
    public boolean repeats(int row, int column) {
        return row > 0
                && (isText(column)
                        ? text(row, column).equals(text(row - 1, column))
                        : Double.doubleToRawLongBits(number(row, column))
                                == Double.doubleToRawLongBits(number(row - 1, column)));
    }

    /** Adds an empty row and returns its index. */
    public int add() {
        if (size == capacity) {
            reserve(Math.max(16, 2 * capacity));
        }
        return size++;
    }

    public double number(int row, int column) {
        return numbers[row * numberWidth + slots[column]];
    }

    public String text(int row, int column) {
        return texts[row * textWidth + slots[column]];
    }

    /** A value that is not finite leaves the cell empty, and −0 is stored as 0, as SQL would. */
    public void set(int row, int column, double value) {
        numbers[row * numberWidth + slots[column]] = Double.isFinite(value) ? value + 0.0 : Double.NaN;
    }

    public void set(int row, int column, String text) {
        texts[row * textWidth + slots[column]] = text;
    }

    /** Adds the rows of a table of the same shape. */
    public void addAll(Rows other) {
        for (int row = 0; row < other.size; row++) {
            int added = add();
            for (int column = 0; column < width(); column++) {
                copy(added, column, other, row, column);
            }
        }
    }

    void copy(int row, int column, Rows from, int itsRow, int itsColumn) {
        if (isText(column)) {
            set(row, column, from.text(itsRow, itsColumn));
        } else {
            set(row, column, from.number(itsRow, itsColumn));
        }
    }

    private void reserve(int rows) {
        numbers = Arrays.copyOf(numbers, Math.multiplyExact(rows, numberWidth));
        texts = Arrays.copyOf(texts, Math.multiplyExact(rows, textWidth));
        Arrays.fill(numbers, capacity * numberWidth, numbers.length, Double.NaN);
        Arrays.fill(texts, capacity * textWidth, texts.length, "");
        capacity = rows;
    }
}
