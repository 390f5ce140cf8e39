package episweep.sweep.fit;

import episweep.epidemics.fit.Fit;
import episweep.epidemics.fit.Fitter;
import episweep.input.fit.FitProblem;
import episweep.input.job.Job;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.List;

/** The tables of a job's fit. An item is the fit of one row of the job's table, or the only fit. */
public final class FitTables implements Computation {
    public static final String FIT = "fit";
    public static final String ESTIMATES = "estimates";
    public static final String FITTED = "fitted";
    public static final String PROFILES = "profiles";
    public static final String DRAWS = "draws";
    public static final List<String> NAMES = List.of(FIT, ESTIMATES, FITTED, PROFILES, DRAWS);

    /** The last column of each table, if the job has a table. */
    public static final String TABLE_ROW = "table_row";

    private final FitProblem problem;
    private final FitColumns columns;
    private final Fitter fitter;

    /** Compiles the fit of a job that has one. Its items use {@code threads} threads between them. */
    public FitTables(Job job, int threads) {
        problem = job.fit().orElseThrow();
        columns = new FitColumns(problem, job.design().table());
        fitter = new Fitter(problem, threads);
    }

    @Override
    public List<Table> tables() {
        return columns.layouts.stream().map(FitColumns.Layout::table).toList();
    }

    @Override
    public long size() {
        return problem.datasets().size();
    }

    @Override
    public int largestBlock() {
        return 1;
    }

    @Override
    public List<Rows> compute(long first, int count) {
        List<Rows> rows = tables().stream().map(table -> new Rows(table, 0)).toList();
        for (int row = (int) first; row < first + count; row++) {
            Fit fit = fitter.fit(row);
            for (int t = 0; t < rows.size(); t++) {
                columns.layouts.get(t).append(row, fit, rows.get(t));
            }
        }
        return rows;
    }

    @Override
    public void abandon() {
        fitter.stop();
    }
}
