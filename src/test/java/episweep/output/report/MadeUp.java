package episweep.output.report;

import episweep.input.job.Job;
import episweep.sweep.Sweep;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The results of a sweep too large to compute in a test: every number is the run's own, and every note differs. */
final class MadeUp implements StoredRows {
    private final Job job;
    private final Table table;
    private final long oddRun;
    long rowsRead;

    /** Run {@code oddRun}, unless that is 0, is the one bistable run, and it fails. */
    MadeUp(String text, long oddRun) {
        job = Sweeps.job(text, Path.of(""));
        table = new Sweep(job).tables().get(0);
        this.oddRun = oddRun;
    }

    FinishedSweep sweep() {
        Map<String, Long> regimes = new LinkedHashMap<>(Map.of("endemic", size() - Long.signum(oddRun)));
        if (oddRun > 0) {
            regimes.put("bistable", 1L);
        }
        return Sweeps.finished(job, Long.signum(oddRun), regimes, Map.of("results", this));
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    public long size() {
        return job.design().size();
    }

    @Override
    public Rows read(List<String> columns, long first, int count) {
        rowsRead += count;
        Rows rows = Sweeps.emptyRows(table, columns, count);
        for (int c = 0; c < columns.size(); c++) {
            boolean text = rows.table().columns().get(c).type() == Column.Type.TEXT;
            for (int row = 0; row < count; row++) {
                if (text) {
                    rows.set(row, c, text(columns.get(c), first + row + 1));
                } else {
                    rows.set(row, c, (double) (first + row + 1));
                }
            }
        }
        return rows;
    }

    private String text(String column, long run) {
        return switch (column) {
            case "regime" -> run == oddRun ? "bistable" : "endemic";
            case "outcome" -> run == oddRun ? "failed" : "endemic";
            case "note" -> "remark on run " + run;
            default -> "stable";
        };
    }
}
