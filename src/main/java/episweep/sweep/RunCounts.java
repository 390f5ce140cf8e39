package episweep.sweep;

import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What the summary says of some consecutive runs. It is kept up as they are stored, which spares a pass over them.
 *
 * @param regimes how many runs fell in each regime, the commonest first
 * @param firstFailure the first failed run and its note, or empty if none failed
 */
public record RunCounts(Map<String, Long> regimes, long failed, String firstFailure) implements Serializable {
    public static final RunCounts NONE = new RunCounts(Map.of(), 0, "");

    public RunCounts {
        Map<String, Long> ordered = new LinkedHashMap<>();
        regimes.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .forEachOrdered(entry -> ordered.put(entry.getKey(), entry.getValue()));
        regimes = Collections.unmodifiableMap(ordered);
    }

    /** Counts rows of the results. Those of any other table count for nothing. */
    public static RunCounts of(Rows rows) {
        Table table = rows.table();
        if (!table.name().equals(Table.RESULTS)) {
            return NONE;
        }
        int regime = table.indexOf("regime");
        int outcome = table.indexOf("outcome");
        Map<String, Long> regimes = new HashMap<>();
        long failed = 0;
        String firstFailure = "";
        for (int r = 0; r < rows.size(); r++) {
            if (regime >= 0 && !rows.isEmpty(r, regime)) {
                regimes.merge(rows.text(r, regime), 1L, Long::sum);
            }
            if (outcome >= 0 && rows.text(r, outcome).equals("failed") && failed++ == 0) {
                firstFailure = "run " + (long) rows.number(r, 0) + ": " + rows.text(r, table.indexOf("note"));
            }
        }
        return new RunCounts(regimes, failed, firstFailure);
    }

    /** These runs and the ones that follow them. */
    public RunCounts plus(RunCounts later) {
        Map<String, Long> sum = new HashMap<>(regimes);
        later.regimes.forEach((regime, runs) -> sum.merge(regime, runs, Long::sum));
        return new RunCounts(sum, failed + later.failed, failed > 0 ? firstFailure : later.firstFailure);
    }
}
