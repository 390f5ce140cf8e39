package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import java.util.List;

/**
 * Differential equations, and what to measure along their solutions. Formulas use the variables' symbols, the
 * parameters and time.
 *
 * @param peaks formulas whose maximum is wanted
 * @param integrals formulas whose integral is wanted; they count in the error of a step
 * @param absoluteTolerance a formula of the parameters
 * @param sampleTimes ascending, from 0 to {@code end}; the state is kept at each
 */
public record Problem(
        List<Variable> variables,
        List<Expr> parameters,
        List<Event> events,
        List<Expr> peaks,
        List<Expr> integrals,
        double end,
        double relativeTolerance,
        Expr absoluteTolerance,
        List<Double> sampleTimes) {

    /**
     * An unknown.
     *
     * @param signed whether it may be negative
     * @param company for a variable that matters however small it gets: a sum of variables, itself among them, beside
     *     which its error must be small. {@link Expr#ZERO} for the others, which the absolute tolerance serves.
     */
    public record Variable(Expr symbol, Expr rate, boolean signed, Expr company) {}

    /** Gives each target, a variable or a parameter, its value; all values see the state before the event. */
    public record Event(Trigger trigger, List<Expr> targets, List<Expr> values) {}

    /** When an event fires. */
    public sealed interface Trigger {}

    /** At {@code first}, and again after each {@code period} unless that is the constant infinity. */
    public record Timed(Expr first, Expr period) implements Trigger {}

    /** Each time the condition turns true, and at the start if it is true then. */
    public record Conditional(Expr condition) implements Trigger {}

    /** The same problem, with the state kept at other times. */
    public Problem sampledAt(List<Double> times) {
        return new Problem(
                variables, parameters, events, peaks, integrals, end, relativeTolerance, absoluteTolerance, times);
    }

    List<Expr> symbols() {
        return variables.stream().map(Variable::symbol).toList();
    }
}
