package episweep.output.report;

import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.Regime;
import episweep.sweep.table.StoredRows;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What thinning must not hide: every failure, and a run of each regime that is too rare for the map. It reads the
 * results only as far as it needs to, which for most sweeps is not at all.
 */
final class RareRuns {
    private static final int ROWS_AT_ONCE = 8192;
    private static final int MOST_CAUSES = 50;
    private static final Pattern TIME = Pattern.compile(" at t = [^ ,]+");
    private static final Pattern VALUE = Pattern.compile(" is -?\\d[^ ,]*");

    /** The first row of each regime that the map misses. */
    final Map<String, Long> firstRowOfRegime = new HashMap<>();

    private final Map<String, Cause> causes = new LinkedHashMap<>();

    /** Failed runs whose notes differ only in a time or a value, and the first of them. */
    record Cause(String text, long runs, long firstRow, String firstNote) {}

    RareRuns(FinishedSweep sweep, StoredRows results, List<String> mappedRegimes) {
        Set<String> sought = new HashSet<>(sweep.regimes().keySet());
        mappedRegimes.forEach(sought::remove);
        // Many grids hit R0 = 1 exactly somewhere, and that run is not worth a pass over all the others.
        sought.remove(Regime.THRESHOLD.key());
        List<String> columns = sought.isEmpty() ? List.of("outcome", "note") : List.of("outcome", "note", "regime");
        long unseen = sweep.failed();
        for (long first = 0; first < results.size() && (unseen > 0 || !sought.isEmpty()); first += ROWS_AT_ONCE) {
            TableExcerpt rows =
                    new TableExcerpt(results, columns, first, Math.min(ROWS_AT_ONCE, results.size() - first));
            Map<String, String> causeOfNote = new HashMap<>();
            for (int k = 0; k < rows.size(); k++) {
                if (rows.texts("outcome").get(k).equals(Outcome.FAILED.key())) {
                    String note = rows.texts("note").get(k);
                    count(causeOfNote.computeIfAbsent(note, RareRuns::cause), first + k, note);
                    unseen--;
                }
                if (sought.remove(rows.texts("regime").get(k))) {
                    firstRowOfRegime.put(rows.texts("regime").get(k), first + k);
                }
            }
        }
    }

    /** The first of a note's remarks, which is the failure, without its time or value. */
    private static String cause(String note) {
        String timeless = TIME.matcher(note.contains("; ") ? note.substring(0, note.indexOf("; ")) : note)
                .replaceFirst("");
        return VALUE.matcher(timeless).replaceFirst(" is out of range");
    }

    private void count(String cause, long row, String note) {
        String key = causes.size() < MOST_CAUSES || causes.containsKey(cause) ? cause : "other causes";
        Cause known = causes.getOrDefault(key, new Cause(key, 0, row, note));
        causes.put(key, new Cause(key, known.runs + 1, known.firstRow, known.firstNote));
    }

    /** The commonest first. */
    List<Cause> causes() {
        return causes.values().stream()
                .sorted(Comparator.comparingLong(cause -> -cause.runs))
                .toList();
    }
}
