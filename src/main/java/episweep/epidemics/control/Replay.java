package episweep.epidemics.control;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Kernel;
import episweep.numerics.integrate.Pilot;
import episweep.numerics.integrate.Piloted;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.RunState;
import episweep.numerics.integrate.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs the whole system under a control, with the ordinary solver and at the problem's tolerance. Each control becomes
 * a variable whose rate is set at every node. The parameters gain those rates, the lower bounds, the upper bounds and a
 * weight for the cost, which is the last integral. Threads share it.
 */
final class Replay {
    final int variables;
    final int controls;

    private final Problem system;
    private final int parameters;
    private final int[] slots;
    private final Piloted solver;
    private final Formulas finalCost;

    /** A run under some control. Its cost is not finite if it failed. */
    record Trial(RunState course, double cost) {}

    Replay(ControlProblem problem) {
        system = problem.system();
        variables = system.variables().size();
        parameters = system.parameters().size();
        controls = problem.controls().size();
        slots = problem.controlSymbols().stream()
                .mapToInt(system.parameters()::indexOf)
                .toArray();

        List<Expr> allParameters = new ArrayList<>(system.parameters());
        for (String role : List.of("rate", "low", "high")) {
            problem.controlSymbols().forEach(control -> allParameters.add(part(role, control)));
        }
        Expr weight = Expr.symbol("$cost weight");
        allParameters.add(weight);

        // Rounding can take a ramp past its bound, where √u has no value.
        Map<Expr, Expr> moving = new HashMap<>();
        for (Expr u : problem.controlSymbols()) {
            moving.put(u, part("value", u).apply(Op.MAX, part("low", u)).apply(Op.MIN, part("high", u)));
        }
        List<Variable> unknowns = new ArrayList<>();
        for (Variable x : system.variables()) {
            unknowns.add(new Variable(x.symbol(), x.rate().substitute(moving), x.signed(), x.company()));
        }
        for (Expr u : problem.controlSymbols()) {
            unknowns.add(new Variable(part("value", u), part("rate", u), true, Expr.ZERO));
        }
        List<Expr> integrals =
                ControlledDynamics.joined(system.integrals(), List.of(weight.times(problem.runningCost())));
        Problem steered = new Problem(
                unknowns,
                allParameters,
                List.of(),
                Expr.substitute(system.peaks(), moving),
                Expr.substitute(integrals, moving),
                system.end(),
                system.relativeTolerance(),
                system.absoluteTolerance(),
                system.sampleTimes());
        solver = new Piloted(new Solver(steered, Kernel.SCALAR));
        List<Expr> symbols = unknowns.stream().map(Variable::symbol).toList();
        finalCost = new Formulas(List.of(problem.finalCost().substitute(moving)), symbols, allParameters);
    }

    double[] ordinaryValues(double[] values) {
        return Arrays.stream(slots).mapToDouble(slot -> values[slot]).toArray();
    }

    /** The run with constant controls, within their bounds or not. */
    Trial constant(Instance instance, double[] values) {
        Pilot idle = (time, state, rates) -> Double.POSITIVE_INFINITY;
        Trial first = run(instance, values, values, 1, idle);
        double weight = weight(instance, Math.abs(first.cost()));
        return weight > 100 ? run(instance, values, values, weight, idle) : first;
    }

    /**
     * The run under the control of a policy's path.
     *
     * @param feedback whether to correct the control as the run strays from the path, which an unstable system needs
     */
    Trial follow(Instance instance, Policy policy, boolean feedback) {
        Pilot pilot = new Follower(instance, policy, feedback);
        return run(instance, instance.low, instance.high, weight(instance, policy.path.magnitude()), pilot);
    }

    /** The system's parameters, from a steered run's state and from its parameters, which start at an offset. */
    double[] systemParameters(double[] state, double[] values, int offset) {
        double[] own = Arrays.copyOfRange(values, offset, offset + parameters);
        for (int j = 0; j < controls; j++) {
            int low = offset + parameters + controls + j;
            own[slots[j]] = Math.min(Math.max(state[variables + j], values[low]), values[low + controls]);
        }
        return own;
    }

    /** The absolute tolerance is in people and the cost in any unit, so the cost is scaled, by a power of two. */
    private double weight(Instance instance, double magnitude) {
        double fit = instance.absoluteTolerance / (1e-3 * system.relativeTolerance() * magnitude);
        return fit > 1e-100 && fit < 1e100 ? Math.scalb(1.0, Math.getExponent(fit)) : 1;
    }

    private Trial run(Instance instance, double[] low, double[] high, double weight, Pilot pilot) {
        double[] values = Arrays.copyOf(instance.parameters, parameters + 3 * controls + 1);
        System.arraycopy(low, 0, values, parameters + controls, controls);
        System.arraycopy(high, 0, values, parameters + 2 * controls, controls);
        values[values.length - 1] = weight;
        double[] initial = Arrays.copyOf(instance.initial, variables + controls);
        System.arraycopy(low, 0, initial, variables, controls);

        RunState course = solver.solve(values, initial, pilot);
        double[] state = course.state();
        double cost = state[state.length - 1] / weight + finalCost.evaluate(system.end(), state, values)[0];
        return new Trial(course, course.failure().isPresent() ? Double.NaN : cost);
    }

    private static Expr part(String role, Expr control) {
        return Expr.symbol("$" + role + " " + control.name());
    }

    /** Sets the controls and their rates at the start of each interval. */
    private final class Follower implements Pilot {
        private final Instance instance;
        private final Policy policy;
        private final boolean feedback;
        private final int states;
        private double[] targets = new double[controls];
        private int next;

        Follower(Instance instance, Policy policy, boolean feedback) {
            this.instance = instance;
            this.policy = policy;
            this.feedback = feedback;
            states = instance.dynamics.states;
        }

        @Override
        public double steer(double time, double[] state, double[] values) {
            while (next < policy.path.size()) {
                Interval interval = policy.path.interval(next);
                double[] origins = targets;
                double[] point = feedback && next > 0 ? instance.point(state, origins) : interval.from;
                targets = new double[controls];
                for (int j = 0; j < controls; j++) {
                    targets[j] =
                            feedback ? instance.clamp(j, policy.control(next, j, 0, point)) : interval.to[states + j];
                }
                next++;
                if (interval.end > time) {
                    for (int j = 0; j < controls; j++) {
                        state[variables + j] = origins[j];
                        values[parameters + j] = (targets[j] - origins[j]) / (interval.end - time);
                    }
                    return interval.end;
                }
            }
            System.arraycopy(targets, 0, state, variables, controls);
            return Double.POSITIVE_INFINITY;
        }
    }
}
