package episweep.numerics.shooting;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The equations v′ = Df(x)·v of a small change v in a solution x. They are written for one direction, so their size is that
 * of the problem, and the columns of a monodromy matrix are runs side by side.
 */
public final class VariationalEquations {
    private static final Expr STEP = Expr.symbol("$step");

    private VariationalEquations() {}

    /** The derivative of each formula as some symbols or delayed values move in these directions. */
    public static List<Expr> derivatives(List<Expr> formulas, Map<Expr, Expr> directions) {
        Map<Expr, Expr> moved = new HashMap<>();
        directions.forEach((input, direction) -> moved.put(input, input.plus(STEP.times(direction))));
        return Expr.substitute(Derivatives.of(Expr.substitute(formulas, moved), STEP), Map.of(STEP, Expr.ZERO));
    }

    /**
     * The problem with a variation for each variable, which follow the variables in the start and in the observed state.
     * It must have no delays, and its rates and events must not switch with the state, where a variation would jump.
     */
    public static Problem addedTo(Problem problem) {
        List<Expr> state = problem.symbols();
        Map<Expr, Expr> variations = new HashMap<>();
        state.forEach(symbol -> variations.put(symbol, Expr.symbol("$variation of " + symbol.name())));
        List<Expr> rates = derivatives(problem.rates(), variations);
        List<Problem.Variable> added = IntStream.range(0, state.size())
                .mapToObj(i -> new Problem.Variable(state.get(i).substitute(variations), rates.get(i)))
                .toList();
        List<Problem.Event> events = new ArrayList<>();
        for (Problem.Event event : problem.events()) {
            List<Expr> targets = new ArrayList<>(event.targets());
            List<Expr> values = new ArrayList<>(event.values());
            List<Expr> jumps = derivatives(event.values(), variations);
            for (int k = 0; k < jumps.size(); k++) {
                if (variations.containsKey(targets.get(k))) {
                    targets.add(variations.get(targets.get(k)));
                    values.add(jumps.get(k));
                }
            }
            events.add(
                    new Problem.Event(event.condition(), event.first(), event.period(), event.last(), targets, values));
        }
        Problem both = problem.with(Problem.concat(problem.variables(), added), problem.parameters(), events);
        return both.observing(
                new Observables(both.symbols(), problem.observables().sampleTimes()));
    }
}
