package episweep.output.statistics;

import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.Regime;
import episweep.input.job.Job;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Spelling;
import episweep.sweep.Sweep;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A number that a run may have: a column of the results, or 1 and 0 for whether a column holds a certain class.
 *
 * @param level the class's position in {@link #classes}, or -1 for a column of numbers
 * @param hasIndices whether it gets sensitivity indices as well as a summary
 * @param time of a column of the trajectories; else NaN
 */
record ResultVariable(String name, String column, int level, boolean hasIndices, double time) {
    private static final List<String> REGIMES =
            Stream.of(Regime.values()).map(Regime::key).toList();
    private static final List<String> OUTCOMES =
            Stream.of(Outcome.values()).map(Outcome::key).toList();
    private static final int FAILED = OUTCOMES.indexOf(Outcome.FAILED.key());

    ResultVariable(String name, String column, int level, boolean hasIndices) {
        this(name, column, level, hasIndices, Double.NaN);
    }

    /** The texts that a column can hold, if they are few and fixed. */
    private static List<String> classes(String column) {
        return switch (column) {
            case "regime", "long_run_regime" -> REGIMES;
            case "outcome" -> OUTCOMES;
            default -> List.of();
        };
    }

    /** The position of a stored text among its column's classes, or NaN for an empty cell. */
    private static double level(String column, String text) {
        int level = classes(column).indexOf(text);
        if (level < 0 && !text.isEmpty()) {
            throw new IllegalStateException("the stored " + column + " \"" + text + "\" is not a known one");
        }
        return level < 0 ? Double.NaN : level;
    }

    /** The outputs that the job asks for, then the share of each regime, unless they are by point. */
    static List<ResultVariable> of(Job job, Table results) {
        Job.Statistics asked = job.statistics().orElseThrow();
        Map<String, ResultVariable> outputs = new LinkedHashMap<>();
        for (String name : asked.outputs().isEmpty() ? usual(job, results) : asked.outputs()) {
            named(name, results, asked.where()).forEach(output -> outputs.putIfAbsent(output.name(), output));
        }
        if (job.stochastic().isEmpty()) {
            shares("regime", results, false).forEach(share -> outputs.putIfAbsent(share.name(), share));
        }
        return List.copyOf(outputs.values());
    }

    private static List<String> usual(Job job, Table results) {
        List<String> names = new ArrayList<>();
        job.solve().ifPresent(solve -> names.add(Sweep.solvedColumn(job, results)));
        if (!job.model().infection().infected().isEmpty()) {
            names.add("r0");
            if (job.time() > 0) {
                names.addAll(List.of("peak_infected", "peak_time", "total_infections"));
            }
        } else if (job.experiment().outputs().isEmpty()) {
            job.model().compartmentArrays().forEach(compartment -> names.add("final_" + compartment.name()));
        }
        job.experiment().outputs().forEach(output -> names.add(output.name()));
        if (job.experiment().control().isPresent()) {
            names.addAll(List.of("cost", "averted_infections"));
        }
        names.add("long_run_r0");
        names.removeIf(name -> results.indexOf(name) < 0);
        if (job.stochastic().isPresent() && !job.model().infection().infected().isEmpty()) {
            names.add("outbreak_probability");
            names.addAll(job.time() > 0 ? List.of("extinction_time", PointMeans.DIED_OUT) : List.of());
        }
        return names;
    }

    private static List<ResultVariable> named(String name, Table results, Location where) {
        List<ResultVariable> shares = shares(name, results, true);
        if (!shares.isEmpty()) {
            return shares;
        }
        List<ResultVariable> known = results.columns().stream()
                .flatMap(column -> column.type() == Column.Type.TEXT
                        ? shares(column.name(), results, true).stream()
                        : Stream.of(new ResultVariable(column.name(), column.name(), -1, true)))
                .toList();
        List<String> names = known.stream().map(ResultVariable::name).toList();
        if (names.contains(name)) {
            return List.of(known.get(names.indexOf(name)));
        }
        if (results.indexOf(name) >= 0) {
            throw new InputException(
                    where,
                    "the column \"" + name + "\" holds text, which has no statistics",
                    "name a column of numbers, or a share such as regime_endemic");
        }
        throw new InputException(
                where, "the results have no column " + Spelling.quoted(name), Spelling.hint(name, names));
    }

    private static List<ResultVariable> shares(String column, Table results, boolean hasIndices) {
        int position = results.indexOf(column);
        if (position < 0 || results.columns().get(position).type() != Column.Type.TEXT) {
            return List.of();
        }
        List<String> classes = classes(column);
        return classes.stream()
                .map(level -> new ResultVariable(column + "_" + level, column, classes.indexOf(level), hasIndices))
                .filter(share -> results.indexOf(share.name()) < 0)
                .toList();
    }

    /** Its value in each of some rows, in which its column has this position. */
    double[] values(Rows rows, int position) {
        double[] cells = new double[rows.size()];
        Arrays.setAll(cells, row -> cell(column, rows, row, position));
        return values(cells);
    }

    /** A cell as a number. A class stands as its position. */
    static double cell(String column, Rows rows, int row, int position) {
        return rows.isText(position) ? level(column, rows.text(row, position)) : rows.number(row, position);
    }

    /** Its value in each run, from the cells of its column, in which a class stands as its position. NaN is a missing value. */
    double[] values(double[] cells) {
        if (level < 0) {
            return cells;
        }
        // Nobody knows how a failed run would have ended, so it must not count as "not endemic".
        int unknown = column.equals("outcome") && level != FAILED ? FAILED : -1;
        double[] values = new double[cells.length];
        Arrays.setAll(
                values, i -> Double.isNaN(cells[i]) || cells[i] == unknown ? Double.NaN : cells[i] == level ? 1 : 0);
        return values;
    }
}
