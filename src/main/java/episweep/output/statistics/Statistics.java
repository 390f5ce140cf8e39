package episweep.output.statistics;

import episweep.input.job.Job;
import episweep.input.text.InputException;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** The tables {@code summary} and {@code sensitivity} of a job that asks for statistics. An item is a scenario. */
public final class Statistics implements Computation {
    /** For one column of cells and one of ranks, and the copies made while another is ranked. */
    private static final int LEAST_BYTES_A_RUN = 48;
    /** What the stored cells may take, and the ranks as much again. More columns than fit cost another pass. */
    private static final long BYTES_HELD = 64L << 20;

    /** Half of the heap, in kilobytes, so that many threads and jobs cannot together exhaust it. */
    private static final int KILOBYTES =
            (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2048);

    private static final Semaphore MEMORY = new Semaphore(KILOBYTES, true);

    private final StoredRows results;
    private final Grouping grouping;
    private final StatisticsColumns layout;
    private final List<List<ResultVariable>> passes = new ArrayList<>();
    private final int heldRanks;
    private final int kilobytes;
    private final int largestBlock;

    /** The results begin with {@code run}, then the design's names and labels. */
    public Statistics(Job job, StoredRows results) {
        this(job, results, BYTES_HELD);
    }

    Statistics(Job job, StoredRows results, long bytesHeld) {
        this.results = results;
        grouping = new Grouping(job.design());
        layout = new StatisticsColumns(grouping.keys(), job.design(), results.table());
        List<ResultVariable> outputs = ResultVariable.of(job, results.table());
        long runs = grouping.runsEach();
        int parameters = grouping.parameters().size();
        long heldCells = Math.max(1, Math.min(outputs.size(), bytesHeld / Double.BYTES / runs));
        heldRanks = (int) Math.max(1, Math.min(parameters + outputs.size(), bytesHeld / Integer.BYTES / runs));
        long bytes = runs * (LEAST_BYTES_A_RUN + heldCells * Double.BYTES + (long) heldRanks * Integer.BYTES);
        kilobytes = (int) Math.min(KILOBYTES, bytes / 1024);
        long rowsEach = Math.max(1, outputs.size() * (1 + 3L * parameters));
        largestBlock = (int) Math.max(1, Math.min(16_384 / rowsEach, 65_536 / runs));
        Set<String> columns = new HashSet<>();
        for (ResultVariable output : outputs) {
            if (passes.isEmpty() || (columns.size() == heldCells && !columns.contains(output.column()))) {
                passes.add(new ArrayList<>());
                columns.clear();
            }
            columns.add(output.column());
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
            long runs = new Grouping(job.design()).runsEach();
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

    @Override
    public List<Table> tables() {
        return layout.tables();
    }

    @Override
    public long size() {
        return grouping.keys().size();
    }

    @Override
    public int largestBlock() {
        return largestBlock;
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows summary = new Rows(tables().get(0), 0);
        Rows sensitivity = new Rows(tables().get(1), 0);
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
        Findings findings = new Findings(grouping, scenario, results, outputs, heldRanks);
        List<String> parameters = grouping.parameters();
        for (ResultVariable output : outputs) {
            layout.addSummary(summary, scenario, output.name(), findings.figures(output));
            findings.indices(output).forEach((method, indices) -> {
                for (int p = 0; p < parameters.size(); p++) {
                    layout.addIndex(sensitivity, scenario, output.name(), parameters.get(p), method, indices.get(p));
                }
            });
        }
    }
}
