package episweep.numerics.integrate.run;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.events.Discontinuities;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** Judges the loss of a variable that decays out of the range of a double. Threads share it. */
public final class Underflow {
    /** A variable below this is set to zero, before it reaches the slow and coarse subnormal numbers. */
    public static final double LEAST = 1e-280;

    /** A variable that underflows beside an error scale below this takes the last trace of its kind with it. */
    public static final double LAST_TRACE = 1e-270;

    /** Surroundings that move by less than this share cannot turn a decay into a growth by 280 powers of ten. */
    private static final double AT_REST = 1e-4;

    private final Formulas errorScales;

    /** The variables that the rates of those with an error scale read. */
    private final int[] surroundings;

    private final boolean readsTime;

    Underflow(CompiledProblem system) {
        errorScales = new Formulas(
                system.problem.variables().stream().map(Variable::errorScale).toList(),
                system.symbols,
                system.parameters);
        Set<Expr> read = Set.copyOf(Expr.postOrder(IntStream.range(0, system.variables)
                .filter(system::hasErrorScale)
                .mapToObj(system.rateFormulas::get)
                .toList()));
        surroundings = IntStream.range(0, system.variables)
                .filter(i -> read.contains(system.symbols.get(i)))
                .toArray();
        readsTime = read.contains(Expr.TIME) || read.contains(Discontinuities.MIDPOINT);
    }

    /** Whether nothing is left that could refill a variable which has an error scale. */
    boolean isLastTrace(int variable, RunState run) {
        return Math.abs(errorScales.evaluate(run.time, run.state, run.parameters)[variable]) < LAST_TRACE;
    }

    /** Whether a trace that was lost at an earlier state would only have gone on decaying, given that no event came since. */
    boolean isHarmless(double[] stateAtLoss, RunState run) {
        return !readsTime
                && Arrays.stream(surroundings)
                        .allMatch(i -> Math.abs(run.state[i] - stateAtLoss[i])
                                <= AT_REST * Math.abs(stateAtLoss[i]) + run.absoluteTolerance);
    }
}
