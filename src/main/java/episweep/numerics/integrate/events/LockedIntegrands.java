package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Integrands whose switches are held at their values throughout an interval. A step is then smooth even where it passes a
 * switch, and its polynomial gives the integral up to the switch at the method's full order. A switch that is also in a rate
 * stays as it is, because the steps close in on it anyway.
 *
 * @param switches the switches that are held, each in the parameter that {@code locks} has in its place
 */
public record LockedIntegrands(List<Expr> integrands, List<Expr> switches, List<Expr> locks) {
    /** Locks the switches of the state, and the kinks of min, max and abs once their sides differ by the margin. */
    public static LockedIntegrands of(
            List<Expr> integrands, List<Expr> rates, Discontinuities discontinuities, Expr margin) {
        Set<Expr> lockable = discontinuities.onlyInIntegrands(integrands, rates);
        Map<Expr, Expr> locks = new LinkedHashMap<>();
        UnaryOperator<Expr> lock = node -> locks.computeIfAbsent(node, unused -> Expr.symbol("$lock " + locks.size()));
        List<Expr> locked = Expr.rewrite(integrands, (Expr node, List<Expr> args) -> {
            if (lockable.contains(node) && Discontinuities.isSwitch(node)) {
                return lock.apply(node);
            } else if (!lockable.contains(node)
                    || !EnumSet.of(Op.MIN, Op.MAX, Op.ABS).contains(node.op())) {
                return node.with(args);
            }
            // Without the margin, rounding would switch a difference that is always 0 without end.
            Expr gap = node.op() == Op.ABS ? node.arg(0) : node.arg(0).minus(node.arg(1));
            Expr lead = node.op() == Op.MIN ? gap.negated() : gap;
            Expr second = node.op() == Op.ABS ? args.get(0).negated() : args.get(1);
            Expr unlessFirst =
                    Expr.choose(lock.apply(lead.negated().apply(Op.GREATER, margin)), second, node.with(args));
            return Expr.choose(lock.apply(lead.apply(Op.GREATER, margin)), args.get(0), unlessFirst);
        });
        List<Expr> safe = IntStream.range(0, locked.size())
                .mapToObj(k -> whereFinite(locked.get(k), integrands.get(k)))
                .toList();
        return new LockedIntegrands(safe, List.copyOf(locks.keySet()), List.copyOf(locks.values()));
    }

    /** A branch such as sqrt(I − beds) has no value beyond its switch. */
    private static Expr whereFinite(Expr locked, Expr written) {
        Expr finite = locked.apply(Op.ABS).apply(Op.LESS, Expr.constant(Double.POSITIVE_INFINITY));
        return locked.equals(written) ? written : Expr.choose(finite, locked, written);
    }
}
