package episweep.output.statistics;

import episweep.epidemics.regime.Outcome;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The results of a job with chance, read as one row for each point. A number is its mean over the replicates that have one,
 * and a text is the commonest. Columns are added for the share of the replicates that have each outcome, and
 * for the chance that there is no major outbreak.
 */
public final class PointMeans implements StoredRows {
    public static final String DIED_OUT = "outcome_disease_free";

    public static final String EARLY_EXTINCTION = "early_extinction";

    private static final String OUTBREAK = "outbreak_probability";
    private static final String LASTED = "outcome_persisting";
    private static final int ROWS_AT_ONCE = 4096;

    /** Notes may all differ, and no more than this many are counted. */
    private static final int MOST_TEXTS = 16;

    private final StoredRows runs;
    private final long replicates;
    private final Table table;

    /** One column over the replicates of one point. */
    private static final class Mean {
        final Map<String, Long> texts = new TreeMap<>();
        double mean;
        long count;

        void add(double value) {
            if (!Double.isNaN(value)) {
                mean += (value - mean) / (double) ++count;
            }
        }

        void add(String text) {
            if (texts.size() < MOST_TEXTS || texts.containsKey(text)) {
                texts.merge(text, 1L, Long::sum);
            }
        }

        String commonest() {
            return texts.entrySet().stream()
                    .max(Comparator.comparingLong(Map.Entry::getValue))
                    .orElseThrow()
                    .getKey();
        }
    }

    public PointMeans(StoredRows runs, long replicates) {
        this.runs = runs;
        this.replicates = replicates;
        List<Column> columns = new ArrayList<>(runs.table().columns());
        if (runs.table().indexOf("regime") >= 0) {
            columns.add(new Column(DIED_OUT, Column.Type.NUMBER, "the share of replicates that have died out"));
            columns.add(new Column(LASTED, Column.Type.NUMBER, "the share of replicates in which infection lasts"));
            columns.add(new Column(EARLY_EXTINCTION, Column.Type.NUMBER, "the chance of no major outbreak"));
        }
        // An output of the same name comes first, and hides the share.
        columns.removeIf(column -> runs.table().indexOf(column.name()) >= 0
                && !runs.table().columns().contains(column));
        table = new Table(runs.table().name(), List.copyOf(columns));
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    public long size() {
        return runs.size() / replicates;
    }

    @Override
    public Rows read(List<String> names, long first, int count) {
        List<Column> columns = names.stream()
                .map(name -> table.columns().get(table.indexOf(name)))
                .toList();
        List<String> sources = names.stream()
                .map(name ->
                        runs.table().indexOf(name) >= 0 ? name : name.equals(EARLY_EXTINCTION) ? OUTBREAK : "outcome")
                .toList();
        List<String> stored = sources.stream().distinct().toList();
        int[] places = sources.stream().mapToInt(stored::indexOf).toArray();
        Rows points = new Rows(new Table(table.name(), columns), count);
        Mean[] means = new Mean[places.length];
        for (long done = 0; done < count * replicates; ) {
            Rows rows = runs.read(
                    stored, first * replicates + done, (int) Math.min(ROWS_AT_ONCE, count * replicates - done));
            for (int row = 0; row < rows.size(); row++, done++) {
                for (int c = 0; c < places.length; c++) {
                    means[c] = done % replicates == 0 ? new Mean() : means[c];
                    if (points.isText(c)) {
                        means[c].add(rows.text(row, places[c]));
                    } else if (rows.isText(places[c])) {
                        means[c].add(share(names.get(c), rows.text(row, places[c])));
                    } else {
                        double value = rows.number(row, places[c]);
                        means[c].add(sources.get(c).equals(names.get(c)) ? value : 1 - value);
                    }
                    if ((done + 1) % replicates == 0) {
                        write(means[c], points, (int) (done / replicates), c);
                    }
                }
            }
        }
        return points;
    }

    /** Nobody knows how a failed run would have ended. */
    private static double share(String name, String outcome) {
        if (outcome.isEmpty() || outcome.equals(Outcome.FAILED.key())) {
            return Double.NaN;
        }
        return outcome.equals(Outcome.DISEASE_FREE.key()) == name.equals(DIED_OUT) ? 1 : 0;
    }

    private static void write(Mean mean, Rows points, int point, int column) {
        if (points.isText(column)) {
            points.set(point, column, mean.commonest());
        } else {
            points.set(point, column, mean.count == 0 ? Double.NaN : mean.mean);
        }
    }
}
