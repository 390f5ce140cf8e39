package episweep.epidemics.point;

import episweep.epidemics.control.OptimalControl;
import episweep.epidemics.control.Optimum;
import episweep.epidemics.control.Optimum.Verdict;
import episweep.epidemics.control.mesh.ControlProblem;
import episweep.epidemics.control.mesh.ControlProblem.Control;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.point.PointResult.ControlSummary;
import episweep.epidemics.regime.Notes;
import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.text.Numbers;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import java.util.List;

/** Solves an optimal-control problem for a run, and reports on it. Threads may share it. */
final class ControlledRuns {
    private final OptimalControl solver;
    private final Measurements measurements;

    ControlledRuns(Experiment.Control control, OdeFormulation formulation, Measurements measurements) {
        this.measurements = measurements;
        List<Control> controls = control.controls().stream()
                .map(u -> new Control(Expr.symbol(u.parameter()), u.low(), u.high()))
                .toList();
        solver = new OptimalControl(new ControlProblem(
                measurements.problem,
                controls,
                formulation.inlined(control.runningCost()),
                formulation.inlined(control.finalCost())));
    }

    Optimum solve(Start start) {
        return solver.solve(start.parameters(), start.initial());
    }

    /** Of an optimum whose run did not fail. */
    ControlSummary summary(Optimum optimum, Notes notes) {
        Solution controlled = optimum.controlled().solution();
        Solution ordinary = optimum.uncontrolled().solution();
        notes.add(remark(optimum.verdict()));
        if (!Double.isFinite(optimum.uncontrolled().cost())) {
            notes.add(ordinary.failure()
                    .map(failure -> "the run without control fails at t = " + Numbers.brief(failure.time()))
                    .orElse("the final cost without control is not finite"));
        }
        boolean isKnown = Double.isNaN(ordinary.underflowTime());
        if (!isKnown) {
            notes.add("the run without control falls below 1e-280 at t = " + Numbers.brief(ordinary.underflowTime()));
        }
        return new ControlSummary(
                optimum.controlled().cost(),
                isKnown ? optimum.uncontrolled().cost() : Double.NaN,
                isKnown
                        ? measurements.totalInfections(ordinary) - measurements.totalInfections(controlled)
                        : Double.NaN,
                optimum.verdict() == Verdict.CONVERGED,
                measurements.controls(controlled));
    }

    private static String remark(Verdict verdict) {
        return switch (verdict) {
            case CONVERGED -> "";
            case UNFINISHED -> "the control did not converge, and is the best that was found";
            case NOT_SMOOTH -> "the control may not be optimal: the run crosses a jump in a rate or in the cost";
            case UNCONFIRMED -> "the control may not be optimal: its cost changes with the error of integration";
            case NO_START -> "no search for a control could start, so each is held constant";
        };
    }
}
