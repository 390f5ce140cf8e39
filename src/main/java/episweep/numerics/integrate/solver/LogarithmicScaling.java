package episweep.numerics.integrate.solver;

import static episweep.input.expression.Expr.choose;
import static episweep.input.expression.Expr.constant;
import static episweep.numerics.integrate.Problem.concat;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Event;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.run.Underflow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rewrites a problem so that a trace can fall far below the range of a double, and come back.
 *
 * <p>Variables with the same error scale form a group, whose true values are x = y·exp(L). Ordinarily L is 0. Once the error
 * scale is tiny, y is normalised and L takes over the growth: L′ = ρ and y′ = f(x)·exp(−L) − ρ·y, where ρ is the error scale's
 * relative rate of change. That is exact. Where x would underflow, f is evaluated at a larger multiple of x, which is
 * exact as long as f is linear in so small a trace. An inflow from outside the error scale is not, so it ends the scaling.
 */
final class LogarithmicScaling {
    /** A group is scaled below the first of these, and unscaled above the second. The gap keeps it from alternating. */
    private static final double SCALED_BELOW = 1e-30;

    private static final double UNSCALED_ABOVE = 1e-20;

    /** f is never evaluated at a smaller trace than exp(−230) = 1e-100, of which a square is still a normal double. */
    private static final double LEAST_LOGARITHM = -230;

    /** Only an empty feeder needs a factor above exp(700), and it must stay 0 and not become 0·∞. */
    private static final double LARGEST_EXPONENT = 700;

    private final Problem problem;
    private final List<Expr> delayedValues;

    /** The group of each error scale. */
    private final Map<Expr, Group> groups = new LinkedHashMap<>();

    /** The group of each variable that has one. */
    private final Map<Expr, Group> groupOf = new HashMap<>();

    /**
     * Variables that are scaled together.
     *
     * @param feeders the variables of the error scale, the members among them
     * @param isScaled a parameter that is 1 or 0
     */
    private record Group(List<Expr> members, List<Expr> feeders, Expr logarithm, Expr isScaled) {}

    private LogarithmicScaling(Problem problem) {
        this.problem = problem;
        delayedValues = problem.delayedValues();
        for (Variable variable : problem.variables()) {
            if (!variable.errorScale().is(0)) {
                String name = variable.symbol().name();
                List<Expr> feeders = variable.errorScale().symbols().stream()
                        .map(Expr::symbol)
                        .toList();
                Group group = groups.computeIfAbsent(
                        variable.errorScale(),
                        scale -> new Group(
                                new ArrayList<>(),
                                feeders,
                                Expr.symbol("$log " + name),
                                Expr.symbol("$scaled " + name)));
                group.members.add(variable.symbol());
                groupOf.put(variable.symbol(), group);
            }
        }
    }

    static Problem of(Problem problem) {
        return new LogarithmicScaling(problem).scaled();
    }

    private Problem scaled() {
        Problem inTrueValues = problem.rewritten(formulas -> Expr.substitute(formulas, values(List.of(), Expr.ZERO)));
        List<Variable> variables = new ArrayList<>(inTrueValues.variables());
        List<Expr> parameters = new ArrayList<>(problem.parameters());
        List<Event> events = new ArrayList<>();
        for (int e = 0; e < problem.events().size(); e++) {
            events.add(scaled(problem.events().get(e), inTrueValues.events().get(e)));
        }
        List<Expr> symbols = problem.symbols();
        for (Group group : groups.values()) {
            List<Expr> rates = group.feeders.stream()
                    .map(x -> problem.variables().get(symbols.indexOf(x)).rate())
                    .toList();
            List<Expr> scaledRates = inUnitsOf(group, rates);
            Expr size = Expr.sum(group.feeders).substitute(values(group.feeders, group.logarithm.negated()));
            Expr growth =
                    choose(group.isScaled.times(size), Expr.sum(scaledRates).over(size), Expr.ZERO);
            for (Expr y : group.members) {
                int i = symbols.indexOf(y);
                Expr rate = scaledRates.get(group.feeders.indexOf(y)).minus(growth.times(y));
                variables.set(i, new Variable(y, rate, variables.get(i).signed(), size));
            }
            variables.add(new Variable(group.logarithm, growth));
            parameters.add(group.isScaled);
            events.addAll(changesOfScale(group, size, hasInflow(group, rates)));
        }
        return inTrueValues.with(variables, parameters, events);
    }

    /** The events that normalise a group, and that give it its true values back. */
    private static List<Event> changesOfScale(Group group, Expr size, Expr hasInflow) {
        Expr isTiny = size.apply(Op.GREATER, constant(Underflow.LEAST))
                .apply(Op.AND, size.apply(Op.LESS, constant(SCALED_BELOW)));
        Expr hasGrown = group.logarithm.apply(Op.GREATER, constant(StrictMath.log(UNSCALED_ABOVE)));
        List<Expr> targets = concat(group.members, List.of(group.logarithm, group.isScaled));
        List<Expr> normalised = concat(
                group.members.stream().map(y -> y.over(size)).toList(),
                List.of(group.logarithm.plus(size.apply(Op.LOG)), Expr.ONE));
        List<Expr> restored = concat(
                group.members.stream()
                        .map(y -> y.times(group.logarithm.apply(Op.EXP)))
                        .toList(),
                List.of(Expr.ZERO, Expr.ZERO));
        return List.of(
                new Event(isTiny.apply(Op.AND, hasInflow.apply(Op.NOT)), Event.NEVER, Event.NEVER, targets, normalised),
                new Event(
                        group.isScaled.apply(Op.AND, hasGrown.apply(Op.OR, hasInflow)),
                        Event.NEVER,
                        Event.NEVER,
                        targets,
                        restored));
    }

    /** An event that only multiplies a trace keeps it scaled. One that adds to it from outside ends the scaling. */
    private Event scaled(Event written, Event inTrueValues) {
        Map<Expr, Expr> assigned = new LinkedHashMap<>();
        IntStream.range(0, written.targets().size())
                .forEach(k -> assigned.put(
                        written.targets().get(k), inTrueValues.values().get(k)));
        for (Group group : groups.values()) {
            if (Collections.disjoint(group.feeders, written.targets())) {
                continue;
            }
            UnaryOperator<Expr> after = x -> written.targets().contains(x)
                    ? written.values().get(written.targets().indexOf(x))
                    : x;
            Expr adds = hasInflow(group, group.feeders.stream().map(after).toList());
            List<Expr> members = group.members.stream().map(after).toList();
            List<Expr> unscaled = Expr.substitute(members, values(List.of(), Expr.ZERO));
            List<Expr> stillScaled = inUnitsOf(group, members);
            IntStream.range(0, members.size())
                    .forEach(
                            k -> assigned.put(group.members.get(k), choose(adds, unscaled.get(k), stillScaled.get(k))));
            assigned.put(group.logarithm, choose(adds, Expr.ZERO, group.logarithm));
            assigned.put(group.isScaled, choose(adds, Expr.ZERO, group.isScaled));
        }
        return new Event(
                inTrueValues.condition(),
                written.first(),
                written.period(),
                List.copyOf(assigned.keySet()),
                List.copyOf(assigned.values()));
    }

    /** f(x)·exp(−L) for formulas f that are linear in the group's feeders when those are tiny. */
    private List<Expr> inUnitsOf(Group group, List<Expr> formulas) {
        Expr raised = group.logarithm.apply(Op.MAX, constant(LEAST_LOGARITHM));
        return Expr.substitute(formulas, values(group.feeders, raised.minus(group.logarithm))).stream()
                .map(formula -> formula.times(raised.negated().apply(Op.EXP)))
                .toList();
    }

    /** Whether any of these formulas is not 0 when all of the group's feeders are. */
    private Expr hasInflow(Group group, List<Expr> formulas) {
        Map<Expr, Expr> emptied = values(List.of(), Expr.ZERO);
        emptied.putAll(readings(group.feeders).collect(Collectors.toMap(reading -> reading, reading -> Expr.ZERO)));
        Expr inflow = Expr.sum(Expr.substitute(formulas, emptied).stream()
                .map(formula -> formula.apply(Op.ABS))
                .toList());
        return inflow.apply(Op.LESS_EQUAL, Expr.ZERO).apply(Op.NOT);
    }

    /** The true value of every variable and delayed value, with those of the chosen variables multiplied by exp(shift). */
    private Map<Expr, Expr> values(List<Expr> chosen, Expr shift) {
        Map<Expr, Expr> values = new HashMap<>();
        readings(problem.symbols()).forEach(reading -> {
            boolean delayed = reading.op() == Op.DELAY;
            Expr variable = delayed ? reading.arg(0) : reading;
            Group group = groupOf.get(variable);
            Expr logarithm = group == null
                    ? Expr.ZERO
                    : delayed ? Expr.of(Op.DELAY, group.logarithm, reading.arg(1)) : group.logarithm;
            Expr exponent = chosen.contains(variable)
                    ? logarithm.plus(shift).apply(Op.MIN, constant(LARGEST_EXPONENT))
                    : logarithm;
            values.put(reading, reading.times(exponent.apply(Op.EXP)));
        });
        return values;
    }

    /** These variables, and their delayed values. */
    private Stream<Expr> readings(List<Expr> variables) {
        return Stream.concat(
                variables.stream(), delayedValues.stream().filter(value -> variables.contains(value.arg(0))));
    }
}
