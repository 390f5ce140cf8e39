package episweep.sweep.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The columns of a table whose rows are values of type {@code T}. Each is declared once, with the getter that fills it. */
public final class Columns<T> {
    private interface Cell<T> {
        void write(T value, Rows rows, int row, int column);
    }

    private record Entry<T>(Column column, boolean yields, Cell<T> cell) {}

    private final List<Entry<T>> entries = new ArrayList<>();

    /** A value that is not finite leaves the cell empty. */
    public Columns<T> number(String name, String meaning, ToDoubleFunction<T> getter) {
        return numeric(new Column(name, Column.Type.NUMBER, meaning), getter);
    }

    /** NaN leaves the cell empty. */
    public Columns<T> count(String name, String meaning, ToDoubleFunction<T> getter) {
        return numeric(new Column(name, Column.Type.COUNT, meaning), getter);
    }

    public Columns<T> flag(String name, String meaning, Predicate<T> getter) {
        return numeric(new Column(name, Column.Type.FLAG, meaning), value -> getter.test(value) ? 1 : 0);
    }

    public Columns<T> text(String name, String meaning, Function<T, String> getter) {
        Cell<T> cell = (value, rows, row, column) -> rows.set(row, column, getter.apply(value));
        entries.add(new Entry<>(new Column(name, Column.Type.TEXT, meaning), false, cell));
        return this;
    }

    /** A number for each name, such as each compartment, from the array that the getter gives. */
    public Columns<T> numbers(String prefix, List<String> names, String meaning, Function<T, double[]> getter) {
        for (int k = 0; k < names.size(); k++) {
            int index = k;
            number(prefix + names.get(k), names.get(k) + " " + meaning, value -> getter.apply(value)[index]);
        }
        return this;
    }

    /** Adds the columns of a part of the row. They are empty where it is absent. */
    public <P> Columns<T> optional(Function<T, Optional<P>> part, Columns<P> columns) {
        for (Entry<P> entry : columns.entries) {
            entries.add(new Entry<>(entry.column, entry.yields, (value, rows, row, column) -> {
                Optional<P> present = part.apply(value);
                if (present.isPresent()) {
                    entry.cell.write(present.get(), rows, row, column);
                }
            }));
        }
        return this;
    }

    /** Adds the columns of a part of the row. */
    public <P> Columns<T> part(Function<T, P> part, Columns<P> columns) {
        for (Entry<P> entry : columns.entries) {
            entries.add(new Entry<>(
                    entry.column,
                    entry.yields,
                    (value, rows, row, column) -> entry.cell.write(part.apply(value), rows, row, column)));
        }
        return this;
    }

    /** Lets the columns so far, whose names are the user's, give way with {@code param_} to any other of that name. */
    public Columns<T> yielding() {
        entries.replaceAll(entry -> new Entry<>(entry.column, true, entry.cell));
        return this;
    }

    /** The table of these columns. Names that yield are compared without regard to case, as SQL compares them. */
    public Table table(String name) {
        Set<String> taken = new HashSet<>();
        entries.stream()
                .filter(entry -> !entry.yields)
                .forEach(entry -> taken.add(entry.column.name().toLowerCase(Locale.ROOT)));
        List<Column> columns = new ArrayList<>();
        for (Entry<T> entry : entries) {
            String own = entry.column.name();
            while (entry.yields && !taken.add(own.toLowerCase(Locale.ROOT))) {
                own = "param_" + own;
            }
            columns.add(new Column(own, entry.column.type(), entry.column.meaning()));
        }
        return new Table(name, List.copyOf(columns));
    }

    /** Adds a row to rows of {@link #table}. */
    public void append(T value, Rows rows) {
        write(value, rows, rows.add());
    }

    /** Fills one row of rows of {@link #table}. */
    public void write(T value, Rows rows, int row) {
        for (int column = 0; column < entries.size(); column++) {
            entries.get(column).cell.write(value, rows, row, column);
        }
    }

    /** The table of these values. */
    public Rows rows(String name, List<T> values) {
        Rows rows = new Rows(table(name), 0);
        values.forEach(value -> append(value, rows));
        return rows;
    }

    private Columns<T> numeric(Column declared, ToDoubleFunction<T> getter) {
        Cell<T> cell = (value, rows, row, column) -> rows.set(row, column, getter.applyAsDouble(value));
        entries.add(new Entry<>(declared, false, cell));
        return this;
    }
}
