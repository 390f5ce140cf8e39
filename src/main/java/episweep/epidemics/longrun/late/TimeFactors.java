package episweep.epidemics.longrun.late;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * A product as three factors: one that depends on time alone, one of parameters, and the rest. As it is written,
 * β·S·I·t/(K + t) has no part with a limit, and a·S·cos(t) none that is 0 when a is.
 */
record TimeFactors(Expr ofTime, Expr ofParameters, Expr rest) {
    /**
     * Equal formulas, in which each product of time and compartments has its factors without compartments together.
     *
     * @param targets the parameters that events set
     */
    static List<Expr> gathered(List<Expr> written, Set<Expr> compartments, Set<Expr> targets) {
        List<Expr> formulas = withChoicesAsFactors(written, compartments, targets);
        Set<Expr> timed = Expr.containing(formulas, Expr.TIME::equals);
        Set<Expr> moving = Expr.containing(formulas, compartments::contains);
        BiFunction<Expr, List<Gathered>, Gathered> rule = (node, parts) -> {
            Expr whole = timed.contains(node)
                    ? node.with(parts.stream().map(Gathered::formula).toList())
                    : node;
            if (node.op() == Op.MULTIPLY || node.op() == Op.DIVIDE) {
                TimeFactors factors = parts.get(0).factors.apply(node.op(), parts.get(1).factors);
                return new Gathered(timed.contains(node) ? factors.product() : node, factors);
            } else if (node.op() == Op.NEGATE) {
                return new Gathered(whole, parts.get(0).factors.negated());
            } else if (moving.contains(node)) {
                return new Gathered(whole, new TimeFactors(Expr.ONE, Expr.ONE, whole));
            }
            return new Gathered(
                    whole,
                    timed.contains(node)
                            ? new TimeFactors(whole, Expr.ONE, Expr.ONE)
                            : new TimeFactors(Expr.ONE, whole, Expr.ONE));
        };
        return Expr.rewrite(formulas, rule).stream().map(Gathered::formula).toList();
    }

    /** if(c, a·S, b·S) becomes c·a·S + (not c)·b·S where c changes, so that the model keeps the terms of both sides. */
    private static List<Expr> withChoicesAsFactors(List<Expr> formulas, Set<Expr> compartments, Set<Expr> targets) {
        Set<Expr> changing = Expr.containing(formulas, node -> node.op() == Op.TIME || targets.contains(node));
        Set<Expr> moving = Expr.containing(formulas, compartments::contains);
        return Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            if (node.op() != Op.IF
                    || !moving.contains(node)
                    || moving.contains(node.arg(0))
                    || !changing.contains(node.arg(0))) {
                return node.with(args);
            }
            Expr fails = args.get(0).apply(Op.NOT);
            return fails.apply(Op.NOT).times(args.get(1)).plus(fails.times(args.get(2)));
        });
    }

    private record Gathered(Expr formula, TimeFactors factors) {}

    private TimeFactors apply(Op op, TimeFactors other) {
        return new TimeFactors(
                ofTime.apply(op, other.ofTime), ofParameters.apply(op, other.ofParameters), rest.apply(op, other.rest));
    }

    private TimeFactors negated() {
        return new TimeFactors(ofTime, ofParameters.negated(), rest);
    }

    private Expr product() {
        return ofParameters.times(ofTime).times(rest);
    }
}
