package episweep.epidemics.cycle;

import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.linear.Vectors;
import episweep.numerics.shooting.TimeWindow;
import java.util.List;

/**
 * A late model at one point, as the map from a state to a later one. Under forcing, every run starts at the same phase.
 *
 * @param parameters as they stand at the start of a run
 * @param start a state of the run, which gives the totals their values
 * @param forcing its period, or 0 if there is none
 * @param scale the size of the population
 * @param toleranceFactor multiplies the tolerances of the equations
 */
@SuppressWarnings("ArrayRecordComponent") // Flows are never compared.
record Flow(
        CycleEquations equations,
        double[] parameters,
        double[] start,
        double forcing,
        double phase,
        List<LinearTotal> totals,
        double scale,
        double toleranceFactor) {
    /** As a share of the population. What can regrow has its relative tolerance alone. */
    private static final double ABSOLUTE_TOLERANCE = 1e-14;

    /** As a share of the population. The steps' errors move a total by less. */
    private static final double SAME_TOTAL = 1e-6;

    private static final double ROUGH_HISTORY = 1e4;

    boolean isForced() {
        return forcing > 0;
    }

    /** The flow once the events of a run have changed its parameters as they have by this sample. */
    Flow after(Solution.Sample sample) {
        double[] changed = sample.readings().length == 0 ? parameters : sample.readings();
        return new Flow(equations, changed, start, forcing, phase, totals, scale, toleranceFactor);
    }

    /** The flow from another start, unless that has other totals. */
    Flow from(double[] other) {
        boolean same =
                totals.stream().allMatch(total -> Math.abs(total.of(other) - total.of(start)) < SAME_TOTAL * scale);
        return same ? new Flow(equations, parameters, other, forcing, phase, totals, scale, toleranceFactor) : this;
    }

    Flow withTolerance(double factor) {
        return new Flow(equations, parameters, start, forcing, phase, totals, scale, factor);
    }

    /** The variation of a history is rough, and to follow it as closely as the solution would take most of the time. */
    Flow forDerivatives() {
        return equations.delayed.length > 0 ? withTolerance(ROUGH_HISTORY * toleranceFactor) : this;
    }

    Solution run(Integrator integrator, double[] state, double span) {
        return run(integrator, List.of(state), span).get(0);
    }

    List<Solution> run(Integrator integrator, List<double[]> states, double span) {
        double[] all = TimeWindow.parameters(parameters, phase, span);
        all[parameters.length - 1] = ABSOLUTE_TOLERANCE * scale;
        return integrator.solve(
                states.stream().map(state -> new Start(all, state)).toList(), toleranceFactor);
    }

    double infection(double[] state) {
        return Vectors.norm(state, equations.infected);
    }
}
