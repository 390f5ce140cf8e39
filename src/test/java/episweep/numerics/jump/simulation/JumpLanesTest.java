package episweep.numerics.jump.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Kernel;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Start;
import episweep.numerics.jump.Jump;
import episweep.numerics.jump.Jump.Change;
import episweep.numerics.jump.JumpProblem;
import episweep.numerics.jump.JumpProblem.Probe;
import episweep.numerics.jump.JumpProblem.Recording;
import episweep.numerics.jump.JumpProblem.Tally;
import episweep.numerics.jump.SamplePath;
import episweep.numerics.jump.simulation.JumpSimulator.Launch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JumpLanesTest {
    private static final Expr A = Expr.symbol("A");
    private static final Expr B = Expr.symbol("B");
    private static final Expr K = Expr.symbol("k");

    /** It has forcing, a rate that turns negative, a guard, a pair, both kinds of event, and all that can be recorded. */
    private static JumpProblem problem() {
        Expr season = Expr.ONE.plus(Expr.TIME.apply(Op.COS).times(0.3));
        List<Jump> jumps = List.of(
                new Jump(
                        K.times(season).times(A).times(B).over(A.plus(B)),
                        List.of(new Change(0, -1), new Change(1, 1))),
                new Jump(Expr.constant(9), List.of(new Change(1, -2))),
                new Jump(Expr.constant(80).minus(A), List.of(new Change(0, 1))));
        Expr never = Problem.Event.NEVER;
        List<Problem.Event> events = List.of(
                new Problem.Event(Expr.ZERO, Expr.ONE, Expr.constant(2.5), List.of(A), List.of(A.times(1.7))),
                new Problem.Event(
                        B.apply(Op.GREATER, Expr.constant(60)), never, never, List.of(K), List.of(K.times(0.8))));
        Recording recording = new Recording(
                List.of(A.times(K)),
                List.of(new Probe(B, Expr.constant(3.3))),
                List.of(B, A.negated()),
                List.of(new Tally(B.over(K), List.of(Expr.ONE, A, Expr.constant(0.1)))),
                List.of(B.apply(Op.LESS, Expr.constant(15))),
                List.of(0.0, 1.0, 4.5, 8.0),
                Optional.empty());
        return new JumpProblem(List.of(A, B), List.of(K), jumps, events, recording, 8);
    }

    private static String text(SamplePath path) {
        Stream<double[]> moments = Stream.concat(path.samples().stream(), Stream.of(path.last()))
                .flatMap(moment -> Stream.of(moment.counts(), moment.readings(), moment.tallies()));
        return Stream.concat(
                                moments,
                                Stream.of(
                                        path.probes(),
                                        path.peaks(),
                                        path.peakTimes(),
                                        path.firstHeld(),
                                        path.heldSince()))
                        .map(Arrays::toString)
                        .toList()
                + " " + path.steps();
    }

    @Test
    void everyKernelGivesTheBitsOfTheScalarSteps() {
        List<Launch> launches = IntStream.range(0, 40)
                .mapToObj(run -> new Launch(new Start(new double[] {1 + run / 40.0}, new double[] {100, 20}), run))
                .toList();
        List<SamplePath> plain = new JumpSimulator(problem(), () -> Kernel.SCALAR).stepwise(launches);
        assertThat(plain).allMatch(path -> path.failure().isEmpty() && path.steps() > 50);
        CompiledJumps process = new CompiledJumps(problem());
        assertThat(LaneJump.suits(process, new CompiledRecording(process))).isTrue();
        for (Kernel kernel : List.of(Kernel.SCALAR, Kernel.vector())) {
            assertThat(new JumpSimulator(problem(), () -> kernel).exact(launches))
                    .map(JumpLanesTest::text)
                    .isEqualTo(plain.stream().map(JumpLanesTest::text).toList());
        }
    }
}
