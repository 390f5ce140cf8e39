package episweep.numerics.shooting;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.integrate.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Rewrites a problem so that its time runs from 0 to 1 while the true time runs over a window that parameters give. One
 * compiled problem then serves for any period.
 */
public final class TimeWindow {
    private static final Expr START = Expr.symbol("$window start");
    private static final Expr SPAN = Expr.symbol("$window span");

    private TimeWindow() {}

    /** For a window that starts at the true time 0. The problem must end at 1. */
    public static Problem fromZero(Problem problem) {
        return scaled(problem, Expr.ZERO, UnaryOperator.identity());
    }

    /** For a window within a run that has long been going: events have always repeated, and none fires at its start. */
    public static Problem underWay(Problem problem) {
        return scaled(problem, START, event -> {
            if (!event.period().equals(Problem.Event.NEVER)) {
                Expr first = event.first().minus(START).apply(Op.MOD, event.period());
                return new Problem.Event(event.condition(), first, event.period(), event.targets(), event.values());
            }
            Expr later = Expr.TIME.apply(Op.GREATER, START);
            List<Expr> values = IntStream.range(0, event.targets().size())
                    .mapToObj(k -> Expr.choose(
                            later, event.values().get(k), event.targets().get(k)))
                    .toList();
            return new Problem.Event(event.condition(), event.first(), event.period(), event.targets(), values);
        });
    }

    /** The parameters of the rewritten problem, from those of the original. */
    public static double[] parameters(double[] own, double start, double span) {
        double[] all = Arrays.copyOf(own, own.length + 2);
        all[own.length] = start;
        all[own.length + 1] = span;
        return all;
    }

    private static Problem scaled(Problem problem, Expr start, UnaryOperator<Problem.Event> adapted) {
        Expr time = start.plus(SPAN.times(Expr.TIME));
        Problem timed = problem.with(
                        problem.variables(),
                        Problem.concat(problem.parameters(), List.of(START, SPAN)),
                        problem.events().stream().map(adapted).toList())
                .rewritten(formulas -> Expr.rewrite(formulas, (Expr node, List<Expr> args) -> switch (node.op()) {
                    case TIME -> time;
                    case DELAY -> args.get(0).apply(Op.DELAY, args.get(1).over(SPAN));
                    default -> node.with(args);
                }));
        return timed.with(
                timed.variables().stream()
                        .map(variable -> variable.withRate(SPAN.times(variable.rate())))
                        .toList(),
                timed.parameters(),
                timed.events().stream()
                        .map(event -> new Problem.Event(
                                event.condition(),
                                event.first().over(SPAN),
                                event.period().over(SPAN),
                                event.last().over(SPAN),
                                event.targets(),
                                event.values()))
                        .toList());
    }
}
