package episweep.input.expression;

import java.util.List;

/** Logic on shares: on a threshold that a solution slides along, a condition holds for a share of the time. */
public final class Blending {
    private Blending() {}

    /** The node with these arguments. If it joins conditions, they are taken as independent shares. */
    public static Expr of(Expr node, List<Expr> shares) {
        Expr a = shares.get(0);
        Expr b = shares.get(shares.size() - 1);
        return switch (node.op()) {
            case NOT -> Expr.ONE.minus(a);
            case AND -> a.times(b);
            case OR -> a.plus(b).minus(a.times(b));
            default -> node.with(shares);
        };
    }
}
