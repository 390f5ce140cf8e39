package episweep.numerics.integrate.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Kernel;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.WrittenProblem;
import episweep.numerics.integrate.run.RunState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Rosenbrock's method in lanes, against closed forms. */
class StiffLanesTest {
    private static final String FAST_STAGE = """
            compartments: {S: 0.99, E: 0, I: 0.01, R: 0}
            parameters: {beta: 0.3}
            flows: [S -> E: beta*S*I, E -> I: 1e9*E, I -> R: 0.1*I]
            """;

    /** Prothero and Robinson's equation, whose solution is 2 + sin t however large the rate of attraction. */
    @Test
    void aStiffRunFollowsItsForcing() {
        WrittenProblem forced = WrittenProblem.of(
                "compartments: {y: 2, z: 1}\nequations: {y: -1e5*(y - 2 - sin(t)) + cos(t), z: y}", 10, 1e-8, 1e-12);
        Solution run =
                solve(forced.problem(), Kernel.SCALAR, List.of(forced.start())).get(0);
        assertThat(run.steps()).isLessThan(3000);
        assertThat(run.state()[0]).isCloseTo(2 + Math.sin(10), within(1e-7));
        assertThat(run.state()[1]).isCloseTo(22 - Math.cos(10), within(1e-6));
    }

    /** With so fast a latent stage the model is SIR, whose peak is 1 − (1 + ln(R0·S₀))/R0. */
    @Test
    void aFastStageIsSeenEarlyAndLeavesThePeakAndTheIntegralOfSir() {
        List<Start> starts = starts();
        List<Solution> runs = solve(observedFastStage(), Kernel.SCALAR, starts);
        for (int k = 0; k < starts.size(); k++) {
            double r0 = starts.get(k).parameters()[0] / 0.1;
            Solution run = runs.get(k);
            assertThat(run.steps()).isLessThan(400);
            assertThat(run.peaks().get(0).height())
                    .isCloseTo(1 - (1 + Math.log(r0 * 0.99)) / r0, withinPercentage(1e-3));
            assertThat(0.1 * run.integrals()[0]).isCloseTo(run.state()[3], withinPercentage(1e-8));
        }
    }

    @Test
    void vectorsGiveTheBitsOfScalarCode() {
        assertThat(solve(observedFastStage(), Kernel.vector(), starts()))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> a.equals(b), Double.class)
                .isEqualTo(solve(observedFastStage(), Kernel.SCALAR, starts()));
    }

    private static Problem observedFastStage() {
        Problem problem = WrittenProblem.of(FAST_STAGE, 100, 1e-6, 1e-9).problem();
        List<Expr> infected = List.of(Expr.symbol("I"));
        return problem.observing(
                new Observables(problem.symbols(), List.of(), infected, infected, List.of(), List.of(), 0));
    }

    private static List<Start> starts() {
        return IntStream.range(0, 9)
                .mapToObj(k -> new Start(new double[] {0.2 + 0.05 * k}, new double[] {0.99, 0, 0.01, 0}))
                .toList();
    }

    private static List<Solution> solve(Problem problem, Kernel kernel, List<Start> starts) {
        return new LaneIntegrator(problem, kernel, RunState.STEP_BUDGET).solve(starts);
    }
}
