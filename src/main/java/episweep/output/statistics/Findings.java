package episweep.output.statistics;

import episweep.input.text.Numbers;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** The statistics of some outputs in one scenario, from one pass over its stored runs. */
final class Findings {
    private static final int ROWS_AT_ONCE = 8192;

    private final Grouping grouping;
    private final int parameters;
    private final int runs;
    private final Map<String, double[]> cells = new LinkedHashMap<>();
    private final Map<ResultVariable, double[]> figures = new LinkedHashMap<>();
    private final Map<ResultVariable, Map<String, List<Index>>> indices = new LinkedHashMap<>();

    /** Holds the ranks of no more than {@code heldRanks} columns at a time. */
    Findings(Grouping grouping, long scenario, StoredRows results, List<ResultVariable> outputs, int heldRanks) {
        this.grouping = grouping;
        parameters = grouping.parameters().size();
        runs = Math.toIntExact(grouping.runsEach());
        read(results, outputs.stream().map(ResultVariable::column).distinct().toList(), scenario * runs);
        // Outputs that are missing in the same runs share the parameters' ranks, which are most of the work.
        Map<BitSet, List<ResultVariable>> byRunsUsed = new LinkedHashMap<>();
        for (ResultVariable output : outputs) {
            double[] values = values(output);
            if (describe(output, values)) {
                byRunsUsed
                        .computeIfAbsent(usable(values), used -> new ArrayList<>())
                        .add(output);
            }
        }
        byRunsUsed.forEach((used, alike) -> correlate(used, alike, heldRanks));
    }

    double[] figures(ResultVariable output) {
        return Objects.requireNonNull(figures.get(output));
    }

    /** By method, an index for each parameter. */
    Map<String, List<Index>> indices(ResultVariable output) {
        return indices.computeIfAbsent(output, absent -> new TreeMap<>());
    }

    private void read(StoredRows results, List<String> columns, long first) {
        double[][] read = new double[columns.size()][runs];
        for (int done = 0; done < runs; done += ROWS_AT_ONCE) {
            Rows rows = results.read(columns, first + done, Math.min(ROWS_AT_ONCE, runs - done));
            for (int c = 0; c < columns.size(); c++) {
                boolean text = rows.table().columns().get(c).type() == Column.Type.TEXT;
                for (int row = 0; row < rows.size(); row++) {
                    read[c][done + row] = text ? level(columns.get(c), rows.text(row, c)) : rows.number(row, c);
                }
            }
        }
        for (int c = 0; c < columns.size(); c++) {
            cells.put(columns.get(c), read[c]);
        }
    }

    private static double level(String column, String text) {
        if (text.isEmpty()) {
            return Double.NaN;
        }
        int level = ResultVariable.classes(column).indexOf(text);
        if (level < 0) {
            throw new IllegalStateException("the stored " + column + " \"" + text + "\" is not a known one");
        }
        return level;
    }

    private double[] values(ResultVariable output) {
        return output.values(Objects.requireNonNull(cells.get(output.column())));
    }

    /** Finds all but the rank correlations, and tells whether the output has any. */
    private boolean describe(ResultVariable output, double[] values) {
        DescriptiveStatistics summary = new DescriptiveStatistics(values);
        figures.put(output, StatisticsColumns.figures(summary, runs));
        if (!output.ranked() || parameters == 0) {
            return false;
        }
        boolean varies = summary.count() > 0 && !summary.constant();
        if (!varies) {
            String reason = summary.count() == 0
                    ? "no run has a value"
                    : "the output is constant at " + Numbers.brief(summary.quantile(0.5));
            indices(output)
                    .put(
                            "prcc",
                            Collections.nCopies(
                                    parameters, Index.none(usable(values).cardinality(), reason)));
            grouping.saltelli().ifPresent(sample -> {
                int points = SobolIndices.wholePoints(values, parameters).length;
                List<Index> none = Collections.nCopies(parameters, Index.none(points, reason));
                indices(output).putAll(Map.of("sobol_first", none, "sobol_total", none));
            });
            return false;
        }
        grouping.saltelli().ifPresent(sample -> {
            SobolIndices sobol = new SobolIndices(values, summary.unit(), parameters, sample.seed());
            indices(output).putAll(Map.of("sobol_first", sobol.firstOrder(), "sobol_total", sobol.total()));
        });
        return true;
    }

    private BitSet usable(double[] values) {
        BitSet used = new BitSet(runs);
        for (int run = 0; run < runs; run++) {
            used.set(run, !Double.isNaN(values[run]) && grouping.independent(run));
        }
        return used;
    }

    private void correlate(BitSet used, List<ResultVariable> outputs, int heldRanks) {
        List<Function<BitSet, int[]>> columns = new ArrayList<>();
        for (IntToDoubleFunction parameter : grouping.values()) {
            columns.add(chosen -> Ranks.of(select(chosen, parameter), 0));
        }
        for (ResultVariable output : outputs) {
            // Ranks magnify rounding: on a grid its pattern would pass for the effect of a parameter that has none.
            columns.add(chosen -> {
                double[] values = values(output);
                return Ranks.of(select(chosen, run -> values[run]), DescriptiveStatistics.ROUNDING);
            });
        }
        Prcc prcc = new Prcc(columns, parameters, used, heldRanks);
        for (int o = 0; o < outputs.size(); o++) {
            indices(outputs.get(o)).put("prcc", prcc.of(o));
        }
    }

    private static double[] select(BitSet used, IntToDoubleFunction value) {
        double[] selected = new double[used.cardinality()];
        int run = -1;
        for (int i = 0; i < selected.length; i++) {
            run = used.nextSetBit(run + 1);
            selected[i] = value.applyAsDouble(run);
        }
        return selected;
    }
}
