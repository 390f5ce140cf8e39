package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.List;

/** Rewrites formulas in the few operations that the code generators know. */
final class Lowering {
    private static final int LARGEST_UNROLLED_POWER = 8;

    private Lowering() {}

    /** Every condition becomes a choice on one comparison. No value changes. */
    static List<Expr> forScalars(List<Expr> formulas) {
        return Expr.rewrite(formulas, Lowering::plain);
    }

    /** Also writes out the functions whose vector forms differ between interpreted and compiled code. */
    static List<Expr> forLanes(List<Expr> formulas) {
        return forScalars(Expr.rewrite(formulas, (Expr node, List<Expr> args) -> switch (node.op()) {
            case EXP -> Elementary.exp(args.get(0));
            case SIN -> Elementary.sin(args.get(0));
            case COS -> Elementary.cos(args.get(0));
            case POWER -> power(args.get(0), args.get(1));
            default -> rebuilt(node, args);
        }));
    }

    private static Expr plain(Expr node, List<Expr> args) {
        if (args.isEmpty()) {
            return node;
        }
        Expr a = args.get(0);
        Expr b = args.get(Math.min(1, args.size() - 1));
        if (node.op().isComparison()) {
            return Expr.of(Op.IF, rebuilt(node, args), Expr.ONE, Expr.ZERO);
        }
        return switch (node.op()) {
            case DELAY -> a;
            case IF -> choice(a, b, args.get(2));
            case AND -> choice(a, choice(b, Expr.ONE, Expr.ZERO), Expr.ZERO);
            case OR -> choice(a, Expr.ONE, choice(b, Expr.ONE, Expr.ZERO));
            case NOT -> choice(a, Expr.ZERO, Expr.ONE);
            case MOD -> a.minus(Expr.of(Op.MULTIPLY, b, Expr.of(Op.FLOOR, Expr.of(Op.DIVIDE, a, b))));
            case POWER -> b.is(2) ? Expr.of(Op.MULTIPLY, a, a) : rebuilt(node, args);
            default -> rebuilt(node, args);
        };
    }

    private static Expr choice(Expr condition, Expr then, Expr otherwise) {
        Expr comparison = isTruthValue(condition) ? condition.arg(0) : Expr.of(Op.NOT_EQUAL, condition, Expr.ZERO);
        return Expr.of(Op.IF, comparison, then, otherwise);
    }

    private static boolean isTruthValue(Expr formula) {
        return formula.op() == Op.IF && formula.arg(1).is(1) && formula.arg(2).is(0);
    }

    private static Expr power(Expr base, Expr exponent) {
        for (int n = 2; n <= LARGEST_UNROLLED_POWER; n++) {
            if (exponent.is(n)) {
                Expr half = n < 4 ? base : power(base, Expr.constant(n >> 1));
                return n % 2 == 0 ? half.times(half) : half.times(half).times(base);
            }
        }
        return exponent.is(0.5) ? Expr.of(Op.SQRT, base) : Expr.of(Op.POWER, base, exponent);
    }

    private static Expr rebuilt(Expr node, List<Expr> args) {
        return args.equals(node.args()) ? node : Expr.of(node.op(), args.toArray(Expr[]::new));
    }
}
