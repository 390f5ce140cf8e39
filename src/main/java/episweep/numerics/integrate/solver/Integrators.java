package episweep.numerics.integrate.solver;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.delay.DelayIntegrator;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.integrate.lanes.LaneIntegrator;
import episweep.numerics.integrate.run.RunState;

/** Chooses the method that a problem needs. */
public final class Integrators {
    /** Vector code is slow until it is compiled, which fewer runs than this do not repay. */
    private static final long RUNS_FOR_VECTORS = 20_000;

    /** The runs of a large model repay it sooner: each counts once for every so many operations in its rates. */
    private static final int OPERATIONS_OF_A_RUN = 500;

    private Integrators() {}

    /** The integrator for a problem that is to be solved about {@code runs} times. */
    public static Integrator of(Problem problem, long runs) {
        return new TraceIntegrator(
                sliding(problem, runs), new Lazy<>(() -> sliding(LogarithmicScaling.of(problem), 1)));
    }

    private static Integrator sliding(Problem problem, long runs) {
        return SlidingIntegrator.isNeededBy(problem)
                ? new SlidingIntegrator(problem, runs)
                : plain(
                        integratesRoot(problem) ? SlidingIntegrator.tightened(problem) : problem,
                        runs,
                        RunState.STEP_BUDGET);
    }

    /** Whether an integrand has a root of a difference, such as sqrt(I − beds), whose slope is infinite where that is 0. */
    private static boolean integratesRoot(Problem problem) {
        return new Discontinuities(problem.symbols())
                .onlyInIntegrands(problem.observables().integrals(), problem.rates()).stream()
                        .anyMatch(node -> node.isRoot() && node.arg(0).uses(Op.SUBTRACT));
    }

    /** Every kernel gives the same bytes, so the property {@code episweep.kernel} changes only the speed. */
    public static Kernel kernel(long runs) {
        return switch (System.getProperty("episweep.kernel", "auto")) {
            case "scalar" -> Kernel.SCALAR;
            case "vector" -> Kernel.vector();
            default -> runs < RUNS_FOR_VECTORS ? Kernel.SCALAR : Kernel.vector();
        };
    }

    /** An integrator of the problem just as it is written. */
    static Integrator plain(Problem problem, long runs, int stepBudget) {
        int weight = 1 + Expr.postOrder(problem.rates()).size() / OPERATIONS_OF_A_RUN;
        return problem.delayedValues().isEmpty()
                ? new LaneIntegrator(problem, kernel(Math.min(runs, RUNS_FOR_VECTORS) * weight), stepBudget)
                : new DelayIntegrator(problem, stepBudget);
    }
}
