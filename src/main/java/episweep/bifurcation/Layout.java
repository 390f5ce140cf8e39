package episweep.bifurcation;

import static episweep.table.Column.Type.COUNT;
import static episweep.table.Column.Type.NUMBER;
import static episweep.table.Column.Type.TEXT;

import episweep.table.Column;
import episweep.table.Rows;
import episweep.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The columns of the two tables, and how a row is filled. */
final class Layout {
    private static final Column R0 = new Column("r0", NUMBER, "the reproduction number there");

    private Layout() {}

    static Table points(List<String> varied, List<String> labels, List<String> compartments) {
        List<Column> own = new ArrayList<>(List.of(
                new Column("along", TEXT, "the continued parameter, whose column holds the critical value"),
                new Column("kind", TEXT, "what happens there"),
                R0,
                new Column("frequency", NUMBER, "the imaginary part of the roots that cross at a Hopf point")));
        compartments.forEach(name -> own.add(new Column("at_" + name, NUMBER, name + " at that equilibrium")));
        own.add(new Column("note", TEXT, "what the kind leaves unsaid"));
        Set<String> taken = taken(own);
        List<Column> columns = new ArrayList<>();
        varied.forEach(name -> columns.add(new Column(free(name, taken), NUMBER, "a varied value")));
        labels.forEach(name -> columns.add(new Column(free(name, taken), TEXT, "a label")));
        columns.addAll(own);
        return new Table("bifurcations", List.copyOf(columns));
    }

    /** Adds a special point on the grid line through these values, of which the one at {@code along} is replaced. */
    static void add(Rows rows, double[] values, int along, List<String> labels, String name, SpecialPoint point) {
        int row = rows.add();
        int column = 0;
        for (; column < values.length; column++) {
            rows.set(row, column, column == along ? point.value() : values[column]);
        }
        for (String label : labels) {
            rows.set(row, column++, label);
        }
        rows.set(row, column++, name);
        rows.set(row, column++, point.kind().key());
        rows.set(row, column++, point.r0());
        rows.set(row, column++, point.frequency());
        for (double value : point.state()) {
            rows.set(row, column++, value);
        }
        rows.set(row, rows.table().columns().size() - 1, point.note());
    }

    static Table branches(String along, List<String> compartments) {
        List<Column> columns = new ArrayList<>(List.of(
                new Column("branch", COUNT, "the branch's number, from 1"),
                R0,
                new Column("stability", TEXT, "the stability of the equilibrium"),
                new Column("growth", NUMBER, "the largest real part of its roots")));
        for (String name : compartments) {
            // A compartment R0 keeps its name: unlike the database, a file can tell it from r0.
            String own = name;
            while (new Table("branches", columns).indexOf(own) >= 0) {
                own = "at_" + own;
            }
            columns.add(new Column(own, NUMBER, name + " at that equilibrium"));
        }
        columns.add(1, new Column(free(along, taken(columns)), NUMBER, "the continued parameter"));
        return new Table("branches", List.copyOf(columns));
    }

    static void add(Rows rows, int branch, Branch.Vertex vertex) {
        int row = rows.add();
        int column = 0;
        rows.set(row, column++, branch);
        rows.set(row, column++, vertex.value());
        rows.set(row, column++, vertex.r0());
        rows.set(row, column++, vertex.stability().key());
        rows.set(row, column++, vertex.growth());
        for (double value : vertex.state()) {
            rows.set(row, column++, value);
        }
    }

    private static Set<String> taken(List<Column> columns) {
        Set<String> taken = new HashSet<>();
        columns.forEach(column -> taken.add(column.name().toLowerCase(Locale.ROOT)));
        return taken;
    }

    private static String free(String name, Set<String> taken) {
        return taken.add(name.toLowerCase(Locale.ROOT)) ? name : free("param_" + name, taken);
    }
}
