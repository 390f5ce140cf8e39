package episweep.epidemics.control;

import episweep.epidemics.control.Optimum.CostedRun;
import episweep.epidemics.control.mesh.ControlProblem;
import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.step.ErrorNorm;
import episweep.numerics.integrate.step.SteppingLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;

/**
 * Runs the whole system under a control, with the ordinary integrator and at the problem's tolerance. Each control becomes
 * a variable whose slope is set at every node. The parameters gain those slopes, the lower bounds, the upper bounds and a
 * weight for the running cost. Threads share it.
 */
final class ControlledSimulation {
    /** The running cost is scaled so that the absolute tolerance is this share of its relative error. */
    private static final double ABSOLUTE_SHARE = 1e-3;

    /** A cost that needs a greater weight than this has lost digits without one, and is computed again. */
    private static final double HARMLESS_WEIGHT = 100;

    /** A weight further from 1 than this factor comes from a cost of 0, or of no value. */
    private static final double EXTREME_WEIGHT = 1e100;

    private final int variables;

    /** How many parameters the system has of its own. */
    private final int ownParameters;

    private final int controls;
    private final CompiledProblem compiled;
    private final ErrorNorm norm;
    private final Formulas finalCost;

    ControlledSimulation(ControlProblem problem) {
        Problem system = problem.system();
        variables = system.variables().size();
        ownParameters = system.parameters().size();
        controls = problem.controls().size();
        List<Expr> allParameters = new ArrayList<>(system.parameters());
        for (String role : List.of("slope", "low", "high")) {
            problem.controlSymbols().forEach(control -> allParameters.add(part(role, control)));
        }
        Expr weight = Expr.symbol("$cost weight");
        allParameters.add(weight);
        List<Variable> ramps = new ArrayList<>();
        Map<Expr, Expr> values = new HashMap<>();
        for (Expr u : problem.controlSymbols()) {
            ramps.add(new Variable(part("value", u), part("slope", u)));
            // Rounding can take a ramp past its bound, where √u has no value.
            values.put(u, part("value", u).apply(Op.MAX, part("low", u)).apply(Op.MIN, part("high", u)));
        }
        List<Expr> integrals =
                Problem.concat(system.observables().integrals(), List.of(weight.times(problem.runningCost())));
        compiled = new CompiledProblem(system.with(Problem.concat(system.variables(), ramps), allParameters, List.of())
                .observing(system.observables().withIntegrals(integrals))
                .rewritten(formulas -> Expr.substitute(formulas, values)));
        norm = new ErrorNorm(compiled);
        finalCost =
                new Formulas(List.of(problem.finalCost().substitute(values)), compiled.symbols, compiled.parameters);
    }

    /** The run with constant controls, within their bounds or not. */
    CostedRun constant(ControlProblemAtPoint problem, double[] values) {
        DoubleFunction<CostedRun> weighted = weight -> finish(
                new RunState(
                        compiled,
                        compiled.timeSwitches(),
                        start(problem, values, values, weight),
                        1,
                        RunState.STEP_BUDGET),
                weight);
        CostedRun first = weighted.apply(1);
        double weight = costWeight(problem, Math.abs(first.cost()));
        return weight > HARMLESS_WEIGHT ? weighted.apply(weight) : first;
    }

    /**
     * The run under the control of a policy's trajectory.
     *
     * @param feedback whether to correct the control as the run strays from the trajectory, which an unstable system needs
     */
    CostedRun follow(ControlProblemAtPoint problem, FeedbackPolicy policy, boolean feedback) {
        double weight = costWeight(problem, policy.trajectory.magnitude());
        return finish(new ControlledRun(problem, policy, feedback, weight), weight);
    }

    /** The absolute tolerance is in people and the cost in any unit, so the cost is scaled, by a power of two. */
    private double costWeight(ControlProblemAtPoint problem, double magnitude) {
        double fit = problem.absoluteTolerance / (ABSOLUTE_SHARE * compiled.problem.relativeTolerance() * magnitude);
        return fit > 1 / EXTREME_WEIGHT && fit < EXTREME_WEIGHT ? Math.scalb(1.0, Math.getExponent(fit)) : 1;
    }

    private Start start(ControlProblemAtPoint problem, double[] low, double[] high, double weight) {
        double[] values = Arrays.copyOf(problem.parameters, ownParameters + 3 * controls + 1);
        System.arraycopy(low, 0, values, ownParameters + controls, controls);
        System.arraycopy(high, 0, values, ownParameters + 2 * controls, controls);
        values[values.length - 1] = weight;
        double[] initial = Arrays.copyOf(problem.initial, variables + controls);
        System.arraycopy(low, 0, initial, variables, controls);
        return new Start(values, initial);
    }

    private CostedRun finish(RunState run, double weight) {
        if (run.begin()) {
            SteppingLoop.finish(run, norm, false, UnaryOperator.identity());
        }
        Solution solution = run.solution();
        double cost =
                run.state[compiled.unknowns - 1] / weight + finalCost.evaluate(run.time, run.state, run.parameters)[0];
        return new CostedRun(solution, solution.failure().isPresent() ? Double.NaN : cost);
    }

    private static Expr part(String role, Expr control) {
        return Expr.symbol("$" + role + " " + control.name());
    }

    /** A run that stops at each node of the mesh, and there sets the controls and their slopes. */
    private final class ControlledRun extends RunState {
        private final ControlProblemAtPoint problem;
        private final FeedbackPolicy policy;
        private final boolean feedback;

        /** The next node's time, the controls there, and the index of the interval that follows it. */
        private double nodeTime;

        private final double[] nodeControls = new double[controls];
        private int next;

        ControlledRun(ControlProblemAtPoint problem, FeedbackPolicy policy, boolean feedback, double weight) {
            super(compiled, compiled.timeSwitches(), start(problem, problem.low, problem.high, weight), 1, STEP_BUDGET);
            this.problem = problem;
            this.policy = policy;
            this.feedback = feedback;
        }

        @Override
        protected double beginInterval(double intervalEnd) {
            while (time >= nodeTime) {
                System.arraycopy(nodeControls, 0, state, variables, controls);
                if (next == policy.trajectory.size()) {
                    return intervalEnd;
                }
                MeshInterval interval = policy.trajectory.interval(next);
                double[] point = feedback && next > 0 ? problem.point(state, nodeControls) : interval.from;
                nodeTime = interval.end;
                for (int j = 0; j < controls; j++) {
                    nodeControls[j] = problem.clamp(j, policy.control(next, j, 0, point));
                    double rise = nodeControls[j] - state[variables + j];
                    parameters[ownParameters + j] = nodeTime > time ? rise / (nodeTime - time) : 0;
                }
                next++;
            }
            return Math.min(intervalEnd, nodeTime);
        }
    }
}
