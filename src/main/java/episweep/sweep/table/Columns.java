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
    /** Fills some consecutive cells of a row. A part of the row is thus looked up once, however many columns it has. */
    private interface Cells<T> {
        void write(T value, Rows rows, int row, int firstColumn);
    }

    private record Group<T>(int firstColumn, Cells<T> cells) {}

    private record Entry(Column column, boolean yields) {}

    private final List<Entry> entries = new ArrayList<>();
    private final List<Group<T>> groups = new ArrayList<>();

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
        return add(
                List.of(new Entry(new Column(name, Column.Type.TEXT, meaning), false)),
                (value, rows, row, column) -> rows.set(row, column, getter.apply(value)));
    }

    /** A number for each name, such as each compartment, from the array that the getter gives. */
    public Columns<T> numbers(String prefix, List<String> names, String meaning, Function<T, double[]> getter) {
        int count = names.size();
        List<Entry> added = names.stream()
                .map(name -> new Entry(new Column(prefix + name, Column.Type.NUMBER, name + " " + meaning), false))
                .toList();
        return add(added, (value, rows, row, first) -> {
            double[] numbers = getter.apply(value);
            for (int k = 0; k < count; k++) {
                rows.set(row, first + k, numbers[k]);
            }
        });
    }

    /** Adds the columns of a part of the row. They are empty where it is absent. */
    public <P> Columns<T> optional(Function<T, Optional<P>> part, Columns<P> columns) {
        List<Group<P>> inner = List.copyOf(columns.groups);
        return add(columns.entries, (value, rows, row, first) -> {
            Optional<P> present = part.apply(value);
            if (present.isPresent()) {
                write(inner, present.get(), rows, row, first);
            }
        });
    }

    /** Adds the columns of a part of the row. */
    public <P> Columns<T> part(Function<T, P> part, Columns<P> columns) {
        List<Group<P>> inner = List.copyOf(columns.groups);
        return add(columns.entries, (value, rows, row, first) -> write(inner, part.apply(value), rows, row, first));
    }

    /** Lets the columns so far, whose names are the user's, give way with {@code param_} to any other of that name. */
    public Columns<T> yielding() {
        entries.replaceAll(entry -> new Entry(entry.column, true));
        return this;
    }

    /** The table of these columns. Names that yield are compared without regard to case, as SQL compares them. */
    public Table table(String name) {
        Set<String> taken = new HashSet<>();
        entries.stream()
                .filter(entry -> !entry.yields)
                .forEach(entry -> taken.add(entry.column.name().toLowerCase(Locale.ROOT)));
        List<Column> columns = new ArrayList<>();
        for (Entry entry : entries) {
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
        write(groups, value, rows, row, 0);
    }

    private static <T> void write(List<Group<T>> groups, T value, Rows rows, int row, int firstColumn) {
        for (int k = 0; k < groups.size(); k++) {
            Group<T> group = groups.get(k);
            group.cells.write(value, rows, row, firstColumn + group.firstColumn);
        }
    }

    /** The table of these values. */
    public Rows rows(String name, List<T> values) {
        Rows rows = new Rows(table(name), 0);
        values.forEach(value -> append(value, rows));
        return rows;
    }

    private Columns<T> numeric(Column declared, ToDoubleFunction<T> getter) {
        return add(
                List.of(new Entry(declared, false)),
                (value, rows, row, column) -> rows.set(row, column, getter.applyAsDouble(value)));
    }

    private Columns<T> add(List<Entry> added, Cells<T> cells) {
        if (!added.isEmpty()) {
            groups.add(new Group<>(entries.size(), cells));
            entries.addAll(added);
        }
        return this;
    }
}
