package episweep.spark;

import episweep.sweep.table.Rows;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What some runs add to the summary. A Parquet file keeps its own in its footer, so a resumed sweep counts them all. */
final class FooterTally implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final String REGIME = "episweep.regime.";
    private static final String FAILED = "episweep.failed";
    private static final String FIRST_FAILURE = "episweep.first_failure";

    private final TreeMap<String, Long> regimes = new TreeMap<>();
    private long failed;
    private String firstFailure = "";

    static FooterTally ofFooter(Map<String, String> footer) {
        FooterTally tally = new FooterTally();
        footer.forEach((key, value) -> {
            if (key.startsWith(REGIME)) {
                tally.regimes.put(key.substring(REGIME.length()), Long.valueOf(value));
            }
        });
        tally.failed = Long.parseLong(footer.getOrDefault(FAILED, "0"));
        tally.firstFailure = footer.getOrDefault(FIRST_FAILURE, "");
        return tally;
    }

    Map<String, String> footer() {
        Map<String, String> footer = new TreeMap<>(Map.of(FAILED, Long.toString(failed), FIRST_FAILURE, firstFailure));
        regimes.forEach((regime, runs) -> footer.put(REGIME + regime, runs.toString()));
        return footer;
    }

    /** Counts the next rows of the results, whose columns of these names are never a label's. */
    void add(Rows results) {
        int regime = results.table().indexOf("regime");
        int outcome = results.table().indexOf("outcome");
        for (int r = 0; r < results.size(); r++) {
            if (regime >= 0 && !results.text(r, regime).isEmpty()) {
                regimes.merge(results.text(r, regime), 1L, Long::sum);
            }
            if (results.text(r, outcome).equals("failed") && failed++ == 0) {
                firstFailure = "run " + (long) results.number(r, 0) + ": "
                        + results.text(r, results.table().indexOf("note"));
            }
        }
    }

    void add(FooterTally next) {
        next.regimes.forEach((regime, runs) -> regimes.merge(regime, runs, Long::sum));
        firstFailure = failed == 0 ? next.firstFailure : firstFailure;
        failed += next.failed;
    }

    long failed() {
        return failed;
    }

    Optional<String> firstFailure() {
        return failed == 0 ? Optional.empty() : Optional.of(firstFailure);
    }

    /** The commonest first. */
    Map<String, Long> regimes() {
        Map<String, Long> ordered = new LinkedHashMap<>();
        regimes.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .forEachOrdered(entry -> ordered.put(entry.getKey(), entry.getValue()));
        return ordered;
    }
}
