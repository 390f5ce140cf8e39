package episweep.epidemics.control.mesh;

import episweep.input.expression.Expr;
import episweep.numerics.integrate.Problem;
import java.util.List;

/**
 * Minimise the integral of the running cost plus the final cost.
 *
 * @param system the equations, and what to measure along the controlled run; it has no events
 */
public record ControlProblem(Problem system, List<Control> controls, Expr runningCost, Expr finalCost) {
    public ControlProblem {
        if (!system.events().isEmpty() || !(system.end() > 0)) {
            throw new IllegalArgumentException("optimal control needs a positive time and no events");
        }
    }

    /** One of the system's parameters that becomes a function of time. Its bounds are formulas of the parameters. */
    public record Control(Expr symbol, Expr low, Expr high) {}

    public List<Expr> controlSymbols() {
        return controls.stream().map(Control::symbol).toList();
    }
}
