package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Failure.Kind;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Event;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** A problem's events, compiled: when each is due, and what it does. Threads share it. */
public final class Events {
    /** The sides of an equality count as equal within this share, which covers the rounding of a located time. */
    private static final double EQUALITY_TOLERANCE = 1e-13;

    /** The switches at whose changes a condition can turn true. */
    public final List<Expr> switches;

    /** Each event's condition, as 0 or not. */
    final Formulas conditions;

    /** The first time, the period and the last time of each event. */
    private final Formulas timetable;

    private final List<Formulas> values;

    /** For each event and target, an index into the state, or the complement of one into the parameters. */
    private final int[][] targets;

    public Events(Problem problem, List<Expr> parameters) {
        List<Event> events = problem.events();
        List<Expr> variables = problem.symbols();
        List<Expr> written =
                Discontinuities.withoutMod(events.stream().map(Event::condition).toList());
        // An equality holds for an instant, which the change of a ≥ b finds even where no double makes it exact.
        switches = Expr.postOrder(written).stream()
                .filter(Discontinuities::isSwitch)
                .map(node -> node.op() == Op.EQUAL ? node.arg(0).apply(Op.GREATER_EQUAL, node.arg(1)) : node)
                .toList();
        conditions = new Formulas(withTolerantEqualities(written, problem), variables, parameters);
        List<Expr> times = events.stream()
                .flatMap(event -> Stream.of(event.first(), event.period(), event.last()))
                .toList();
        timetable = new Formulas(times, variables, parameters);
        // An event at a list of times is many events with the same values.
        Map<List<Expr>, Formulas> compiled = new HashMap<>();
        values = events.stream()
                .map(event -> compiled.computeIfAbsent(event.values(), own -> new Formulas(own, variables, parameters)))
                .toList();
        ToIntFunction<Expr> index =
                target -> variables.contains(target) ? variables.indexOf(target) : ~parameters.indexOf(target);
        targets = events.stream()
                .map(event -> event.targets().stream().mapToInt(index).toArray())
                .toArray(int[][]::new);
    }

    /** Times this close are one moment: three periods of 0.1 end at 0.3. */
    public static double timeTolerance(double time) {
        return 8 * Math.ulp(time);
    }

    /** Whether an interval is too short to be stepped across. */
    public static boolean isOneMoment(double start, double end) {
        return end - start <= 2 * timeTolerance(start) + DenseOutput.SHORTEST_STEP;
    }

    public int count() {
        return targets.length;
    }

    public boolean setsVariable(int event) {
        return Arrays.stream(targets[event]).anyMatch(target -> target >= 0);
    }

    /** For each event, the first time from {@code time} on that its timetable names. */
    double[] due(double time, double[] state, double[] parameters) {
        double[] table = timetable.evaluate(time, state, parameters);
        double[] due = new double[count()];
        for (int e = 0; e < due.length; e++) {
            double first = table[3 * e];
            double period = table[3 * e + 1];
            double last = table[3 * e + 2];
            if (first >= time) {
                due[e] = first;
            } else {
                due[e] = Double.isInfinite(period) ? period : first + Math.ceil((time - first) / period) * period;
                due[e] += due[e] < time ? period : 0;
            }
            if (Double.isNaN(first) || Double.isNaN(due[e]) || Double.isNaN(last) || !(period > 0)) {
                throw new Failure.Found(Kind.BAD_EVENT_TIME, e);
            } else if (due[e] - timeTolerance(last) > last) {
                due[e] = Double.POSITIVE_INFINITY;
            }
        }
        return due;
    }

    /** Fires one event, and says whether it set a parameter. */
    boolean fire(int event, double time, double[] state, double[] parameters) {
        double[] assigned = values.get(event).evaluate(time, state, parameters);
        boolean parameterSet = false;
        for (int k = 0; k < assigned.length; k++) {
            int target = targets[event][k];
            if (target >= 0) {
                state[target] = assigned[k];
            } else {
                parameters[~target] = assigned[k];
                parameterSet = true;
            }
        }
        return parameterSet;
    }

    /** The conditions, with an equality true for as long as rounding of the time could hide it. */
    private static List<Expr> withTolerantEqualities(List<Expr> conditions, Problem problem) {
        List<Expr> variables = problem.symbols();
        Set<Expr> changing = Expr.containing(conditions, node -> node.op() == Op.TIME || variables.contains(node));
        return Expr.rewrite(conditions, (Expr node, List<Expr> args) -> {
            if (node.op() != Op.EQUAL || !changing.contains(node)) {
                return node.with(args);
            }
            Expr gap = args.get(0).minus(args.get(1));
            Expr slope = FormulasWithSlopes.totalDerivatives(List.of(gap), variables, problem.rates())
                    .get(0);
            Expr size = slope.times(Expr.TIME).apply(Op.ABS).plus(args.get(0).apply(Op.ABS));
            return gap.apply(Op.ABS).apply(Op.LESS_EQUAL, size.times(EQUALITY_TOLERANCE));
        });
    }
}
