package episweep.epidemics.control.mesh;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.integrate.events.SmoothIntervals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The equations as the search sees them: only the variables that affect the cost. Their formulas take a
 * <i>point</i>, which is those variables followed by the controls. Threads share it.
 */
public final class ControlledDynamics {
    public final int states;
    public final int controls;
    public final double end;

    /** Where each state is among the system's variables. */
    final int[] variableIndices;

    public final boolean[] signed;

    /** The rate of each state, then the running cost. */
    public final Formulas rates;

    final SparseFormulas jacobian;

    /** Of the Hamiltonian. Its point is followed by a multiplier for each of the {@link #rates}. */
    final SparseFormulas hessian;

    /** The final cost, then its gradient. */
    public final Formulas terminal;

    public final SparseFormulas terminalHessian;

    /** For the running and the final cost c, the sum of |∂²c/∂z²|·z² over the point: the size of (x − 1)² near x = 1. */
    public final Formulas cancellingTerms;

    /** For each state, its error scale, or −1 if it has none. */
    public final Formulas errorScale;

    /** The lower bounds, the upper bounds and the absolute tolerance. */
    final Formulas limits;

    /** The piecewise constant formulas of the point at whose changes a rate may jump. */
    public final Formulas switches;

    public final SmoothIntervals smoothIntervals;

    public ControlledDynamics(ControlProblem problem) {
        List<Variable> all = problem.system().variables();
        List<Expr> parameters = problem.system().parameters();
        end = problem.system().end();
        variableIndices = affectingCost(problem);
        List<Variable> kept = IntStream.of(variableIndices).mapToObj(all::get).toList();
        states = kept.size();
        controls = problem.controls().size();
        signed = new boolean[states];
        IntStream.range(0, states).forEach(i -> signed[i] = kept.get(i).signed());

        List<Expr> point = Problem.concat(kept.stream().map(Variable::symbol).toList(), problem.controlSymbols());
        List<Expr> formulas =
                Problem.concat(kept.stream().map(Variable::rate).toList(), List.of(problem.runningCost()));
        rates = new Formulas(formulas, point, parameters);
        jacobian = SparseFormulas.jacobian(formulas, point, parameters);

        List<Expr> multipliers = new ArrayList<>();
        Expr hamiltonian = Expr.ZERO;
        for (int i = 0; i <= states; i++) {
            multipliers.add(Expr.symbol("$costate " + i));
            hamiltonian = hamiltonian.plus(multipliers.get(i).times(formulas.get(i)));
        }
        hessian = SparseFormulas.hessian(hamiltonian, point, Problem.concat(point, multipliers), parameters);

        List<Expr> finalGradient = Derivatives.jacobian(List.of(problem.finalCost()), point);
        terminal = new Formulas(Problem.concat(List.of(problem.finalCost()), finalGradient), point, parameters);
        terminalHessian = SparseFormulas.hessian(problem.finalCost(), point, point, parameters);

        cancellingTerms = new Formulas(
                List.of(cancellingTerms(problem.runningCost(), point), cancellingTerms(problem.finalCost(), point)),
                point,
                parameters);
        errorScale = new Formulas(errorScales(all, kept), point, parameters);
        List<Expr> bounds = new ArrayList<>();
        problem.controls().forEach(control -> bounds.add(control.low()));
        problem.controls().forEach(control -> bounds.add(control.high()));
        bounds.add(problem.system().absoluteTolerance());
        limits = new Formulas(bounds, List.of(), parameters);
        switches = new Formulas(
                new Discontinuities(point).stateSwitches(Discontinuities.withoutMod(formulas)), point, parameters);
        smoothIntervals = new SmoothIntervals(formulas, point, parameters, end);
    }

    /** How many numbers a point has. */
    public int width() {
        return states + controls;
    }

    private static Expr cancellingTerms(Expr cost, List<Expr> point) {
        return Expr.sum(point.stream()
                .map(z -> cost.derivative(z).derivative(z).times(z).times(z).apply(Op.ABS))
                .toList());
    }

    private static int[] affectingCost(ControlProblem problem) {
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

    private static List<Expr> errorScales(List<Variable> all, List<Variable> kept) {
        Map<Expr, Expr> dropped = new HashMap<>();
        all.forEach(variable -> dropped.put(variable.symbol(), Expr.ZERO));
        kept.forEach(variable -> dropped.remove(variable.symbol()));
        return kept.stream()
                .map(Variable::errorScale)
                .map(sum ->
                        sum.is(0) ? Expr.constant(-1) : sum.substitute(dropped).apply(Op.ABS))
                .toList();
    }
}
