package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.List;

/**
 * Rewrites choices for vectors of two doubles, for which C2 has no masks. Each comes to ask whether a difference is below
 * zero, which a {@link VectorEmitter} can read from its bits. No value changes, whatever the infinities and NaNs.
 */
final class SignTest {
    private SignTest() {}

    /** Whether a lowered choice compares with less or greater, or else with a finite constant. */
    static boolean canReplace(Expr choice) {
        Expr comparison = choice.arg(0);
        return comparison.op() == Op.LESS
                || comparison.op() == Op.GREATER
                || (comparison.arg(1).op() == Op.CONSTANT
                        && Math.abs(comparison.arg(1).value()) < Double.MAX_VALUE);
    }

    /** The formulas, in which every choice can be replaced, with conditions of the form x < 0 and no x that is −0. */
    static List<Expr> replaced(List<Expr> formulas) {
        return Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            if (node.op() == Op.IF) {
                return choice(args.get(0), args.get(1), args.get(2));
            }
            return args.isEmpty() ? node : Expr.of(node.op(), args.toArray(Expr[]::new));
        });
    }

    private static Expr choice(Expr comparison, Expr then, Expr otherwise) {
        Expr a = comparison.arg(0);
        Expr b = comparison.arg(1);
        Expr least = Expr.constant(Double.MIN_VALUE);
        return switch (comparison.op()) {
            case LESS -> ifLess(a, b, then, otherwise);
            case GREATER -> ifLess(b, a, then, otherwise);
            case LESS_EQUAL -> ifLess(a, Expr.constant(Math.nextUp(b.value())), then, otherwise);
            case GREATER_EQUAL -> ifLess(Expr.constant(Math.nextDown(b.value())), a, then, otherwise);
            case EQUAL -> ifLess(Expr.of(Op.ABS, a.minus(b)), least, then, otherwise);
            default -> ifLess(Expr.of(Op.ABS, a.minus(b)), least, otherwise, then);
        };
    }

    /** Only −0 − 0 gives −0, and adding 0 to it gives 0. */
    private static Expr ifLess(Expr a, Expr b, Expr then, Expr otherwise) {
        Expr difference = Expr.of(Op.SUBTRACT, a, b);
        boolean plain = a.op() == Op.CONSTANT || (b.op() == Op.CONSTANT && !b.is(0));
        Expr tested = plain ? difference : Expr.of(Op.ADD, difference, Expr.ZERO);
        return Expr.of(Op.IF, Expr.of(Op.LESS, tested, Expr.ZERO), then, otherwise);
    }
}
