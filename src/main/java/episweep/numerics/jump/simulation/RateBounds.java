package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.jump.Jump;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Formulas that bound each jump's rate over a window of time, for thinning. The parts of a rate that depend on time are
 * its <i>forcings</i>, and a run finds their ranges once for a window. Interval arithmetic, written out as formulas,
 * carries those ranges through the parts that depend on the counts.
 */
final class RateBounds {
    private static final Expr INFINITY = Expr.constant(Double.POSITIVE_INFINITY);

    /** For each jump, a bound on the size of its rate, whichever way it runs. */
    final List<Expr> ceilings = new ArrayList<>();

    /** For each jump, a bound from below on its forward rate. It is the rate itself where that does not depend on time. */
    final List<Expr> floors = new ArrayList<>();

    final List<Expr> forcings = new ArrayList<>();

    /** The symbols for the least and the greatest value of each forcing in turn. */
    final List<Expr> rangeSymbols = new ArrayList<>();

    private final Set<Expr> counted;
    private final Map<Expr, Range> ranges = new HashMap<>();

    private record Range(Expr low, Expr high) {
        boolean isPoint() {
            return low.equals(high);
        }
    }

    /** The rates stand in for those of the jumps. */
    RateBounds(List<Jump> jumps, List<Expr> rates, List<Expr> counts) {
        counted = Expr.containing(rates, Set.copyOf(counts)::contains);
        for (Expr node : Expr.postOrder(rates, this::isCarried)) {
            ranges.put(
                    node, isCarried(node) ? carried(node) : node.uses(Op.TIME) ? forcing(node) : new Range(node, node));
        }
        for (int j = 0; j < jumps.size(); j++) {
            Range rate = range(rates.get(j));
            Expr backward = rate.low.negated();
            Expr ceiling = rate.isPoint() ? rate.low.apply(Op.ABS) : greater(rate.high, backward);
            Expr floor = rate.low;
            for (Jump.Change change : jumps.get(j).changes()) {
                Expr count = counts.get(change.count());
                boolean stopsByItself = change.amount() == -1
                        && rates.get(j).substitute(Map.of(count, Expr.ZERO)).is(0);
                if (change.amount() < 0 && !stopsByItself) {
                    Expr lacking = count.apply(Op.LESS, Expr.constant(-change.amount()));
                    ceiling = Expr.choose(lacking, greater(Expr.ZERO, backward), ceiling);
                    floor = Expr.choose(lacking, Expr.ZERO, floor);
                }
            }
            ceilings.add(ceiling);
            floors.add(floor);
        }
    }

    /** Whether a forcing holds a count, as in exp(−t·I). Its range then lasts only until the next jump. */
    boolean forcingsReadCounts() {
        return forcings.stream().anyMatch(counted::contains);
    }

    private boolean isCarried(Expr node) {
        return node.uses(Op.TIME)
                && counted.contains(node)
                && switch (node.op()) {
                    case ADD, SUBTRACT, NEGATE, MULTIPLY, DIVIDE, MIN, MAX -> true;
                    case IF -> !node.arg(0).uses(Op.TIME);
                    default -> false;
                };
    }

    private Range forcing(Expr node) {
        Range range = new Range(Expr.symbol("$low" + forcings.size()), Expr.symbol("$high" + forcings.size()));
        forcings.add(node);
        rangeSymbols.addAll(List.of(range.low, range.high));
        return range;
    }

    private Range carried(Expr node) {
        List<Range> args = node.args().stream().map(this::range).toList();
        Range a = args.get(0);
        Range b = args.get(args.size() - 1);
        return switch (node.op()) {
            case SUBTRACT -> new Range(a.low.minus(b.high), a.high.minus(b.low));
            case NEGATE -> new Range(a.high.negated(), a.low.negated());
            case MULTIPLY -> corners(Op.MULTIPLY, a, b);
            case DIVIDE -> quotient(a, b);
            // The others rise with each argument.
            default ->
                new Range(
                        node.with(args.stream().map(Range::low).toList()),
                        node.with(args.stream().map(Range::high).toList()));
        };
    }

    private static Range quotient(Range a, Range b) {
        Range corners = corners(Op.DIVIDE, a, b);
        Expr pole = b.low.times(b.high).apply(Op.LESS, Expr.ZERO);
        return b.isPoint() ? corners : new Range(corners.low, Expr.choose(pole, INFINITY, corners.high));
    }

    private static Range corners(Op op, Range a, Range b) {
        List<Expr> corners = List.of(
                a.low.apply(op, b.low), a.low.apply(op, b.high), a.high.apply(op, b.low), a.high.apply(op, b.high));
        return new Range(
                corners.stream().distinct().reduce(RateBounds::lesser).orElseThrow(),
                corners.stream().distinct().reduce(RateBounds::greater).orElseThrow());
    }

    /** A choice is cheaper than min and max, which must look for NaN. This one and {@link #lesser} then give a. */
    private static Expr greater(Expr a, Expr b) {
        return Expr.choose(a.apply(Op.LESS, b), b, a);
    }

    private static Expr lesser(Expr a, Expr b) {
        return Expr.choose(b.apply(Op.LESS, a), b, a);
    }

    private Range range(Expr node) {
        return Objects.requireNonNull(ranges.get(node));
    }
}
