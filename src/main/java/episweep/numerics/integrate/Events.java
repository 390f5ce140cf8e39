package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem.Event;
import episweep.numerics.integrate.Problem.Timed;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A problem's events, compiled: when each is due, and what it does. Threads share it. */
final class Events {
    /** How many parts of a step are looked at for a condition that turns and turns back. */
    private static final int PARTS = 4;

    private final List<Event> events;
    private final int variables;
    private final Formulas conditions;

    /** The first time and the period of each event. */
    private final Formulas timetable;

    /** The switches that depend on the state, then the slope of what each compares. */
    private final Formulas switches;

    private final Formulas[] effects;

    /** An index into the state, or the complement of one into the parameters. */
    private final int[][] targets;

    Events(Equations equations, List<Expr> conditionFormulas, List<Expr> stateSwitches) {
        events = equations.problem.events();
        variables = equations.variables;
        List<Expr> symbols = equations.problem.symbols();
        List<Expr> parameters = equations.parameters;
        conditions = new Formulas(conditionFormulas, symbols, parameters);
        List<Expr> times = new ArrayList<>();
        for (Event event : events) {
            times.addAll(
                    event.trigger() instanceof Timed timed
                            ? List.of(timed.first(), timed.period())
                            : List.of(Expr.constant(-1), Expr.constant(Double.POSITIVE_INFINITY)));
        }
        timetable = new Formulas(times, symbols, parameters);
        List<Expr> gaps = stateSwitches.stream()
                .map(node -> node.op() == Op.FLOOR ? node.arg(0) : node.arg(0).minus(node.arg(1)))
                .toList();
        List<Expr> slopes = equations.alongMotion(gaps, equations.motion.subList(variables, 2 * variables));
        switches = new Formulas(Equations.joined(stateSwitches, slopes), equations.motion, parameters);
        effects = events.stream()
                .map(event -> new Formulas(event.values(), symbols, parameters))
                .toArray(Formulas[]::new);
        targets = events.stream()
                .map(event -> event.targets().stream()
                        .mapToInt(target ->
                                symbols.contains(target) ? symbols.indexOf(target) : ~parameters.indexOf(target))
                        .toArray())
                .toArray(int[][]::new);
    }

    int count() {
        return events.size();
    }

    boolean watchesState() {
        return switches.size() > 0;
    }

    /** Times this close are one moment: three periods of 0.1 end at 0.3. */
    static double slack(double time) {
        return 8 * Math.ulp(time);
    }

    /** Each event's condition, as 0 or not; it is 0 for a timed event. */
    double[] conditions(double time, double[] state, double[] parameters) {
        return conditions.evaluate(time, state, parameters);
    }

    /** For each event, the first time from {@code time} on that its timetable names; NaN if that makes no sense. */
    double[] due(double time, double[] state, double[] parameters) {
        double[] table = timetable.evaluate(time, state, parameters);
        double[] due = new double[count()];
        for (int e = 0; e < due.length; e++) {
            double first = table[2 * e];
            double period = table[2 * e + 1];
            if (Double.isNaN(first) || !(period > 0)) {
                due[e] = Double.NaN;
            } else if (first >= time) {
                due[e] = first;
            } else {
                double periods = Math.ceil((time - first) / period);
                due[e] = Double.isInfinite(period) ? period : first + periods * period;
                due[e] += due[e] < time ? period : 0;
            }
        }
        return due;
    }

    /** Fires one event, and says whether it set a parameter. */
    boolean fire(int event, double time, double[] state, double[] parameters) {
        double[] values = effects[event].evaluate(time, state, parameters);
        boolean parameterSet = false;
        for (int k = 0; k < values.length; k++) {
            int target = targets[event][k];
            if (target >= 0) {
                state[target] = values[k];
            } else {
                parameters[~target] = values[k];
                parameterSet = true;
            }
        }
        return parameterSet;
    }

    /** The first time in the step at which a comparison on the state changes, or infinity. */
    double firstSwitch(Step step, double[] parameters) {
        int count = switches.size() / 2;
        double[] atStart = switchesAt(step, step.start, parameters);
        double[] before = atStart;
        double low = step.start;
        for (int part = 1; part <= PARTS; part++) {
            double high = part == PARTS ? step.end : step.start + (step.end - step.start) * part / PARTS;
            double[] after = switchesAt(step, high, parameters);
            double changed = differs(atStart, after, count) ? high : Double.POSITIVE_INFINITY;
            for (int k = count; k < 2 * count; k++) {
                if (before[k] * after[k] < 0) {
                    // What is compared turns here, and may just cross its threshold before it does.
                    int slope = k;
                    double turn = ScalarSearch.crossing(
                            t -> switchesAt(step, t, parameters)[slope],
                            low,
                            before[k],
                            high,
                            after[k],
                            1e-6 * (high - low));
                    if (turn < changed && differs(atStart, switchesAt(step, turn, parameters), count)) {
                        changed = turn;
                    }
                }
            }
            if (changed <= high) {
                return ScalarSearch.first(t -> differs(atStart, switchesAt(step, t, parameters), count), low, changed);
            }
            before = after;
            low = high;
        }
        return Double.POSITIVE_INFINITY;
    }

    private static boolean differs(double[] a, double[] b, int count) {
        return !Arrays.equals(a, 0, count, b, 0, count);
    }

    private double[] switchesAt(Step step, double time, double[] parameters) {
        double[] motion = new double[2 * variables];
        step.motion(time, variables, motion);
        return switches.evaluate(time, motion, parameters);
    }
}
