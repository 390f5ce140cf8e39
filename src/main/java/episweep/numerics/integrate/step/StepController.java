package episweep.numerics.integrate.step;

import static episweep.input.expression.Expr.choose;
import static episweep.input.expression.Expr.constant;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;

/**
 * The proportional–integral step-size controller (Hairer and Wanner, 1996, IV.2): the next step is
 * h·safety·err^(−3/16)·previousErr^(1/16). The powers come from roots that round alike everywhere, as pow would not. It is
 * written as formulas, which the lanes and the {@link SteppingLoop} both compile.
 *
 * @param squaredError the square of the attempt's {@link ErrorNorm}, which may be NaN
 * @param errorMemory previousErr^(1/16), of the last accepted step
 * @param wanted the step size that was asked for, which the attempt may have cut short
 */
public record StepController(
        Expr squaredError, Expr errorMemory, Expr start, Expr end, Expr wanted, Expr stop, Expr maxStep) {
    /** The memory at the start of a run, as if the step before had been a little better than needed. */
    public static final double FIRST_MEMORY = 0.9;

    /** One lucky step must not hold back the next, so the memory is at least that of an error of 3e-4. */
    private static final double LEAST_MEMORY = 0.6;

    private static final double MOST_GROWTH = 6;

    /** An error of 1e4 tolerances, or an undefined one, says nothing of the right step, which then shrinks by a fixed factor. */
    private static final double USELESS_SQUARED_ERROR = 1e8;

    private static final double BLIND_SHRINKING = 0.15;

    /** Any smaller error gives the most growth, and an error of 0 has no rough root. */
    private static final double LEAST_SQUARED_ERROR = 1e-24;

    /** A step stretches by up to this share to land on a stop, and so leaves no sliver. */
    private static final double MOST_STRETCH = 0.01;

    /** Where a step of this size ends. */
    public static Expr endOfStep(Expr start, Expr size, Expr stop) {
        Expr ahead = start.plus(size);
        return choose(Expr.of(Op.FMA, size, constant(MOST_STRETCH), ahead).apply(Op.LESS, stop), ahead, stop);
    }

    public Expr accepts() {
        return squaredError.apply(Op.LESS_EQUAL, Expr.ONE);
    }

    /** The size of the next attempt. The error settles near safety⁸, so a safety of 0.9 aims at 0.43 tolerances. */
    public Expr nextStepSize(double safety) {
        Expr ideal = errorMemory.times(safety).over(root().times(root()).times(root()));
        Expr informative = squaredError.apply(Op.LESS, constant(USELESS_SQUARED_ERROR));
        Expr proposed = end.minus(start)
                .times(choose(informative, smaller(ideal, constant(MOST_GROWTH)), constant(BLIND_SHRINKING)));
        // A step that was cut short to land on a stop says nothing against the longer one.
        Expr afterAccepting = choose(end.apply(Op.LESS, stop), proposed, larger(proposed, wanted));
        return smaller(choose(accepts(), afterAccepting, proposed), maxStep);
    }

    public Expr nextErrorMemory() {
        return choose(accepts(), larger(root(), constant(LEAST_MEMORY)), errorMemory);
    }

    /** The lesser, by a comparison and a blend: Java's min orders NaN and −0 too, at three times the cost. */
    public static Expr smaller(Expr a, Expr b) {
        return choose(a.apply(Op.LESS, b), a, b);
    }

    private static Expr larger(Expr a, Expr b) {
        return choose(a.apply(Op.GREATER, b), a, b);
    }

    /** err^(1/16). */
    private Expr root() {
        return larger(squaredError, constant(LEAST_SQUARED_ERROR))
                .apply(Op.ROUGH_ROOT)
                .apply(Op.SQRT)
                .apply(Op.SQRT);
    }
}
