package episweep.output.store;

import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What some rows add to a sweep's summary. It is kept up as they are stored, which spares a pass over them. */
record Tally(Map<String, Long> regimes, long failed, Optional<String> firstFailure) {
    static Tally of(Rows rows) {
        Table table = rows.table();
        Map<String, Long> regimes = new TreeMap<>();
        if (!table.name().equals(StoredTable.RESULTS)) {
            return new Tally(regimes, 0, Optional.empty());
        }
        int regime = table.indexOf("regime");
        int outcome = table.indexOf("outcome");
        long failed = 0;
        Optional<String> firstFailure = Optional.empty();
        for (int r = 0; r < rows.size(); r++) {
            if (regime >= 0 && !rows.text(r, regime).isEmpty()) {
                regimes.merge(rows.text(r, regime), 1L, Long::sum);
            }
            if (outcome >= 0 && rows.text(r, outcome).equals("failed") && failed++ == 0) {
                firstFailure =
                        Optional.of("run " + (long) rows.number(r, 0) + ": " + rows.text(r, table.indexOf("note")));
            }
        }
        return new Tally(regimes, failed, firstFailure);
    }
}
