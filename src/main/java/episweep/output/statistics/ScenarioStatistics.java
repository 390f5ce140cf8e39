package episweep.output.statistics;

import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The statistics of some outputs in one scenario, from one pass over its stored runs. */
final class ScenarioStatistics {
    private static final int ROWS_AT_ONCE = 8192;

    private final ScenarioGroups groups;
    private final long scenario;
    private final int parameters;
    private final int runs;
    private final Map<String, double[]> cells = new HashMap<>();

    /** Reads the columns of these outputs. */
    ScenarioStatistics(ScenarioGroups groups, long scenario, StoredRows results, List<ResultVariable> outputs) {
        this.groups = groups;
        this.scenario = scenario;
        parameters = groups.parameters().size();
        runs = Math.toIntExact(groups.runsEach());
        List<String> columns =
                outputs.stream().map(ResultVariable::column).distinct().toList();
        for (int done = 0; done < runs; done += ROWS_AT_ONCE) {
            Rows rows = results.read(columns, scenario * runs + done, Math.min(ROWS_AT_ONCE, runs - done));
            for (int c = 0; c < columns.size(); c++) {
                double[] column = cells.computeIfAbsent(columns.get(c), name -> new double[runs]);
                for (int row = 0; row < rows.size(); row++) {
                    column[done + row] = ResultVariable.cell(columns.get(c), rows, row, c);
                }
            }
        }
    }

    /**
     * For each output that gets indices and each method, an index for each parameter.
     *
     * @param heldRanks how many columns of ranks may be in memory at a time
     * @param summary is given each output's distribution in turn, and should not keep it, for it holds every run
     */
    Map<ResultVariable, Map<String, List<SensitivityIndex>>> analyse(
            List<ResultVariable> outputs, int heldRanks, BiConsumer<ResultVariable, DescriptiveStatistics> summary) {
        Map<ResultVariable, Map<String, List<SensitivityIndex>>> indices = new LinkedHashMap<>();
        // Outputs that are missing in the same runs share the parameters' ranks, which are most of the work.
        Map<BitSet, List<ResultVariable>> byRunsUsed = new LinkedHashMap<>();
        for (ResultVariable output : outputs) {
            double[] values = values(output);
            DescriptiveStatistics distribution = new DescriptiveStatistics(values);
            summary.accept(output, distribution);
            if (output.hasIndices() && parameters > 0) {
                Map<String, List<SensitivityIndex>> methods = indices.computeIfAbsent(output, key -> new TreeMap<>());
                groups.saltelli()
                        .ifPresent(sample ->
                                methods.putAll(SobolIndices.of(values, distribution, parameters, sample.seed())));
                BitSet used = new BitSet(runs);
                IntStream.range(0, runs)
                        .filter(run -> !Double.isNaN(values[run]) && groups.independent(run))
                        .forEach(used::set);
                distribution
                        .lackOfVariation()
                        .ifPresentOrElse(
                                why -> methods.put(
                                        "prcc",
                                        Collections.nCopies(
                                                parameters, SensitivityIndex.none(used.cardinality(), why))),
                                () -> byRunsUsed
                                        .computeIfAbsent(used, key -> new ArrayList<>())
                                        .add(output));
            }
        }
        byRunsUsed.forEach((used, alike) -> {
            Prcc prcc = new Prcc(rankings(alike), parameters, used, heldRanks);
            for (int k = 0; k < alike.size(); k++) {
                Objects.requireNonNull(indices.get(alike.get(k))).put("prcc", prcc.of(k));
            }
        });
        return indices;
    }

    private double[] values(ResultVariable output) {
        return output.values(Objects.requireNonNull(cells.get(output.column())));
    }

    /** For each parameter and then each of these outputs, its ranks among any chosen runs. */
    private List<Function<BitSet, int[]>> rankings(List<ResultVariable> outputs) {
        List<Function<BitSet, int[]>> rankings = new ArrayList<>();
        groups.values(scenario)
                .forEach(parameter -> rankings.add(chosen ->
                        Ranks.of(chosen.stream().mapToDouble(parameter).toArray(), 0)));
        // Ranks magnify rounding: on a grid its pattern would pass for the effect of a parameter that has none.
        outputs.forEach(output -> rankings.add(chosen -> {
            double[] values = values(output);
            return Ranks.of(chosen.stream().mapToDouble(run -> values[run]).toArray(), DescriptiveStatistics.ROUNDING);
        }));
        return rankings;
    }
}
