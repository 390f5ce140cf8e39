package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem.Conditional;
import episweep.numerics.integrate.Problem.Event;
import episweep.numerics.integrate.Problem.Timed;
import episweep.numerics.integrate.Problem.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The delayed values that a run must follow. A {@link DelaySolver} gives their values after the parameters, wherever a
 * {@link Solution} or a {@link Failure} holds parameters.
 *
 * @param terms each a variable and a constant lag
 */
public record Delays(List<Expr> terms) {
    /** Those of a problem, and of other formulas that will be read from its solutions. */
    public static Delays in(Problem problem, List<Expr> readings) {
        List<Expr> formulas = new ArrayList<>(readings);
        problem.variables().forEach(variable -> formulas.add(variable.rate()));
        formulas.addAll(problem.peaks());
        formulas.addAll(problem.integrals());
        for (Event event : problem.events()) {
            formulas.addAll(event.values());
            if (event.trigger() instanceof Conditional when) {
                formulas.add(when.condition());
            }
        }
        return new Delays(Expr.postOrder(formulas).stream()
                .filter(node -> node.op() == Op.DELAY)
                .toList());
    }

    public boolean isEmpty() {
        return terms.isEmpty();
    }

    /** Compiles formulas that are read from a solution's variables and parameters. */
    public Formulas compile(List<Expr> formulas, List<Expr> variables, List<Expr> parameters) {
        return new Formulas(named(formulas), variables, Equations.joined(parameters, named(terms)));
    }

    /**
     * The problem with a variable for each delayed value, after its own. These have no rate: they are read from the
     * {@link History}, and so serve in peaks, events and samples like any other.
     */
    Problem widened(Problem problem) {
        List<Variable> variables = new ArrayList<>();
        for (Variable own : problem.variables()) {
            variables.add(new Variable(own.symbol(), named(own.rate()), own.signed(), own.company()));
        }
        named(terms).forEach(symbol -> variables.add(new Variable(symbol, Expr.ZERO, true, Expr.ZERO)));
        List<Event> events = problem.events().stream()
                .map(event -> new Event(
                        event.trigger() instanceof Timed timed
                                ? timed
                                : new Conditional(named(((Conditional) event.trigger()).condition())),
                        event.targets(),
                        named(event.values())))
                .toList();
        return new Problem(
                variables,
                problem.parameters(),
                events,
                named(problem.peaks()),
                named(problem.integrals()),
                problem.end(),
                problem.relativeTolerance(),
                problem.absoluteTolerance(),
                problem.sampleTimes());
    }

    private Expr named(Expr formula) {
        return named(List.of(formula)).get(0);
    }

    private List<Expr> named(List<Expr> formulas) {
        Map<Expr, Expr> symbols = new HashMap<>();
        terms.forEach(term -> symbols.put(term, Expr.symbol("$past " + symbols.size())));
        return isEmpty() ? formulas : Expr.substitute(formulas, symbols);
    }
}
