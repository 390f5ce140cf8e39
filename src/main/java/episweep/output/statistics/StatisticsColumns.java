package episweep.output.statistics;

import static episweep.sweep.table.Column.Type.COUNT;
import static episweep.sweep.table.Column.Type.NUMBER;
import static episweep.sweep.table.Column.Type.TEXT;

import episweep.input.design.Design;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The columns of the two tables, and how a row of each is filled. */
final class StatisticsColumns {
    private static final List<Column> SUMMARY = List.of(
            new Column("output", TEXT, "a column of the results, or a share such as regime_endemic"),
            new Column("n", COUNT, "the runs that have a value"),
            new Column("missing", COUNT, "the runs that have none, and are left out"),
            new Column("mean", NUMBER, "the mean"),
            new Column("sd", NUMBER, "the standard deviation, with n − 1 as the divisor"),
            new Column("min", NUMBER, "the least value"),
            new Column("q025", NUMBER, "the 2.5% quantile"),
            new Column("q25", NUMBER, "the lower quartile"),
            new Column("median", NUMBER, "the median"),
            new Column("q75", NUMBER, "the upper quartile"),
            new Column("q975", NUMBER, "the 97.5% quantile"),
            new Column("max", NUMBER, "the greatest value"));
    private static final double[] QUANTILES = {0, 0.025, 0.25, 0.5, 0.75, 0.975, 1};

    private static final List<Column> SENSITIVITY = List.of(
            SUMMARY.get(0),
            new Column("parameter", TEXT, "a varied parameter or initial value, as the job names it"),
            new Column("method", TEXT, "prcc, sobol_first or sobol_total"),
            new Column("estimate", NUMBER, "the index"),
            new Column("low", NUMBER, "the lower end of its 95% interval"),
            new Column("high", NUMBER, "the upper end of its 95% interval"),
            new Column("p_value", NUMBER, "of the two-sided test that a PRCC is 0"),
            new Column("n", COUNT, "the runs that a PRCC rests on, or the points that a Sobol index does"),
            new Column("note", TEXT, "why a value is missing or must be read with care"));

    private final Design keys;
    private final List<Table> tables;

    /** The results begin with the run number, the design's names and its labels; the scenarios' come first in each. */
    StatisticsColumns(Design keys, Design design, Table results) {
        this.keys = keys;
        int labels = 1 + design.names().size();
        List<Column> columns =
                new ArrayList<>(results.columns().subList(1, 1 + keys.names().size()));
        columns.addAll(results.columns().subList(labels, labels + keys.labels().size()));
        for (int c = 0; c < columns.size(); c++) {
            Column column = columns.get(c);
            String name = column.name();
            if (taken(name, SUMMARY) || taken(name, SENSITIVITY)) {
                do {
                    name = "param_" + name;
                } while (taken(name, columns));
                columns.set(c, new Column(name, column.type(), column.meaning()));
            }
        }
        tables = List.of(
                new Table(
                        "summary",
                        Stream.concat(columns.stream(), SUMMARY.stream()).toList()),
                new Table(
                        "sensitivity",
                        Stream.concat(columns.stream(), SENSITIVITY.stream()).toList()));
    }

    private static boolean taken(String name, List<Column> columns) {
        return columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
    }

    List<Table> tables() {
        return tables;
    }

    /** The cells of a summary from {@code n} on. */
    static double[] figures(DescriptiveStatistics summary, int runs) {
        return DoubleStream.concat(
                        DoubleStream.of(
                                summary.count(), runs - summary.count(), summary.mean(), summary.standardDeviation()),
                        Arrays.stream(QUANTILES).map(summary::quantile))
                .toArray();
    }

    void addSummary(Rows rows, long scenario, String output, double[] figures) {
        add(rows, scenario, List.of(output), figures);
    }

    void addIndex(Rows rows, long scenario, String output, String parameter, String method, Index index) {
        double[] numbers = {index.estimate(), index.low(), index.high(), index.pValue(), index.n()};
        add(rows, scenario, List.of(output, parameter, method), numbers);
        rows.set(rows.size() - 1, rows.table().columns().size() - 1, index.note());
    }

    private void add(Rows rows, long scenario, List<String> texts, double[] numbers) {
        int row = rows.add();
        int column = 0;
        double[] values = new double[keys.names().size()];
        keys.values(scenario, values);
        for (double value : values) {
            rows.set(row, column++, value);
        }
        for (String label : keys.labelsAt(scenario)) {
            rows.set(row, column++, label);
        }
        for (String text : texts) {
            rows.set(row, column++, text);
        }
        for (double number : numbers) {
            rows.set(row, column++, number);
        }
    }
}
