package episweep.sweep.fit;

import episweep.input.design.Estimates;
import episweep.input.design.Scenarios;
import episweep.input.job.Job;
import episweep.input.text.Spelling;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The finished {@link FitTables} of a job, read back.
 *
 * @param job it has a fit
 * @param tables finds a table by its name
 */
public record StoredFit(Job job, Function<String, StoredRows> tables) {
    /** A table of many rows may have as many notes, which are then left to fit.csv. */
    private static final int MOST_WARNINGS = 10;

    /** One row of estimates.csv, of the fit that is counted from 0. A number that is not known is NaN. */
    public record EstimateRow(
            int fit, String parameter, double estimate, double low, double high, boolean identifiable, String note) {}

    /** One row of fit.csv, with its estimates, and with the labels and their texts of its row of the job's table. */
    public record FitRow(
            List<String> labels,
            List<String> texts,
            double logLikelihood,
            double aic,
            int observations,
            boolean converged,
            String note,
            List<EstimateRow> estimates) {}

    /** The job with the estimates, or the draws, in its design. A job without a fit stays as it is. */
    public static Job fitted(Job job, Function<String, StoredRows> tables) {
        return job.design()
                .estimates()
                .map(axis -> job.withEstimates(new StoredFit(job, tables).numbers(axis)))
                .orElse(job);
    }

    private double[] numbers(Estimates axis) {
        int width = axis.names().size();
        if (axis.draws() == 0) {
            return fits().stream()
                    .flatMap(fit -> fit.estimates.stream().limit(width))
                    .mapToDouble(EstimateRow::estimate)
                    .toArray();
        }
        StoredRows stored = tables.apply(FitTables.DRAWS);
        List<String> names = stored.table().columns().stream()
                .skip(stored.table().indexOf("draw") + 1L)
                .limit(width)
                .map(Column::name)
                .toList();
        Rows rows = stored.read(names, 0, (int) stored.size());
        return IntStream.range(0, rows.size() * width)
                .mapToDouble(cell -> rows.number(cell / width, cell % width))
                .toArray();
    }

    public List<FitRow> fits() {
        Rows rows = read(FitTables.FIT, "log_likelihood", "aic", "observations", "converged", "note");
        Optional<Scenarios> table = job.design().table();
        List<FitRow> fits = IntStream.range(0, rows.size())
                .mapToObj(row -> new FitRow(
                        table.map(Scenarios::labels).orElse(List.of()),
                        table.map(scenarios -> scenarios.labelsAt(row)).orElse(List.of()),
                        rows.number(row, 0),
                        rows.number(row, 1),
                        (int) rows.number(row, 2),
                        rows.number(row, 3) == 1,
                        rows.text(row, 4),
                        new ArrayList<>()))
                .toList();
        Rows estimates = read(FitTables.ESTIMATES, "parameter", "estimate", "low", "high", "identifiable", "note");
        for (int row = 0; row < estimates.size(); row++) {
            int fit = fitOf(estimates, row);
            fits.get(fit)
                    .estimates
                    .add(new EstimateRow(
                            fit,
                            estimates.text(row, 0),
                            estimates.number(row, 1),
                            estimates.number(row, 2),
                            estimates.number(row, 3),
                            estimates.number(row, 4) == 1,
                            estimates.text(row, 5)));
        }
        return fits;
    }

    /** Some columns of all the rows of a table, followed by what {@link #fitOf} needs. */
    public Rows read(String table, String... columns) {
        List<String> names = new ArrayList<>();
        Collections.addAll(names, columns);
        job.design().table().ifPresent(unused -> names.add(FitTables.TABLE_ROW));
        StoredRows stored = tables.apply(table);
        return stored.read(names, 0, (int) stored.size());
    }

    /** The fit, counted from 0, that a row belongs to. */
    public int fitOf(Rows rows, int row) {
        return job.design().table().isPresent() ? (int) rows.number(row, rows.width() - 1) - 1 : 0;
    }

    /** What a fit is called in a sentence. */
    public String name(int fit) {
        return job.design()
                .table()
                .map(table -> table.labels().isEmpty()
                        ? "the fit of row " + (fit + 1)
                        : "the fit of " + Spelling.quoted(String.join(", ", table.labelsAt(fit))))
                .orElse("the fit");
    }

    /** The fits' notes. */
    public List<String> warnings() {
        Rows notes = read(FitTables.FIT, "note");
        List<String> all = IntStream.range(0, notes.size())
                .filter(fit -> !notes.isEmpty(fit, 0))
                .mapToObj(fit -> name(fit) + ": " + notes.text(fit, 0))
                .toList();
        return all.size() <= MOST_WARNINGS
                ? all
                : List.of(all.size() + " of the fits have a note in fit.csv; " + all.get(0));
    }
}
