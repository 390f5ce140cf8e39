package episweep.input.expression;

/** Builds one node, dropping zeros and ones. It never reorders arithmetic, so rounding stays as written. */
final class Simplifier {
    private Simplifier() {}

    static Expr node(Op op, Expr... args) {
        if (args.length == 0) {
            return Expr.of(op);
        }
        Expr a = args[0];
        Expr b = args[Math.min(1, args.length - 1)];
        Expr c = args[args.length - 1];
        if (a.op() == Op.CONSTANT && b.op() == Op.CONSTANT && c.op() == Op.CONSTANT) {
            // Only whole results are folded: 1/3 stays a fraction for those who print it.
            double value = op.apply(a.value(), b.value(), c.value());
            if (Double.isFinite(value) && (value == Math.rint(value) || op == Op.NEGATE)) {
                return Expr.constant(value);
            }
        }
        return switch (op) {
            case ADD -> add(a, b);
            case SUBTRACT -> subtract(a, b);
            case MULTIPLY -> multiply(a, b);
            case DIVIDE -> (a.is(0) && !b.is(0)) || b.is(1) ? a : Expr.of(op, a, b);
            case POWER -> b.is(1) ? a : b.is(0) ? Expr.ONE : Expr.of(op, a, b);
            case NEGATE -> a.op() == Op.NEGATE ? a.arg(0) : Expr.of(op, a);
            case DELAY -> a.op() == Op.CONSTANT || b.is(0) ? a : Expr.of(op, a, b);
            case IF -> a.op() == Op.CONSTANT ? (a.is(0) ? c : b) : b.equals(c) ? b : Expr.of(op, a, b, c);
            default -> Expr.of(op, args);
        };
    }

    private static Expr add(Expr a, Expr b) {
        if (a.is(0) || b.is(0)) {
            return a.is(0) ? b : a;
        }
        return b.op() == Op.NEGATE ? Expr.of(Op.SUBTRACT, a, b.arg(0)) : Expr.of(Op.ADD, a, b);
    }

    private static Expr subtract(Expr a, Expr b) {
        if (a.is(0) || b.is(0)) {
            return b.is(0) ? a : b.negated();
        }
        return b.op() == Op.NEGATE ? Expr.of(Op.ADD, a, b.arg(0)) : Expr.of(Op.SUBTRACT, a, b);
    }

    private static Expr multiply(Expr a, Expr b) {
        if (a.is(0) || b.is(0)) {
            return Expr.ZERO;
        }
        if (a.is(1) || b.is(1)) {
            return a.is(1) ? b : a;
        }
        if (a.is(-1) || b.is(-1)) {
            return (a.is(-1) ? b : a).negated();
        }
        return Expr.of(Op.MULTIPLY, a, b);
    }
}
