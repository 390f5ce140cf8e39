package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.model.Model;
import episweep.sweep.DateColumn;
import episweep.sweep.table.Column;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The columns of the tables {@code summary} and {@code sensitivity}. */
final class StatisticsColumns {
    /** A row of the summary. */
    record SummaryRow(Design.Point scenario, ResultVariable output, Summary values) {}

    /** A row of the sensitivities. */
    record IndexRow(
            Design.Point scenario, ResultVariable output, String parameter, String method, SensitivityIndex index) {}

    private static final String OUTPUT = "a column of the results, or a share such as regime_endemic";

    private static final Columns<SummaryRow> SUMMARY = new Columns<SummaryRow>()
            .text("output", OUTPUT, row -> row.output.name())
            .count("n", "the runs that have a value", row -> row.values.count())
            .count("missing", "the runs that have none, and are left out", row -> row.values.missing())
            .number("mean", "the mean", row -> row.values.mean())
            .number("sd", "the standard deviation, with n − 1 as the divisor", row -> row.values.standardDeviation())
            .number("min", "the least value", row -> row.values.quantile(0))
            .number("q025", "the 2.5% quantile", row -> row.values.quantile(0.025))
            .number("q25", "the lower quartile", row -> row.values.quantile(0.25))
            .number("median", "the median", row -> row.values.quantile(0.5))
            .number("q75", "the upper quartile", row -> row.values.quantile(0.75))
            .number("q975", "the 97.5% quantile", row -> row.values.quantile(0.975))
            .number("max", "the greatest value", row -> row.values.quantile(1));

    private static final Columns<IndexRow> SENSITIVITY = new Columns<IndexRow>()
            .text("output", OUTPUT, row -> row.output.name())
            .text("parameter", "a varied parameter or initial value, as the job names it", IndexRow::parameter)
            .text("method", "prcc, sobol_first or sobol_total", IndexRow::method)
            .number("estimate", "the index", row -> row.index.estimate())
            .number("low", "the lower end of its 95% interval", row -> row.index.low())
            .number("high", "the upper end of its 95% interval", row -> row.index.high())
            .number("p_value", "of the two-sided test that a PRCC is 0", row -> row.index.pValue())
            .count("n", "the runs that a PRCC rests on, or the points that a Sobol index does", row -> row.index.n())
            .text("note", "why a value is missing or must be read with care", row -> row.index.note());

    final Columns<SummaryRow> summary;
    final Columns<IndexRow> sensitivity;

    /**
     * Both tables begin with the scenario's values and labels. These have the names that they have in the results, and
     * get the prefix {@code param_} in both tables if they clash with a column of either, so that the three can be joined.
     *
     * @param timed the model, if the tables are over time and so have {@code t} after the scenario
     */
    StatisticsColumns(Design scenarios, Design design, Table results, Optional<Model> timed) {
        // After the run's number the results have the design's values and then its labels, the scenario's first in
        // each.
        List<Column> ofDesign = results.columns()
                .subList(results.indexOf("run") + 1, results.columns().size());
        List<Column> keys =
                new ArrayList<>(ofDesign.subList(0, scenarios.names().size()));
        ofDesign.stream()
                .skip(design.names().size())
                .limit(scenarios.labels().size())
                .forEach(keys::add);
        List<Column> own = new ArrayList<>(SUMMARY.table("summary").columns());
        own.addAll(SENSITIVITY.table("sensitivity").columns());
        Columns<Double> time = new Columns<>();
        timed.ifPresent(model -> time.number("t", "the time", at -> at));
        Columns<Double> date = timed.map(DateColumn::of).orElseGet(Columns::new);
        own.addAll(time.table("").columns());
        own.addAll(date.table("").columns());
        List<Column> taken = new ArrayList<>(keys);
        Columns<Design.Point> scenario = new Columns<>();
        for (int k = 0; k < keys.size(); k++) {
            Column key = keys.get(k);
            String name = key.name();
            for (List<Column> rivals = own; hasName(rivals, name); rivals = taken) {
                name = "param_" + name;
            }
            taken.set(k, new Column(name, key.type(), key.meaning()));
            int value = k;
            if (key.type() == Column.Type.TEXT) {
                scenario.text(name, key.meaning(), point -> point.labels().get(value - point.values().length));
            } else {
                scenario.number(name, key.meaning(), point -> point.values()[value]);
            }
        }
        summary = new Columns<SummaryRow>()
                .part(SummaryRow::scenario, scenario)
                .part(row -> row.output.time(), time)
                .part(row -> row, SUMMARY)
                .part(row -> row.output.time(), date);
        sensitivity = new Columns<IndexRow>()
                .part(IndexRow::scenario, scenario)
                .part(row -> row.output.time(), time)
                .part(row -> row, SENSITIVITY)
                .part(row -> row.output.time(), date);
    }

    private static boolean hasName(List<Column> columns, String name) {
        return columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
    }
}
