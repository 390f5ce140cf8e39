package episweep.numerics.integrate.solver;

import episweep.input.expression.Blending;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Event;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Solves equations whose rates jump with the state, as if(I > 50, lockdown, free) does. Where both sides push towards
 * the threshold the solution slides along it, and a stepper crosses back and forth without end. Such a run is made again
 * with the two sides blended over a thin layer: a stiff problem, whose solution tends to Filippov's as the layer thins.
 */
final class SlidingIntegrator implements Integrator {
    private static final int STEPS_BEFORE_BLENDING = 50_000;

    /** A step across a jump has far more error than its estimate shows, so the tolerance is this much tighter. */
    private static final double JUMP_FACTOR = 0.01;

    /** It is not tightened beyond this, where rounding would stall the steps at a jump. */
    private static final double TIGHTEST_AT_JUMP = 1e-12;

    /** The layer's width, as a share of the threshold. */
    private static final double WIDTH = 1e-6;

    /** A layer thinner than this share of that would be crossed in less time than a double can tell. */
    private static final double MOST_THINNING = 0.01;

    /** How many tolerances the layer spans, so that the steps resolve it. */
    private static final double TOLERANCES_IN_LAYER = 1e3;

    /** A peak within the layer is a tie with the value just outside it, two widths from the threshold. */
    private static final double LAYER_RESOLUTION = 4 * WIDTH;

    private final Integrator crossing;
    private final Lazy<Integrator> blended;

    SlidingIntegrator(Problem problem, long runs) {
        crossing = Integrators.plain(tightened(problem), runs, STEPS_BEFORE_BLENDING);
        blended = new Lazy<>(() -> Integrators.plain(blended(problem), 1, RunState.STEP_BUDGET));
    }

    static boolean isNeededBy(Problem problem) {
        return !new Discontinuities(problem.symbols())
                .stateSwitches(problem.rates())
                .isEmpty();
    }

    /** The problem at the tolerance that makes up for a method's poor estimate of its error where a formula is not smooth. */
    static Problem tightened(Problem problem) {
        double tolerance = problem.relativeTolerance();
        return problem.withTolerance(Math.min(tolerance, Math.max(JUMP_FACTOR * tolerance, TIGHTEST_AT_JUMP)));
    }

    @Override
    public List<Solution> solve(List<Start> starts, double toleranceFactor) {
        List<Solution> solutions = new ArrayList<>(crossing.solve(starts, toleranceFactor));
        for (int k = 0; k < starts.size(); k++) {
            if (solutions.get(k).failure().filter(Failure::isStuck).isPresent()) {
                solutions.set(
                        k,
                        blended.get()
                                .solve(List.of(starts.get(k)), toleranceFactor)
                                .get(0));
            }
        }
        return solutions;
    }

    private static Problem blended(Problem problem) {
        List<Variable> variables = problem.variables().stream()
                .map(x -> x.withRate(blend(x.rate(), problem)))
                .toList();
        List<Expr> integrals = problem.observables().integrals().stream()
                .map(formula -> blend(formula, problem))
                .toList();
        // Events that do nothing mark where a run enters a layer, which is when a peak that slides along it is first
        // reached.
        List<Event> events = new ArrayList<>(problem.events());
        for (Expr node : new Discontinuities(problem.symbols()).stateSwitches(problem.rates())) {
            if (node.op().isComparison() && !node.arg(0).is(0) && !node.arg(1).is(0)) {
                Expr gap = node.arg(0).minus(node.arg(1));
                Expr margin = node.arg(1).apply(Op.ABS).times(2 * WIDTH);
                Expr near = gap.apply(Op.LESS, margin).apply(Op.AND, gap.apply(Op.GREATER, margin.negated()));
                events.add(new Event(near, Event.NEVER, Event.NEVER, List.of(), List.of()));
            }
        }
        return problem.with(variables, problem.parameters(), events)
                .observing(problem.observables().withIntegrals(integrals).withPeakResolution(LAYER_RESOLUTION))
                .withTolerance(Math.min(problem.relativeTolerance(), WIDTH / TOLERANCES_IN_LAYER));
    }

    /** A condition becomes the share of the time for which it holds. */
    private static Expr blend(Expr formula, Problem problem) {
        Set<Expr> changing = new Discontinuities(problem.symbols()).dependingOnState(List.of(formula));
        Expr widthAtZero = problem.absoluteTolerance().times(TOLERANCES_IN_LAYER);
        BiFunction<Expr, List<Expr>, Expr> rule = (node, args) -> {
            if (!changing.contains(node) || args.isEmpty()) {
                return node;
            }
            Expr a = args.get(0);
            Expr b = args.get(args.size() - 1);
            boolean ofShares = node.args().stream().allMatch(SlidingIntegrator::isCondition);
            return switch (node.op()) {
                case GREATER, GREATER_EQUAL, LESS, LESS_EQUAL ->
                    changing.contains(node.arg(0))
                            ? share(node.op(), a, b, false, widthAtZero)
                            : share(node.op(), b, a, true, widthAtZero);
                case EQUAL, NOT_EQUAL ->
                    b.is(0) && isNonNegative(a, problem)
                            ? share(node.op() == Op.EQUAL ? Op.LESS_EQUAL : Op.GREATER, a, b, false, widthAtZero)
                            : node.with(args);
                case NOT, AND, OR -> ofShares ? Blending.of(node, args) : node.with(args);
                case IF ->
                    changing.contains(node.arg(0)) && isCondition(node.arg(0))
                            ? weighted(a, args.get(1)).plus(weighted(Expr.ONE.minus(a), b))
                            : node.with(args);
                default -> node.with(args);
            };
        };
        return Expr.rewrite(List.of(formula), rule).get(0);
    }

    /** Whether a formula is a sum of variables that cannot be negative, so that "is 0" means "is not above 0". */
    private static boolean isNonNegative(Expr formula, Problem problem) {
        return formula.op() == Op.ADD
                ? formula.args().stream().allMatch(term -> isNonNegative(term, problem))
                : problem.variables().stream().anyMatch(x -> x.symbol().equals(formula) && !x.signed());
    }

    private static boolean isCondition(Expr node) {
        return node.op().isComparison() || node.op() == Op.AND || node.op() == Op.OR || node.op() == Op.NOT;
    }

    /** At the threshold itself the comparison is as written, so a flow under if(S > 0, …) has stopped when S is 0. */
    private static Expr share(Op op, Expr value, Expr threshold, boolean mirrored, Expr widthAtZero) {
        boolean holdsAbove = (op == Op.GREATER || op == Op.GREATER_EQUAL) != mirrored;
        boolean strict = op == Op.GREATER || op == Op.LESS;
        // The layer thins with the tolerance, or a tighter run would confirm the error that blending makes.
        Expr thinning = CompiledProblem.TOLERANCE_FACTOR.apply(Op.SQRT).apply(Op.MAX, Expr.constant(MOST_THINNING));
        Expr width = Expr.choose(threshold, threshold.apply(Op.ABS).times(WIDTH), widthAtZero)
                .times(thinning);
        Expr depth = value.minus(threshold).over(width).plus(holdsAbove == strict ? Expr.ZERO : Expr.ONE);
        Expr within = depth.apply(Op.MAX, Expr.ZERO).apply(Op.MIN, Expr.ONE);
        // 3d² − 2d³ is level at both edges. With a kink there, a solution near the edge would get the wrong side's
        // Jacobian.
        Expr above = within.times(within).times(Expr.constant(3).minus(within.times(2)));
        return holdsAbove ? above : Expr.ONE.minus(above);
    }

    /** A branch that has no share may be undefined. */
    private static Expr weighted(Expr share, Expr branch) {
        return Expr.choose(share, share.times(branch), Expr.ZERO);
    }
}
