package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.output.statistics.StatisticsColumns.SummaryRow;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The table {@code summary} or {@code summary_over_time} of a job with chance: the distribution of each output over the replicates of each point. An item
 * is a point. Its memory does not grow with the number of replicates.
 */
final class ReplicateSummary implements Computation {
    /** The most values that one block holds. Outputs that do not fit together take a pass each. */
    private static final int VALUES_HELD = 1 << 21;

    /** If fewer outputs than this fit, this many are streamed together instead. */
    private static final int OUTPUTS_STREAMED = 4;

    private static final int ROWS_AT_ONCE = 8192;
    private static final int ROWS_IN_BLOCK = 16_384;

    private final StoredRows results;
    private final Design design;
    private final long replicates;
    private final List<ResultVariable> outputs;
    private final StatisticsColumns columns;
    private final Table table;

    /** How many outputs' values at one point fit in memory together. */
    private final long outputsHeld;

    /** Is given some outputs' values in some consecutive runs, of which the first is so far from the first that is read. */
    private interface Reader {
        void take(int output, long offset, double[] values);
    }

    ReplicateSummary(Job job, StoredRows results) {
        this(job, results, VALUES_HELD);
    }

    ReplicateSummary(Job job, StoredRows results, int valuesHeld) {
        this(job, results.table(), results, ResultVariable.of(job, results.table()), valuesHeld);
    }

    private ReplicateSummary(
            Job job, Table ofResults, StoredRows results, List<ResultVariable> outputs, int valuesHeld) {
        this.results = results;
        this.outputs = outputs;
        design = job.design();
        replicates = job.replicates();
        boolean timed = results instanceof TrajectoriesByRun;
        columns = new StatisticsColumns(
                design, design, ofResults, Optional.of(job.model()).filter(model -> timed));
        table = columns.summary.table(timed ? "summary_over_time" : "summary");
        outputsHeld = valuesHeld / replicates;
    }

    /** Of some columns of the trajectories. */
    static ReplicateSummary overTime(Job job, Table results, StoredRows trajectories) {
        TrajectoriesByRun byRun = new TrajectoriesByRun(job, trajectories);
        return new ReplicateSummary(job, results, byRun, byRun.variables, VALUES_HELD);
    }

    @Override
    public List<Table> tables() {
        return List.of(table);
    }

    @Override
    public long size() {
        return design.size();
    }

    @Override
    public int largestBlock() {
        return (int) Math.max(1, Math.min(outputsHeld, ROWS_IN_BLOCK) / Math.max(1, outputs.size()));
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows rows = new Rows(table, 0);
        if (outputs.size() <= outputsHeld) {
            addHeld(outputs, first, count, rows);
            return List.of(rows);
        }
        int together = (int) Math.max(outputsHeld, OUTPUTS_STREAMED);
        for (long point = first; point < first + count; point++) {
            for (int k = 0; k < outputs.size(); k += together) {
                List<ResultVariable> some = outputs.subList(k, Math.min(outputs.size(), k + together));
                if (together <= outputsHeld) {
                    addHeld(some, point, 1, rows);
                } else {
                    addStreamed(some, point, rows);
                }
            }
        }
        return List.of(rows);
    }

    private void addHeld(List<ResultVariable> some, long first, int count, Rows rows) {
        int each = (int) replicates;
        double[][] held = new double[some.size()][count * each];
        read(
                some,
                first * replicates,
                count * replicates,
                (output, offset, values) -> System.arraycopy(values, 0, held[output], (int) offset, values.length));
        for (int p = 0; p < count; p++) {
            Design.Point point = design.point(first + p);
            for (int k = 0; k < some.size(); k++) {
                Summary summary = new DescriptiveStatistics(Arrays.copyOfRange(held[k], p * each, (p + 1) * each));
                columns.summary.append(new SummaryRow(point, some.get(k), summary), rows);
            }
        }
    }

    private void addStreamed(List<ResultVariable> some, long point, Rows rows) {
        List<StreamedSummary> summaries =
                some.stream().map(output -> new StreamedSummary()).toList();
        for (int pass = 0; pass < StreamedSummary.PASSES; pass++) {
            read(
                    some,
                    point * replicates,
                    replicates,
                    (output, offset, values) -> Arrays.stream(values).forEach(summaries.get(output)::add));
            summaries.forEach(StreamedSummary::endPass);
        }
        for (int k = 0; k < some.size(); k++) {
            columns.summary.append(new SummaryRow(design.point(point), some.get(k), summaries.get(k)), rows);
        }
    }

    private void read(List<ResultVariable> some, long first, long count, Reader reader) {
        List<String> names =
                some.stream().map(ResultVariable::column).distinct().toList();
        for (long done = 0; done < count && !names.isEmpty(); done += ROWS_AT_ONCE) {
            Rows rows = results.read(names, first + done, (int) Math.min(ROWS_AT_ONCE, count - done));
            for (int k = 0; k < some.size(); k++) {
                reader.take(
                        k,
                        done,
                        some.get(k).values(rows, names.indexOf(some.get(k).column())));
            }
        }
    }
}
