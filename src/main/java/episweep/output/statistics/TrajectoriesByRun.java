package episweep.output.statistics;

import episweep.input.job.Job;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The stored trajectories as a table with a row for each run, and a column for each of some columns at each time. A time
 * that a run did not reach is an empty cell.
 */
final class TrajectoriesByRun implements StoredRows {
    /** The statistics of this many columns at their times are a block of some megabytes. */
    private static final int MOST_VARIABLES = 20_000;

    private static final int ROWS_AT_ONCE = 16_384;

    /** Time by time. The column of each is one of this table's. */
    final List<ResultVariable> variables = new ArrayList<>();

    private final StoredRows trajectories;
    private final long runs;
    private final List<Double> times;

    /** The columns to read from the trajectories: {@code run}, {@code t} and those that were asked for. */
    private final List<String> sources;

    private final Map<String, Integer> places = new HashMap<>();

    TrajectoriesByRun(Job job, StoredRows trajectories) {
        this.trajectories = trajectories;
        runs = job.runs();
        times = job.experiment().sampling().times();
        List<String> asked = job.statistics().orElseThrow().overTime().stream()
                .map(Phrase::text)
                .toList();
        sources = Stream.concat(Stream.of("run", "t"), asked.stream()).toList();
        for (double time : times) {
            for (String name : asked) {
                String column = name + " " + variables.size();
                places.put(column, variables.size());
                variables.add(new ResultVariable(name, column, -1, true, time));
            }
        }
    }

    /** Refuses columns that a job's trajectories do not have. */
    static void check(Job job, List<Table> tables) {
        List<Phrase> asked = job.statistics().orElseThrow().overTime();
        for (Phrase name : asked) {
            List<String> known = tables.stream()
                    .filter(table -> table.name().equals(Table.TRAJECTORIES))
                    .findFirst()
                    .orElseThrow(
                            () -> name.fault("\"over_time\" needs \"trajectories\"", "add trajectories: {every: 7}"))
                    .columns()
                    .stream()
                    .filter(column -> column.type() == Column.Type.NUMBER
                            && !column.name().equals("t"))
                    .map(Column::name)
                    .toList();
            if (!known.contains(name.text())) {
                throw name.fault(
                        "the trajectories have no column of values " + name.quoted(),
                        Spelling.hint(name.text(), known));
            }
            if ((long) asked.size() * job.experiment().sampling().times().size() > MOST_VARIABLES) {
                throw name.fault(
                        "\"over_time\" takes at most " + MOST_VARIABLES
                                + " values of a run, over all its columns and times",
                        "name fewer columns, or give the trajectories a longer \"every\"");
            }
        }
    }

    @Override
    public Table table() {
        return table(variables.stream().map(ResultVariable::column).toList());
    }

    private static Table table(List<String> names) {
        return new Table(
                Table.TRAJECTORIES,
                names.stream()
                        .map(name -> new Column(name, Column.Type.NUMBER, "a column at one time"))
                        .toList());
    }

    @Override
    public long size() {
        return runs;
    }

    @Override
    public Rows read(List<String> columns, long first, int count) {
        int width = sources.size() - 2;
        int[] targets = new int[variables.size()];
        Arrays.fill(targets, -1);
        for (int c = 0; c < columns.size(); c++) {
            targets[Objects.requireNonNull(places.get(columns.get(c)))] = c;
        }
        Rows byRun = new Rows(table(columns), count);
        long end = trajectories.firstRowOfRun(first + count + 1);
        for (long from = trajectories.firstRowOfRun(first + 1); from < end; from += ROWS_AT_ONCE) {
            Rows rows = trajectories.read(sources, from, (int) Math.min(ROWS_AT_ONCE, end - from));
            for (int row = 0; row < rows.size(); row++) {
                int time = Collections.binarySearch(times, rows.number(row, 1));
                for (int k = 0; k < width; k++) {
                    int target = targets[time * width + k];
                    if (target >= 0) {
                        byRun.set((int) ((long) rows.number(row, 0) - 1 - first), target, rows.number(row, 2 + k));
                    }
                }
            }
        }
        return byRun;
    }
}
