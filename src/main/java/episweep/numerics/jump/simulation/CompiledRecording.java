package episweep.numerics.jump.simulation;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.jump.JumpProblem.Probe;
import episweep.numerics.jump.JumpProblem.Recording;
import episweep.numerics.jump.JumpProblem.Tally;
import java.util.List;
import java.util.stream.IntStream;

/** What is recorded of a process, as compiled formulas. Threads may share it. */
final class CompiledRecording {
    final int peaks;
    final int conditions;
    final int tallies;
    final double[] sampleTimes;

    /** The peaks, the conditions and the integrands, which are looked at after every jump. */
    final List<Expr> followedFormulas;

    final Formulas followed;

    /** Which of those depend on time, and so change between jumps too. */
    final boolean[] timed;

    final boolean anyTimed;
    final boolean integrates;
    final boolean integratesTimed;

    /** Between the changes of these switches, what is followed is smooth, and each peak's formula is monotone. */
    final List<Expr> cuts;

    final Formulas readings;
    final Formulas probes;
    final Formulas probeTimes;

    /** Whether what is followed or weighed uses the gauge. */
    final boolean followsGauge;

    /** The distinct weights of the tallies. */
    final List<Expr> weightFormulas;

    final Formulas weights;

    /** For each jump and tally, the place of its weight among those, or −1 for a weight of 0. */
    final int[][] weightPlaces;

    /** Whether each jump has any weight. */
    final boolean[] weighted;

    CompiledRecording(CompiledJumps process) {
        Recording asked = process.problem.recording();
        peaks = asked.peaks().size();
        conditions = asked.conditions().size();
        tallies = asked.tallies().size();
        sampleTimes =
                asked.sampleTimes().stream().mapToDouble(Double::doubleValue).toArray();
        readings = process.compiled(asked.readings());
        probes = process.compiled(asked.probes().stream().map(Probe::formula).toList());
        probeTimes = process.compiled(asked.probes().stream().map(Probe::time).toList());

        List<Expr> integrands = asked.tallies().stream().map(Tally::integrand).toList();
        followedFormulas = CompiledJumps.joined(asked.peaks(), asked.conditions(), integrands);
        followed = process.compiled(followedFormulas);
        timed = new boolean[followedFormulas.size()];
        IntStream.range(0, timed.length)
                .forEach(k -> timed[k] = followedFormulas.get(k).uses(Op.TIME));
        anyTimed = followedFormulas.stream().anyMatch(formula -> formula.uses(Op.TIME));
        integrates = integrands.stream().anyMatch(integrand -> !integrand.is(0));
        integratesTimed = integrands.stream().anyMatch(integrand -> integrand.uses(Op.TIME));
        List<Expr> falling = Derivatives.of(asked.peaks(), Expr.TIME).stream()
                .map(slope -> slope.apply(Op.LESS, Expr.ZERO))
                .toList();
        cuts = new Discontinuities(List.of())
                .timeSwitches(Discontinuities.withoutMod(CompiledJumps.joined(followedFormulas, falling, List.of())));

        weightFormulas = asked.tallies().stream()
                .flatMap(tally -> tally.weights().stream())
                .filter(weight -> !weight.is(0))
                .distinct()
                .toList();
        weights = process.compiled(weightFormulas);
        List<Expr> nodes = Expr.postOrder(CompiledJumps.joined(followedFormulas, weightFormulas, List.of()));
        followsGauge =
                asked.gauge().filter(gauge -> nodes.contains(gauge.symbol())).isPresent();
        weightPlaces = new int[process.jumps][tallies];
        weighted = new boolean[process.jumps];
        for (int j = 0; j < process.jumps; j++) {
            for (int k = 0; k < tallies; k++) {
                weightPlaces[j][k] =
                        weightFormulas.indexOf(asked.tallies().get(k).weights().get(j));
                weighted[j] |= weightPlaces[j][k] >= 0;
            }
        }
    }

    /** Where the integrands begin among the followed formulas. */
    int firstIntegrand() {
        return peaks + conditions;
    }
}
