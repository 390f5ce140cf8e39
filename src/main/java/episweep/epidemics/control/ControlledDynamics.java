package episweep.epidemics.control;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.SmoothIntervals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equations as the search sees them: only the variables that bear on the cost. Their formulas take a
 * <i>point</i>, which is those variables followed by the controls. Threads share it.
 */
final class ControlledDynamics {
    final int states;
    final int controls;
    final double end;

    /** Where each state is among the system's variables. */
    final int[] origins;

    final boolean[] signed;

    /** The rate of each state, then the running cost. */
    final Formulas rates;

    final Sparse jacobian;

    /** Of the Hamiltonian. Its point is followed by a multiplier for each of the {@link #rates}. */
    final Sparse hessian;

    /** The final cost, then its gradient. */
    final Formulas terminal;

    final Sparse terminalHessian;

    /** For the running and the final cost c, the sum of |∂²c/∂z²|·z² over the point: the size of (x − 1)² near x = 1. */
    final Formulas spans;

    /** For each state, the size of its company if it matters however small it gets, or else −1. */
    final Formulas company;

    /** The lower bounds, the upper bounds and the absolute tolerance. */
    final Formulas limits;

    /** The piecewise constant formulas of the point at whose changes a rate may jump. */
    final Formulas switches;

    final SmoothIntervals legs;

    ControlledDynamics(ControlProblem problem) {
        List<Variable> all = problem.system().variables();
        List<Expr> parameters = problem.system().parameters();
        end = problem.system().end();
        origins = bearingOnCost(problem);
        List<Variable> kept = IntStream.of(origins).mapToObj(all::get).toList();
        states = kept.size();
        controls = problem.controls().size();
        signed = new boolean[states];
        IntStream.range(0, states).forEach(i -> signed[i] = kept.get(i).signed());

        List<Expr> point = joined(kept.stream().map(Variable::symbol).toList(), problem.controlSymbols());
        List<Expr> formulas = joined(kept.stream().map(Variable::rate).toList(), List.of(problem.runningCost()));
        rates = new Formulas(formulas, point, parameters);
        jacobian = Sparse.jacobian(formulas, point, parameters);

        List<Expr> multipliers = new ArrayList<>();
        Expr hamiltonian = Expr.ZERO;
        for (int i = 0; i <= states; i++) {
            multipliers.add(Expr.symbol("$costate " + i));
            hamiltonian = hamiltonian.plus(multipliers.get(i).times(formulas.get(i)));
        }
        hessian = Sparse.hessian(hamiltonian, point, joined(point, multipliers), parameters);

        List<Expr> finalGradient = Derivatives.jacobian(List.of(problem.finalCost()), point);
        terminal = new Formulas(joined(List.of(problem.finalCost()), finalGradient), point, parameters);
        terminalHessian = Sparse.hessian(problem.finalCost(), point, point, parameters);

        spans = new Formulas(
                List.of(span(problem.runningCost(), point), span(problem.finalCost(), point)), point, parameters);
        company = new Formulas(companies(all, kept), point, parameters);
        List<Expr> bounds = new ArrayList<>();
        problem.controls().forEach(control -> bounds.add(control.low()));
        problem.controls().forEach(control -> bounds.add(control.high()));
        bounds.add(problem.system().absoluteTolerance());
        limits = new Formulas(bounds, List.of(), parameters);
        switches = new Formulas(switches(formulas, point), point, parameters);
        legs = new SmoothIntervals(formulas, point, parameters, end);
    }

    /** How many numbers a point has. */
    int width() {
        return states + controls;
    }

    static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static Expr span(Expr cost, List<Expr> point) {
        return Expr.sum(point.stream()
                .map(z -> cost.derivative(z).derivative(z).times(z).times(z).apply(Op.ABS))
                .toList());
    }

    private static int[] bearingOnCost(ControlProblem problem) {
        List<Variable> all = problem.system().variables();
        Set<String> used = new HashSet<>(problem.runningCost().symbols());
        used.addAll(problem.finalCost().symbols());
        boolean[] bears = new boolean[all.size()];
        for (boolean grown = true; grown; ) {
            grown = false;
            for (int i = 0; i < bears.length; i++) {
                if (!bears[i] && used.contains(all.get(i).symbol().name())) {
                    used.addAll(all.get(i).rate().symbols());
                    bears[i] = true;
                    grown = true;
                }
            }
        }
        return IntStream.range(0, bears.length).filter(i -> bears[i]).toArray();
    }

    private static List<Expr> companies(List<Variable> all, List<Variable> kept) {
        Map<Expr, Expr> dropped = new HashMap<>();
        all.forEach(variable -> dropped.put(variable.symbol(), Expr.ZERO));
        kept.forEach(variable -> dropped.remove(variable.symbol()));
        return kept.stream()
                .map(Variable::company)
                .map(sum ->
                        sum.is(0) ? Expr.constant(-1) : sum.substitute(dropped).apply(Op.ABS))
                .toList();
    }

    private static List<Expr> switches(List<Expr> formulas, List<Expr> point) {
        Set<Expr> moving = Expr.containing(formulas, Set.copyOf(point)::contains);
        return Expr.postOrder(formulas).stream()
                .filter(moving::contains)
                .map(node -> node.op() == Op.MOD ? node.arg(0).over(node.arg(1)).apply(Op.FLOOR) : node)
                .filter(node -> node.op().isComparison() || node.op() == Op.FLOOR)
                .toList();
    }
}
