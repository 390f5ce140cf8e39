package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An initial-value problem from time 0 to {@code end}. Formulas use the variables' symbols and delayed values, the
 * parameters and time. Where a start gives fewer variables or parameters than there are, the rest begin at 0.
 *
 * @param absoluteTolerance a formula of the parameters
 */
public record Problem(
        List<Variable> variables,
        List<Expr> parameters,
        List<Event> events,
        Observables observables,
        double end,
        double relativeTolerance,
        Expr absoluteTolerance) {

    /**
     * An unknown function of time.
     *
     * @param signed whether it may be negative
     * @param errorScale for a variable that matters however small it gets, such as the infected between two waves: the
     *     sum of itself and the variables that feed it, beside which its error must be small. It is {@link Expr#ZERO}
     *     for the others, whose error may always be the absolute tolerance.
     */
    public record Variable(Expr symbol, Expr rate, boolean signed, Expr errorScale) {
        /** A signed variable that has the absolute tolerance. */
        public Variable(Expr symbol, Expr rate) {
            this(symbol, rate, true, Expr.ZERO);
        }

        public Variable withRate(Expr other) {
            return new Variable(symbol, other, signed, errorScale);
        }
    }

    /**
     * Gives each target, a variable or a parameter, its value; all values see the state before the event. It fires at
     * {@code first}, after each {@code period} until {@code last}, and whenever the condition turns true or is true at time 0.
     */
    public record Event(Expr condition, Expr first, Expr period, Expr last, List<Expr> targets, List<Expr> values) {
        /** The first time of an event that has none, and the period of one that does not repeat. */
        public static final Expr NEVER = Expr.constant(Double.POSITIVE_INFINITY);

        /** An event that has no last time. */
        public Event(Expr condition, Expr first, Expr period, List<Expr> targets, List<Expr> values) {
            this(condition, first, period, NEVER, targets, values);
        }
    }

    public List<Expr> symbols() {
        return variables.stream().map(Variable::symbol).toList();
    }

    public List<Expr> rates() {
        return variables.stream().map(Variable::rate).toList();
    }

    /** Every distinct delayed value that is read anywhere. */
    public List<Expr> delayedValues() {
        List<Expr> formulas = new ArrayList<>();
        rewritten(some -> {
            formulas.addAll(some);
            return some;
        });
        return Expr.postOrder(formulas).stream()
                .filter(node -> node.op() == Op.DELAY)
                .toList();
    }

    /** The problem with a rule applied to the rates, the events' conditions and values, and the observables. */
    public Problem rewritten(UnaryOperator<List<Expr>> rule) {
        List<Expr> rates = rule.apply(rates());
        List<Variable> newVariables = IntStream.range(0, rates.size())
                .mapToObj(i -> variables.get(i).withRate(rates.get(i)))
                .toList();
        List<Event> newEvents = events.stream()
                .map(event -> new Event(
                        rule.apply(List.of(event.condition)).get(0),
                        event.first,
                        event.period,
                        event.last,
                        event.targets,
                        rule.apply(event.values)))
                .toList();
        return with(newVariables, parameters, newEvents).observing(observables.rewritten(rule));
    }

    public Problem with(List<Variable> newVariables, List<Expr> newParameters, List<Event> newEvents) {
        return new Problem(
                newVariables, newParameters, newEvents, observables, end, relativeTolerance, absoluteTolerance);
    }

    public Problem observing(Observables other) {
        return new Problem(variables, parameters, events, other, end, relativeTolerance, absoluteTolerance);
    }

    public Problem withTolerance(double relative) {
        return new Problem(variables, parameters, events, observables, end, relative, absoluteTolerance);
    }

    /** Two lists end to end, as problems are extended. */
    public static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
