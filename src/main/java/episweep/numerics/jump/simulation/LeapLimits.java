package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.jump.Jump;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** What a leap must not change by much, compiled. Threads may share it. */
final class LeapLimits {
    /** Whether a rate depends on each count, or a jump takes from it. The others only accumulate. */
    final boolean[] live;

    /**
     * From the values and the rate at which each jump leaps, pairs of a <i>gap</i> and the speed at which the jumps could
     * close it. A gap is a difference within a rate, such as N − I, or the distance to a threshold in a rate or an event.
     */
    final Formulas gaps;

    LeapLimits(CompiledJumps process) {
        List<Expr> counts = process.problem.counts();
        List<Jump> jumps = process.problem.jumps();
        List<Expr> formulas = CompiledJumps.joined(process.smoothRates, process.conditions(), List.of());
        Set<Expr> counted = Expr.containing(formulas, Set.copyOf(counts)::contains);
        live = new boolean[counts.size()];
        IntStream.range(0, live.length).forEach(i -> live[i] = counted.contains(counts.get(i)));
        jumps.forEach(jump -> jump.changes().forEach(change -> live[change.count()] |= change.amount() < 0));

        List<Expr> speeds = IntStream.range(0, jumps.size())
                .mapToObj(j -> Expr.symbol("$speed" + j))
                .toList();
        List<Expr> pairs = new ArrayList<>();
        Expr.postOrder(formulas).stream()
                .filter(node -> counted.contains(node) && (node.op().isComparison() || node.op() == Op.SUBTRACT))
                .map(node -> node.arg(0).minus(node.arg(1)))
                .distinct()
                .forEach(gap -> pairs.addAll(List.of(gap, closingSpeed(gap, counts, jumps, speeds))));
        gaps = new Formulas(pairs, process.symbols, speeds);
    }

    private static Expr closingSpeed(Expr gap, List<Expr> counts, List<Jump> jumps, List<Expr> speeds) {
        Set<String> used = gap.symbols();
        Map<Expr, Expr> slopes = new HashMap<>();
        Expr speed = Expr.ZERO;
        for (int j = 0; j < jumps.size(); j++) {
            Expr shift = Expr.ZERO;
            for (Jump.Change change : jumps.get(j).changes()) {
                Expr count = counts.get(change.count());
                if (used.contains(count.name())) {
                    shift = shift.plus(
                            slopes.computeIfAbsent(count, gap::derivative).times(change.amount()));
                }
            }
            speed = speed.plus(speeds.get(j).times(shift.apply(Op.ABS)));
        }
        return speed;
    }
}
