package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Regrowth;
import episweep.input.expression.Expr;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.solver.Integrators;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Integrates a model's constant rates over any span of time, to see where they lead. Threads may share it. */
public final class LongRun {
    /** How many states of a span are given. */
    public static final int SAMPLES = 64;

    /** The verdicts drawn from a long run rest on orders of magnitude. */
    private static final double RELATIVE_TOLERANCE = 1e-6;

    /** As a share of the population. */
    private static final double ABSOLUTE_TOLERANCE = 1e-14;

    private final Integrator integrator;

    private final int parameterCount;

    /** Time is measured in spans, so that one compiled problem serves for all. */
    LongRun(Epidemic epidemic, List<Expr> rates, List<Expr> parameters) {

        Expr span = Expr.symbol("$span");
        Expr tolerance = Expr.symbol("$tolerance");
        List<Expr> state = epidemic.model.state();
        List<Expr> regrowthSums = Regrowth.completed(epidemic.model, Optional.of(epidemic), epidemic.regrowthSums());
        List<Problem.Variable> variables = IntStream.range(0, epidemic.size)
                .mapToObj(i -> new Problem.Variable(
                        state.get(i), span.times(rates.get(i)), epidemic.isSigned(i), regrowthSums.get(i)))
                .toList();
        List<Double> times = IntStream.rangeClosed(1, SAMPLES)
                .mapToObj(k -> (double) k / SAMPLES)
                .toList();
        Problem problem = new Problem(
                variables,
                Stream.concat(parameters.stream(), Stream.of(span, tolerance)).toList(),
                List.of(),
                new Observables(state, times),
                1,
                RELATIVE_TOLERANCE,
                tolerance);
        integrator = Integrators.of(problem, 1);
        parameterCount = parameters.size();
    }

    /** The states at even times up to the end of the span; fewer than {@link #SAMPLES} if the run fails. */
    public List<double[]> states(double[] parameters, double[] start, double span, double population) {
        double[] all = Arrays.copyOf(parameters, parameterCount + 2);
        all[parameterCount] = span;
        all[parameterCount + 1] = ABSOLUTE_TOLERANCE * population;
        return integrator.solve(List.of(new Start(all, start))).get(0).samples().stream()
                .map(Solution.Sample::state)
                .toList();
    }
}
