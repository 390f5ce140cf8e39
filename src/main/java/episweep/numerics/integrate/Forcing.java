package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How formulas depend on time alone: where they jump, and where a pulse may hide between two steps. A run is cut at
 * those moments into legs, and within a leg every jump is frozen at its value in the leg's middle.
 */
final class Forcing {
    /** The parameter that holds a time inside the present leg. */
    static final Expr LEG = Expr.symbol("$leg");

    private final Set<Expr> state;

    Forcing(List<Expr> variables) {
        state = Set.copyOf(variables);
    }

    /** Writes mod with floor, so that floor and the comparisons are all that jumps. */
    static List<Expr> withoutMod(List<Expr> formulas) {
        return Expr.rewrite(
                formulas,
                (Expr node, List<Expr> args) -> node.op() == Op.MOD
                        ? args.get(0)
                                .minus(args.get(1)
                                        .times(args.get(0).over(args.get(1)).apply(Op.FLOOR)))
                        : node.with(args));
    }

    static boolean jumps(Expr node) {
        return node.op().isComparison() || node.op() == Op.FLOOR;
    }

    Set<Expr> dependingOnState(List<Expr> formulas) {
        return Expr.containing(formulas, state::contains);
    }

    /** The jumps in these formulas that depend on the variables. */
    List<Expr> stateSwitches(List<Expr> formulas) {
        Set<Expr> moving = dependingOnState(formulas);
        return Expr.postOrder(formulas).stream()
                .filter(node -> jumps(node) && moving.contains(node))
                .toList();
    }

    /** The formulas as they are within one leg. */
    List<Expr> frozen(List<Expr> formulas) {
        Set<Expr> timed = timeOnly(formulas);
        return Expr.rewrite(
                formulas,
                (Expr node, List<Expr> args) -> jumps(node) && timed.contains(node)
                        ? node.substitute(Map.of(Expr.TIME, LEG))
                        : node.with(args));
    }

    /**
     * Piecewise constant formulas of time, each change of which ends a leg. Besides the jumps they mark the kinks, and
     * the zeros at which a bell such as exp(−(t − 200)²) has its top: a step that ends there cannot miss the bell.
     */
    List<Expr> switches(List<Expr> formulas) {
        Set<Expr> timed = timeOnly(formulas);
        Set<Expr> found = new LinkedHashSet<>();
        for (Expr node : Expr.postOrder(formulas)) {
            if (!timed.contains(node) || node.args().isEmpty()) {
                continue;
            }
            List<Expr> signs = new ArrayList<>();
            switch (node.op()) {
                case MIN, MAX -> found.add(node.arg(0).apply(Op.LESS, node.arg(1)));
                case ABS, POWER, TANH, ATAN -> signs.add(node.arg(0));
                case EXP -> {
                    signs.add(node.arg(0));
                    Expr.postOrder(node.args()).stream()
                            .filter(inner -> inner.op() == Op.MULTIPLY && timed.containsAll(inner.args()))
                            .forEach(product -> signs.addAll(product.args()));
                }
                default -> {
                    if (jumps(node)) {
                        found.add(node);
                    }
                }
            }
            if (node.op() == Op.EXP || (node.op() == Op.POWER && !node.arg(1).is(2))) {
                // A high power of a wave is a train of pulses, each at a crest.
                Expr.postOrder(node.args()).stream()
                        .filter(inner -> inner.op() == Op.SIN || inner.op() == Op.COS)
                        .filter(timed::contains)
                        .map(wave -> wave.arg(0).apply(wave.op() == Op.SIN ? Op.COS : Op.SIN))
                        .forEach(slope -> found.add(slope.apply(Op.LESS, Expr.ZERO)));
            }
            signs.stream().filter(timed::contains).forEach(sign -> found.add(sign.apply(Op.LESS, Expr.ZERO)));
        }
        return List.copyOf(found);
    }

    /** The fastest angular frequency among the sines and cosines of time. */
    Expr pace(List<Expr> frozenFormulas) {
        Set<Expr> timed = timeOnly(frozenFormulas);
        return Expr.postOrder(frozenFormulas).stream()
                .filter(node -> (node.op() == Op.SIN || node.op() == Op.COS) && timed.contains(node))
                .map(wave -> wave.arg(0).derivative(Expr.TIME).apply(Op.ABS))
                .reduce(Expr.ZERO, (a, b) -> a.apply(Op.MAX, b));
    }

    private Set<Expr> timeOnly(List<Expr> formulas) {
        Set<Expr> timed = Expr.containing(formulas, Expr.TIME::equals);
        timed.removeAll(dependingOnState(formulas));
        return timed;
    }
}
