package episweep.sweep;

import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.expression.Expr;
import episweep.input.job.Solve;
import episweep.input.model.Experiment;
import episweep.input.text.Numbers;
import episweep.input.text.Spelling;
import episweep.numerics.compile.Formulas;
import episweep.numerics.roots.LowestZero;
import episweep.sweep.table.Column;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Carries out a job's {@code solve}. The runs of a block take their trials together, so that those fill the lanes, and
 * each run's trials depend on its own point alone. Threads may share it.
 */
final class Solver {
    /** What needs no integration is exact but for rounding, so r0 = 1 is found closely enough to be at the threshold. */
    private static final double ANALYTIC_TOLERANCE = 1e-13;

    private static final double[] NONE = new double[0];

    /** A run's solution, or NaN, and its result there. */
    record Solved(double value, PointResult result) {}

    private final Solve solve;
    private final PointEvaluator evaluator;

    /** It skips the integration where the column needs none. */
    private final PointEvaluator trialEvaluator;

    private final boolean analytic;
    private final double tolerance;
    private final Columns<PointResult> computed;
    private final int column;
    private final Parameterization parameterization;

    /** The ends of the range and the target, from the parameters. */
    private final Formulas endsAndTarget;

    /**
     * Throws an {@code InputException} if the results have no such column of numbers.
     *
     * @param evaluator of the experiment, which has the solved name last among its varied ones
     * @param computed the columns of its results
     */
    Solver(Solve solve, Experiment experiment, PointEvaluator evaluator, Columns<PointResult> computed, long points) {
        this.solve = solve;
        this.evaluator = evaluator;
        String name = solve.column().text();
        List<String> numeric = computed.table(Table.RESULTS).columns().stream()
                .filter(one -> one.type() == Column.Type.NUMBER || one.type() == Column.Type.COUNT)
                .map(Column::name)
                .toList();
        if (!numeric.contains(name)) {
            throw solve.column()
                    .fault(
                            "the results have no computed column of numbers "
                                    + solve.column().quoted(),
                            Spelling.hint(name, numeric));
        }
        this.computed = computed;
        column = computed.table(Table.RESULTS).indexOf(name);
        analytic = ResultColumns.isAnalytic(name, experiment.model());
        if (experiment.time() == 0 && ResultColumns.needsRun(name, experiment)) {
            throw solve.column()
                    .fault(
                            solve.column().quoted() + " needs an integration, and time: 0 skips it",
                            "give a time above 0");
        }
        trialEvaluator = analytic && experiment.time() > 0
                ? PointEvaluator.of(experiment.until(0).withCycles(false), points)
                : evaluator;
        tolerance = analytic ? ANALYTIC_TOLERANCE : experiment.tolerance().relative();
        parameterization = new Parameterization(experiment);
        endsAndTarget = new Formulas(
                List.of(solve.varied().low(), solve.varied().high(), solve.target()),
                List.of(),
                experiment.model().parameterNames().stream().map(Expr::symbol).toList());
    }

    /** The search of one run. */
    private final class Search {
        final double[] point;
        final double low;
        final double high;
        final LowestZero zero;

        /** The trial that is under way, or else the last. */
        double x = Double.NaN;

        Optional<PointResult> latest = Optional.empty();

        Search(double[] values) {
            point = Arrays.copyOf(values, values.length + 1);
            double[] ends = endsAndTarget(0);
            low = ends[0];
            high = ends[1];
            zero = new LowestZero(low, high, tolerance);
        }

        boolean hasRange() {
            return low <= high && Double.isFinite(high - low);
        }

        double[] at(double value) {
            double[] values = point.clone();
            values[values.length - 1] = value;
            return values;
        }

        double[] endsAndTarget(double value) {
            return endsAndTarget.evaluate(
                    0, NONE, parameterization.at(at(value)).parameters());
        }

        /** Chooses the next trial. False if there is none. */
        boolean advance() {
            OptionalDouble next = hasRange() ? zero.next() : OptionalDouble.empty();
            x = next.orElse(x);
            return next.isPresent();
        }

        /** Whether the last trial's result is the run's. */
        boolean endedAtZero() {
            return !analytic && zero.zero().equals(OptionalDouble.of(x));
        }
    }

    /** The solution at each of these values of the design's names. */
    List<Solved> solve(List<double[]> points) {
        List<Search> searches = points.stream().map(Search::new).toList();
        for (List<Search> open = advanced(searches); !open.isEmpty(); open = advanced(open)) {
            List<PointResult> results = trialEvaluator.evaluate(
                    open.stream().map(search -> search.at(search.x)).toList());
            Rows values = computed.rows(Table.RESULTS, results);
            for (int k = 0; k < open.size(); k++) {
                Search search = open.get(k);
                search.latest = Optional.of(results.get(k));
                search.zero.accept(search.x, values.number(k, column), search.endsAndTarget(search.x)[2]);
            }
        }
        Iterator<PointResult> repeated = evaluator
                .evaluate(searches.stream()
                        .filter(search -> search.zero.zero().isPresent() && !search.endedAtZero())
                        .map(search -> search.at(search.zero.zero().getAsDouble()))
                        .toList())
                .iterator();
        List<Solved> solved = new ArrayList<>();
        for (Search search : searches) {
            OptionalDouble zero = search.zero.zero();
            PointResult result = zero.isEmpty()
                    ? PointResult.nothing(whyNone(search))
                    : search.endedAtZero() ? search.latest.orElseThrow() : repeated.next();
            solved.add(new Solved(zero.orElse(Double.NaN), result));
        }
        return solved;
    }

    private static List<Search> advanced(List<Search> searches) {
        List<Search> open = new ArrayList<>();
        for (Search search : searches) {
            if (search.advance()) {
                open.add(search);
            }
        }
        return open;
    }

    private String whyNone(Search search) {
        String name = solve.column().text();
        String range = solve.name() + " from " + Numbers.brief(search.low) + " to " + Numbers.brief(search.high);
        if (!search.hasRange()) {
            return "no solution: the range of " + range + " is out of order or not finite";
        }
        List<LowestZero.Trial> trials = search.zero.trials();
        DoubleSummaryStatistics values = trials.stream()
                .mapToDouble(LowestZero.Trial::value)
                .filter(Double::isFinite)
                .summaryStatistics();
        if (values.getCount() == 0) {
            String cause = search.latest.map(PointResult::note).orElse("");
            return "no solution: " + name + " is empty for " + range
                    + (cause.isEmpty() ? "" : "; at the last trial, " + cause);
        }
        double target = trials.get(0).target();
        String wanted =
                trials.stream().allMatch(trial -> trial.target() == target) ? Numbers.brief(target) : "its target";
        OptionalDouble jump = search.zero.jump();
        return "no solution: for " + range + ", " + name + " took values from " + Numbers.brief(values.getMin())
                + " to "
                + Numbers.brief(values.getMax())
                + (jump.isPresent()
                        ? " and jumps past " + wanted + " at " + Numbers.brief(jump.getAsDouble())
                        : " and never equals " + wanted)
                + (values.getCount() < trials.size() ? "; it is empty in part of that range" : "");
    }
}
