package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Rewrites forces of infection such as 1 − exp(−β·I), 1 − (1 − p)^I and log(1 + β·I/k). As written they round to 0
 * for a trace of infection, which then could neither invade nor come back from a trough.
 */
public final class Cancellation {
    private static final List<Op> REWRITTEN = List.of(Op.EXP, Op.POWER, Op.LOG, Op.LOG10, Op.LOGBASE);

    private Cancellation() {}

    /** Equal formulas that keep their digits where the variables in them are small. */
    public static List<Expr> avoided(List<Expr> formulas, List<Expr> variables) {
        if (formulas.stream().noneMatch(formula -> REWRITTEN.stream().anyMatch(formula::uses))) {
            return formulas;
        }
        Set<Expr> moving = Expr.containing(formulas, Set.copyOf(variables)::contains);
        return Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            Expr plain = node.with(args);
            if (!moving.contains(node)) {
                return plain;
            } else if (node.op() == Op.LOG) {
                return excess(args.get(0)).map(Cancellation::log1p).orElse(plain);
            } else if (node.op() == Op.LOG10 || node.op() == Op.LOGBASE) {
                // Only a trace is rewritten, so that a whole logarithm stays exact.
                Expr logOfBase = (node.op() == Op.LOG10 ? Expr.constant(10) : args.get(1)).apply(Op.LOG);
                return excess(args.get(0))
                        .map(x -> log1p(x).over(logOfBase))
                        .map(near -> Expr.choose(near.apply(Op.ABS).apply(Op.LESS, Expr.constant(0.5)), near, plain))
                        .orElse(plain);
            } else if (node.op() != Op.SUBTRACT
                    || !(args.get(0).is(1) || args.get(1).is(1))) {
                return plain;
            }
            int other = args.get(0).is(1) ? 1 : 0;
            Expr power = args.get(other);
            Optional<Expr> lessOne = Optional.empty();
            if (power.op() == Op.EXP) {
                lessOne = Optional.of(expm1(power.arg(0)));
            } else if (power.op() == Op.POWER && node.arg(other).op() == Op.POWER) {
                lessOne = powerLessOne(power, moving.contains(node.arg(other).arg(0)));
            }
            return lessOne.map(value -> other == 1 ? value.negated() : value).orElse(plain);
        });
    }

    private static Optional<Expr> powerLessOne(Expr power, boolean baseMoves) {
        Expr base = power.arg(0);
        Expr exponent = power.arg(1);
        if (!baseMoves) {
            return Optional.of(Expr.choose(
                    base.apply(Op.GREATER, Expr.ZERO),
                    expm1(exponent.times(base.apply(Op.LOG))),
                    power.minus(Expr.ONE)));
        }
        // A whole power allows a negative base, which has no logarithm.
        boolean whole = exponent.op() == Op.CONSTANT && exponent.value() == Math.rint(exponent.value());
        return excess(base).filter(x -> !whole).map(x -> expm1(exponent.times(log1p(x))));
    }

    /** The x of 1 + x. */
    private static Optional<Expr> excess(Expr sum) {
        return sum.op() == Op.ADD && (sum.arg(0).is(1) || sum.arg(1).is(1))
                ? Optional.of(sum.arg(sum.arg(0).is(1) ? 1 : 0))
                : Optional.empty();
    }

    private static Expr expm1(Expr x) {
        return x.times(0.5).apply(Op.TANH).times(x.apply(Op.EXP).plus(Expr.ONE));
    }

    /** The second term puts back what rounding took from the sum. */
    private static Expr log1p(Expr x) {
        Expr sum = Expr.of(Op.ADD, Expr.ONE, x);
        Expr lost = Expr.of(Op.SUBTRACT, x, Expr.of(Op.SUBTRACT, sum, Expr.ONE));
        return sum.apply(Op.LOG).plus(lost.over(sum));
    }
}
