package episweep.output.report;

import episweep.epidemics.regime.Outcome;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Chooses the runs whose time courses are drawn. */
final class TypicalRuns {
    private TypicalRuns() {}

    /**
     * The median run of each regime. With only one regime, or a control, the extremes are added, and then a failure.
     *
     * @return for each run's row of the results, why it was chosen
     */
    static Map<Long, String> of(SweepOverview overview) {
        if (overview.runs == 1) {
            return Map.of(0L, "");
        }
        List<String> regimes = overview.mainColumns.texts("regime");
        List<String> outcomes = overview.mainColumns.texts("outcome");
        int[] finished = IntStream.range(0, outcomes.size())
                .filter(k -> !outcomes.get(k).equals(Outcome.FAILED.key()) && overview.isSolved(k))
                .toArray();
        Map<Long, String> chosen = new LinkedHashMap<>();
        for (String regime : overview.epidemic ? overview.sweep.regimes().keySet() : List.of("")) {
            int[] members = Arrays.stream(finished)
                    .filter(k -> regimes.get(k).equals(regime))
                    .toArray();
            Long rare = overview.rareRuns.firstRowOfRegime.get(regime);
            if (members.length > 0) {
                String among = regime.isEmpty() ? "." : " of its regime.";
                chosen.put(atQuantile(overview, members, 0.5), "This run has the median " + overview.measure + among);
            } else if (rare != null) {
                chosen.put(
                        rare / overview.job.replicates(),
                        "This is the first run of a regime that is too rare for the map.");
            }
        }
        if (finished.length > 0 && (chosen.size() == 1 || overview.controlled)) {
            String measure = overview.measure + overview.onTheMap() + ".";
            chosen.putIfAbsent(atQuantile(overview, finished, 1), "This run has the greatest " + measure);
            chosen.putIfAbsent(atQuantile(overview, finished, 0), "This run has the least " + measure);
        }
        List<RareRuns.Cause> causes = overview.rareRuns.causes();
        if (!causes.isEmpty()) {
            chosen.putIfAbsent(
                    causes.get(0).firstRow() / overview.job.replicates(),
                    "This is the first run with the commonest cause of failure.");
        }
        return chosen;
    }

    /** The row of the mapped run at a quantile of the sweep's measure; of several that tie, the middle one. */
    private static long atQuantile(SweepOverview overview, int[] runs, double quantile) {
        double[] values = overview.mainColumns.numbers(overview.measure);
        double[] sorted = Arrays.stream(runs)
                .mapToDouble(k -> values[k])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        int rank = (int) Math.round(quantile * (sorted.length - 1));
        int[] tied = Arrays.stream(runs)
                .filter(k -> sorted.length == 0 || values[k] == sorted[rank])
                .toArray();
        return overview.mainColumns.row(tied[tied.length / 2]);
    }
}
