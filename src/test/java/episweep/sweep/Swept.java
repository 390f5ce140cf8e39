package episweep.sweep;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.text.Numbers;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A job computed in memory, for tests. Runs count from 1. */
public record Swept(List<Rows> tables) {
    public static Swept of(String job) {
        return of(Jobs.parse(job, "test.yaml", Path.of("."), List.of()));
    }

    public static Swept of(Job job) {
        Sweep sweep = new Sweep(job);
        return new Swept(sweep.compute(0, (int) sweep.size()));
    }

    public Rows results() {
        return tables.get(0);
    }

    public int size() {
        return results().size();
    }

    public double number(int run, String column) {
        return results().number(run - 1, index(results(), column));
    }

    /** A cell as the CSV shows it, but for counts and flags, which are written as numbers. */
    public String text(int run, String column) {
        return text(results(), run - 1, index(results(), column));
    }

    public List<String> texts(String column) {
        return IntStream.rangeClosed(1, size())
                .mapToObj(run -> text(run, column))
                .toList();
    }

    public static String text(Rows rows, int row, int column) {
        if (rows.table().columns().get(column).type() == Column.Type.TEXT) {
            return rows.text(row, column);
        }
        return Double.isNaN(rows.number(row, column)) ? "" : Numbers.exact(rows.number(row, column));
    }

    public static int index(Rows rows, String column) {
        int index = rows.table().indexOf(column);
        if (index < 0) {
            throw new IllegalArgumentException("no column " + column);
        }
        return index;
    }
}
