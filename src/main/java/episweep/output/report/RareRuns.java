package episweep.output.report;

import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.Regime;
import episweep.sweep.table.Rows;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What thinning must not hide: every failure, and a run of each regime that is too rare for the lattice. It reads the
 * results only as far as it needs to, which for most sweeps is not at all.
 */
final class RareRuns {
    private static final int ROWS_AT_ONCE = 8192;
    private static final int MOST_CAUSES = 50;
    private static final Pattern TIME = Pattern.compile(" at t = [^ ,]+");
    private static final Pattern VALUE = Pattern.compile(" is -?\\d[^ ,]*");

    private final Map<String, Cause> causes = new LinkedHashMap<>();
    private final Map<String, Long> rare = new LinkedHashMap<>();
    private String lastNote = "";
    private String lastCause = "";

    /** Failed runs whose notes differ only in a time or a value, and the first of them. */
    record Cause(String text, long runs, long firstRow, String firstNote) {}

    RareRuns(FinishedSweep sweep, Layer shown) {
        Set<String> sought = new HashSet<>(sweep.regimes().keySet());
        shown.texts("regime").forEach(sought::remove);
        // Many grids hit R0 = 1 exactly somewhere, and that run is not worth a pass over all the others.
        sought.remove(Regime.THRESHOLD.key());
        List<String> columns = sweep.isEpidemic() ? List.of("outcome", "note", "regime") : List.of("outcome", "note");
        long failed = 0;
        for (long first = 0;
                first < sweep.runs() && (failed < sweep.failed() || !sought.isEmpty());
                first += ROWS_AT_ONCE) {
            Rows rows = sweep.results().read(columns, first, (int) Math.min(ROWS_AT_ONCE, sweep.runs() - first));
            for (int r = 0; r < rows.size(); r++) {
                if (rows.text(r, 0).equals(Outcome.FAILED.key())) {
                    failed++;
                    count(first + r, rows.text(r, 1));
                }
                if (!sought.isEmpty() && sought.remove(rows.text(r, 2))) {
                    rare.put(rows.text(r, 2), first + r);
                }
            }
        }
    }

    private void count(long row, String note) {
        if (!note.equals(lastNote)) {
            lastNote = note;
            // The failure is the first of a note's remarks.
            int end = note.indexOf("; ");
            String timeless =
                    TIME.matcher(end < 0 ? note : note.substring(0, end)).replaceFirst("");
            lastCause = VALUE.matcher(timeless).replaceFirst(" is out of range");
        }
        String cause = causes.size() < MOST_CAUSES || causes.containsKey(lastCause) ? lastCause : "other causes";
        causes.merge(
                cause,
                new Cause(cause, 1, row, note),
                (old, next) -> new Cause(cause, old.runs + 1, old.firstRow, old.firstNote));
    }

    /** The commonest first. */
    List<Cause> causes() {
        return causes.values().stream()
                .sorted(Comparator.comparingLong(Cause::runs).reversed())
                .toList();
    }

    /** The first row of a regime that the lattice misses. */
    Optional<Long> firstOf(String regime) {
        return Optional.ofNullable(rare.get(regime));
    }
}
