package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.integrate.Problem.Variable;
import java.util.List;
import java.util.Set;

/**
 * Rates that jump with the state, as in if(I > 50, lockdown, free). Where both sides push towards the threshold the
 * solution slides along it, and a stepper would cross back and forth without end. Blending the two sides over a thin
 * layer makes that a stiff problem, whose solution tends to Filippov's as the layer thins.
 */
public final class Sliding {
    /** The layer's width, as a share of what is compared. */
    private static final double WIDTH = 1e-6;

    private Sliding() {}

    /** Whether a rate jumps where the state passes a threshold. */
    public static boolean isPossible(Problem problem) {
        List<Expr> rates = problem.variables().stream().map(Variable::rate).toList();
        return !new Forcing(problem.symbols()).stateSwitches(rates).isEmpty();
    }

    /** The problem with a tighter tolerance: a step across a jump has far more error than its estimate shows. */
    public static Problem sharp(Problem problem) {
        double tolerance = problem.relativeTolerance();
        return with(
                problem,
                problem.variables(),
                problem.integrals(),
                Math.min(tolerance, Math.max(tolerance / 100, 1e-12)));
    }

    /** The problem with each jump spread over a layer, and a tolerance that resolves the layer. */
    public static Problem blended(Problem problem) {
        List<Variable> variables = problem.variables().stream()
                .map(x -> new Variable(x.symbol(), blend(x.rate(), problem), x.signed(), x.company()))
                .toList();
        List<Expr> integrals = problem.integrals().stream()
                .map(formula -> blend(formula, problem))
                .toList();
        return with(problem, variables, integrals, Math.min(problem.relativeTolerance(), 1e-3 * WIDTH));
    }

    /** A condition becomes the share of the time for which it holds. */
    private static Expr blend(Expr formula, Problem problem) {
        List<Expr> roots = List.of(formula);
        Set<Expr> moving = new Forcing(problem.symbols()).dependingOnState(roots);
        Expr least = problem.absoluteTolerance().times(1e3);
        return Expr.rewrite(roots, (Expr node, List<Expr> args) -> {
                    if (!moving.contains(node) || args.isEmpty()) {
                        return node;
                    }
                    Expr a = args.get(0);
                    Expr b = args.get(args.size() - 1);
                    boolean shares = node.args().stream().allMatch(Sliding::isCondition);
                    return switch (node.op()) {
                        case GREATER, GREATER_EQUAL, LESS, LESS_EQUAL ->
                            moving.contains(node.arg(0))
                                    ? share(node.op(), a, b, false, least)
                                    : share(node.op(), b, a, true, least);
                        case NOT -> shares ? Expr.ONE.minus(a) : node.with(args);
                        case AND -> shares ? a.times(b) : node.with(args);
                        case OR -> shares ? a.plus(b).minus(a.times(b)) : node.with(args);
                        case IF ->
                            moving.contains(node.arg(0)) && isCondition(node.arg(0))
                                    ? part(a, args.get(1)).plus(part(Expr.ONE.minus(a), b))
                                    : node.with(args);
                        default -> node.with(args);
                    };
                })
                .get(0);
    }

    private static boolean isCondition(Expr node) {
        return node.op().isComparison() || node.op() == Op.AND || node.op() == Op.OR || node.op() == Op.NOT;
    }

    /** At the threshold itself the comparison is as written, so a flow under if(S > 0, …) has stopped when S is 0. */
    private static Expr share(Op op, Expr value, Expr threshold, boolean mirrored, Expr least) {
        boolean upwards = (op == Op.GREATER || op == Op.GREATER_EQUAL) != mirrored;
        boolean strict = op == Op.GREATER || op == Op.LESS;
        Expr width = Expr.choose(threshold, threshold.apply(Op.ABS).times(WIDTH), least);
        Expr depth = value.minus(threshold).over(width).plus(upwards == strict ? Expr.ZERO : Expr.ONE);
        Expr above = depth.apply(Op.MAX, Expr.ZERO).apply(Op.MIN, Expr.ONE);
        return upwards ? above : Expr.ONE.minus(above);
    }

    /** A branch that has no share may be undefined. */
    private static Expr part(Expr share, Expr branch) {
        return Expr.choose(share, share.times(branch), Expr.ZERO);
    }

    private static Problem with(Problem problem, List<Variable> variables, List<Expr> integrals, double tolerance) {
        return new Problem(
                variables,
                problem.parameters(),
                problem.events(),
                problem.peaks(),
                integrals,
                problem.end(),
                tolerance,
                problem.absoluteTolerance(),
                problem.sampleTimes());
    }
}
