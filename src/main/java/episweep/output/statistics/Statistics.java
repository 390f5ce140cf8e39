package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.input.text.InputException;
import episweep.output.statistics.StatisticsColumns.IndexRow;
import episweep.output.statistics.StatisticsColumns.SummaryRow;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** The tables {@code summary} and {@code sensitivity} of a job that asks for statistics. An item is a scenario. */
public final class Statistics implements Computation {
    /** For one column of cells and one of ranks, and the copies made while another is ranked. */
    private static final int LEAST_BYTES_A_RUN = 48;
    /** What the stored cells may take, and the ranks as much again. More columns than fit cost another pass. */
    private static final long BYTES_HELD = 64L << 20;

    private static final int ROWS_IN_BLOCK = 16_384;
    private static final int RUNS_IN_BLOCK = 65_536;

    /** Half of the heap, in kilobytes, so that many threads and jobs cannot together exhaust it. */
    private static final int KILOBYTES =
            (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2048);

    private static final Semaphore MEMORY = new Semaphore(KILOBYTES, true);

    private final StoredRows results;
    private final ScenarioGroups groups;
    private final StatisticsColumns columns;
    private final List<Table> tables;

    /** The outputs, in groups whose columns fit in memory together. Each group costs a pass over the stored runs. */
    private final List<List<ResultVariable>> passes = new ArrayList<>();

    private final int heldRanks;
    private final int kilobytes;
    private final int largestBlock;

    /** The results begin with {@code run}, then the design's names and labels. */
    public Statistics(Job job, StoredRows results) {
        this(job, results, BYTES_HELD);
    }

    Statistics(Job job, StoredRows results, long bytesHeld) {
        this(job, results.table(), results, ResultVariable.of(job, results.table()), bytesHeld);
    }

    /** The statistics of a job's results. With chance they are the summary alone, by point. */
    public static Computation of(Job job, StoredRows results) {
        return job.stochastic().isPresent() ? new ReplicateSummary(job, results) : new Statistics(job, results);
    }

    /** The tables {@code summary_over_time} and {@code sensitivity_over_time}, of some columns of the trajectories. */
    public static Computation overTime(Job job, Table results, StoredRows trajectories) {
        if (job.stochastic().isPresent()) {
            return ReplicateSummary.overTime(job, results, trajectories);
        }
        TrajectoriesByRun byRun = new TrajectoriesByRun(job, trajectories);
        return new Statistics(job, results, byRun, byRun.variables, BYTES_HELD);
    }

    private Statistics(Job job, Table ofResults, StoredRows results, List<ResultVariable> outputs, long bytesHeld) {
        this.results = results;
        groups = new ScenarioGroups(job.design());
        boolean timed = results instanceof TrajectoriesByRun;
        columns = new StatisticsColumns(
                groups.keys(), job.design(), ofResults, Optional.of(job.model()).filter(model -> timed));
        String suffix = timed ? "_over_time" : "";
        tables = List.of(columns.summary.table("summary" + suffix), columns.sensitivity.table("sensitivity" + suffix));
        long runs = groups.runsEach();
        int parameters = groups.parameters().size();
        long heldCells = Math.max(1, Math.min(outputs.size(), bytesHeld / Double.BYTES / runs));
        heldRanks = (int) Math.max(1, Math.min(parameters + outputs.size(), bytesHeld / Integer.BYTES / runs));
        long bytes = runs * (LEAST_BYTES_A_RUN + heldCells * Double.BYTES + (long) heldRanks * Integer.BYTES);
        kilobytes = (int) Math.min(KILOBYTES, bytes / 1024);
        long rowsEach = Math.max(1, outputs.size() * (1 + 3L * parameters));
        largestBlock = (int) Math.max(1, Math.min(ROWS_IN_BLOCK / rowsEach, RUNS_IN_BLOCK / runs));
        Set<String> inPass = new HashSet<>();
        for (ResultVariable output : outputs) {
            if (passes.isEmpty() || (inPass.size() == heldCells && !inPass.contains(output.column()))) {
                passes.add(new ArrayList<>());
                inPass.clear();
            }
            inPass.add(output.column());
            passes.get(passes.size() - 1).add(output);
        }
    }

    /**
     * Refuses, before any run is made, statistics that could not be had from results of this shape. A job that asks
     * for none passes.
     */
    public static void check(Job job, Table results) {
        job.statistics().ifPresent(asked -> {
            ResultVariable.of(job, results);
            boolean byPoint = job.stochastic().isPresent() && !MeanSensitivity.isFor(job);
            long runs = byPoint ? 1 : new ScenarioGroups(job.design()).runsEach();
            // The database and the rest of the program need the last quarter of the heap.
            long most = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4 * 3 / LEAST_BYTES_A_RUN);
            if (runs > most) {
                throw new InputException(
                        asked.where(),
                        "statistics over " + runs + " runs at once do not fit in memory, which holds " + most,
                        "use fewer points, a larger heap, or \"statistics: false\"");
            }
        });
    }

    /** Whether a job gets statistics over time. Refuses those that could not be had from the tables of its runs. */
    public static boolean hasOverTime(Job job, List<Table> tables) {
        job.statistics().ifPresent(asked -> TrajectoriesByRun.check(job, tables));
        return job.statistics().filter(asked -> !asked.overTime().isEmpty()).isPresent();
    }

    @Override
    public List<Table> tables() {
        return tables;
    }

    @Override
    public long size() {
        return groups.keys().size();
    }

    @Override
    public int largestBlock() {
        return largestBlock;
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows summary = new Rows(tables.get(0), 0);
        Rows sensitivity = new Rows(tables.get(1), 0);
        MEMORY.acquireUninterruptibly(kilobytes);
        try {
            for (long scenario = first; scenario < first + count; scenario++) {
                for (List<ResultVariable> outputs : passes) {
                    addRows(scenario, outputs, summary, sensitivity);
                }
            }
        } finally {
            MEMORY.release(kilobytes);
        }
        return List.of(summary, sensitivity);
    }

    private void addRows(long scenario, List<ResultVariable> outputs, Rows summary, Rows sensitivity) {
        Design.Point key = groups.keys().point(scenario);
        List<String> parameters = groups.parameters();
        var indices = new ScenarioStatistics(groups, scenario, results, outputs)
                .analyse(
                        outputs,
                        heldRanks,
                        (output, values) -> columns.summary.append(new SummaryRow(key, output, values), summary));
        indices.forEach((output, methods) -> methods.forEach((method, each) -> {
            for (int p = 0; p < parameters.size(); p++) {
                columns.sensitivity.append(
                        new IndexRow(key, output, parameters.get(p), method, each.get(p)), sensitivity);
            }
        }));
    }
}
