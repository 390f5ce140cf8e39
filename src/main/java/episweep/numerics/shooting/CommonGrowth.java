package episweep.numerics.shooting;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.integrate.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Rewrites a problem so that some variables are x = y·exp(L), where the y keep their sum and L takes their common growth.
 * The steps then need not follow the exponential fall into a trough and out of it, which is most of the work in a model
 * with sharp waves. Nothing may flow into those variables while they are all 0. Every run starts with L = 0.
 */
public final class CommonGrowth {
    /** The rates are never evaluated at a smaller sum. They are linear in so small a trace, and its square is still a double. */
    private static final Expr LEAST = Expr.constant(1e-100);

    private static final Expr TINY = Expr.constant(Double.MIN_NORMAL);

    /** L in a unit that makes its absolute tolerance the problem's relative one. */
    private static final Expr STORED = Expr.symbol("$common growth");

    private CommonGrowth() {}

    /**
     * The problem, which must have no delays, with the same observables.
     *
     * @param summed the variables whose sum gives the growth
     * @param scaled those, and any that grow with them, as their variations do
     */
    public static Problem of(Problem problem, List<Expr> summed, List<Expr> scaled) {
        Expr unit = problem.absoluteTolerance().times(1 / problem.relativeTolerance());
        Expr factor = STORED.over(unit).apply(Op.EXP);
        Expr size = Expr.sum(summed).plus(TINY);
        Expr raised = factor.apply(Op.MAX, LEAST.over(size));
        Map<Expr, Expr> values = multiples(scaled, factor);
        List<Expr> state = problem.symbols();
        List<Expr> rates = Expr.substitute(problem.rates(), multiples(scaled, raised));
        Expr growth = Expr.sum(
                        summed.stream().map(x -> rates.get(state.indexOf(x))).toList())
                .over(raised.times(size));
        List<Problem.Variable> variables = new ArrayList<>();
        for (int i = 0; i < state.size(); i++) {
            Expr y = state.get(i);
            Expr rate = scaled.contains(y) ? rates.get(i).over(raised).minus(growth.times(y)) : rates.get(i);
            variables.add(problem.variables().get(i).withRate(summed.equals(List.of(y)) ? Expr.ZERO : rate));
        }
        variables.add(new Problem.Variable(STORED, growth.times(unit)));
        Problem inTrueValues = problem.rewritten(formulas -> Expr.substitute(formulas, values));
        List<Problem.Event> events = inTrueValues.events().stream()
                .map(event -> Collections.disjoint(event.targets(), scaled) ? event : unscaling(event, scaled, values))
                .toList();
        return inTrueValues.with(variables, problem.parameters(), events);
    }

    private static Map<Expr, Expr> multiples(List<Expr> variables, Expr factor) {
        return variables.stream().collect(Collectors.toMap(y -> y, factor::times));
    }

    /** An event that sets any of the scaled variables gives all of them their true values, and starts L afresh. */
    private static Problem.Event unscaling(Problem.Event event, List<Expr> scaled, Map<Expr, Expr> trueValues) {
        List<Expr> others =
                scaled.stream().filter(y -> !event.targets().contains(y)).toList();
        return new Problem.Event(
                event.condition(),
                event.first(),
                event.period(),
                event.last(),
                Problem.concat(event.targets(), Problem.concat(others, List.of(STORED))),
                Problem.concat(
                        event.values(), Problem.concat(Expr.substitute(others, trueValues), List.of(Expr.ZERO))));
    }
}
