package episweep.output.report;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.output.statistics.Statistics;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Sweep;
import episweep.sweep.fit.FitTables;
import episweep.sweep.fit.StoredFit;
import episweep.sweep.table.Column;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.RowsInMemory;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Sweeps computed in memory, which spares the tests a database. */
final class Sweeps {
    /** R0 = beta·(1 − cover)/gamma, and the endemic share of infected is 1 − 1/R0. */
    static final String SIS = """
            model:
              name: sis
              time_unit: week
              compartments: {S: 0.99, I: {value: 0.01, about: infectious}}
              infected: [I]
              parameters: {beta: {value: 2, about: transmission rate}, gamma: 1, cover: 0}
              flows:
                - S -> I: beta*(1 - cover)*S*I
                - I -> S: gamma*I
            """;

    private Sweeps() {}

    static Job job(String text, Path folder) {
        return Jobs.parse(text.startsWith("name:") ? text : "name: trial\n" + text, "trial.yaml", folder, List.of());
    }

    static FinishedSweep of(String text) {
        return of(job(text, Path.of("")));
    }

    static FinishedSweep of(Job written) {
        Map<String, StoredRows> tables = new HashMap<>();
        written.fit().ifPresent(problem -> store(new FitTables(written, 1), tables));
        Job job = StoredFit.fitted(written, tables::get);
        Rows results = store(new Sweep(job), tables);
        if (BifurcationTable.has(job)) {
            store(new BifurcationTable(job, message -> {}), tables);
        }
        if (job.statistics().isPresent()) {
            store(new Statistics(job, tables.get("results")), tables);
        }
        Map<String, Long> counts = new TreeMap<>();
        long failed = 0;
        int regime = results.table().indexOf("regime");
        for (int row = 0; row < results.size(); row++) {
            failed += results.text(row, results.table().indexOf("outcome")).equals("failed") ? 1 : 0;
            if (regime >= 0) {
                counts.merge(results.text(row, regime), 1L, Long::sum);
            }
        }
        Map<String, Long> regimes = new LinkedHashMap<>();
        counts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .forEach(entry -> regimes.put(entry.getKey(), entry.getValue()));
        return finished(job, failed, regimes, tables);
    }

    static FinishedSweep finished(Job job, long failed, Map<String, Long> regimes, Map<String, StoredRows> tables) {
        return new FinishedSweep(
                job,
                ResolvedJob.text(job),
                "9.8.7",
                "c0ffee",
                failed,
                regimes,
                List.of(),
                name -> Optional.ofNullable(tables.get(name)));
    }

    private static Rows store(Computation computation, Map<String, StoredRows> tables) {
        List<Rows> all = computation.compute(0, (int) computation.size());
        all.forEach(rows -> tables.put(rows.table().name(), new RowsInMemory(rows)));
        return all.get(0);
    }

    static Rows emptyRows(Table table, List<String> columns, int count) {
        List<Column> chosen = columns.stream()
                .map(name -> table.columns().get(table.indexOf(name)))
                .toList();
        return new Rows(new Table(table.name(), chosen), count);
    }
}
