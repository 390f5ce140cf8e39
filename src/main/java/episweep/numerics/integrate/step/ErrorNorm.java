package episweep.numerics.integrate.step;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The size of a step's error: √(Σ (errorᵢ/toleranceᵢ)²/divisor), where a tolerance is the relative one times the unknown's
 * size, plus an absolute one. It is written as formulas, which the lanes compile too. Threads share it.
 */
public final class ErrorNorm {
    /** A mean over all unknowns would let one of 200 be 14 tolerances off. Dividing by at most this allows 2. */
    private static final int LARGEST_DIVISOR = 4;

    /** A variable keeps the relative tolerance down to this share of its error scale. */
    public static final double SHARE_OF_ERROR_SCALE = 1e-3;

    /** The least absolute tolerance: well above the subnormal numbers, which are slow and have few digits. */
    private static final double LEAST_TOLERANCE = 1e-290;

    /** A step below this share of the time is closing in on a jump, which only the plain absolute tolerance lets it pass. */
    private static final double STEP_AT_JUMP = 1e-11;

    public final double divisor;

    private final CompiledProblem system;

    /** Of each unknown's value at the end of a step, its value at the start, and the time of the start. */
    private final Lazy<Formulas> tolerances = new Lazy<>(this::compileTolerances);

    public ErrorNorm(CompiledProblem system) {
        this.system = system;
        long changing = system.rateFormulas.stream().filter(rate -> !rate.is(0)).count();
        divisor = Math.max(1, Math.min(changing, LARGEST_DIVISOR));
    }

    /** The tolerance of an unknown in a step between two values. */
    public static Expr tolerance(Expr from, Expr to, Expr halfRelative, Expr absolute) {
        return Expr.of(Op.FMA, from.plus(to).apply(Op.ABS), halfRelative, absolute);
    }

    /**
     * An unknown's absolute tolerance, as a formula of the state at the end of a step. Between waves the infected can
     * fall to 1e-111, and a fixed one would erase the next wave. None at all would stall a chain of stages that starts
     * from zero. It therefore shrinks with the variable's error scale.
     */
    public Expr absoluteTolerance(int unknown, Expr start, Expr length) {
        Expr plain = system.absoluteTolerance;
        if (!system.hasErrorScale(unknown)) {
            return plain;
        }
        Expr scale = system.problem.variables().get(unknown).errorScale();
        Expr share = system.relativeTolerance.times(SHARE_OF_ERROR_SCALE);
        Expr scaled = Expr.of(Op.FMA, scale.apply(Op.ABS), share, Expr.constant(LEAST_TOLERANCE));
        return Expr.choose(
                length.apply(Op.LESS, start.times(STEP_AT_JUMP)), plain, StepController.smaller(scaled, plain));
    }

    /** The norm at one run's parameters. For one thread. */
    public final class OfRun {
        private final double[] parameters;
        private final double[] inputs = new double[2 * system.unknowns + 1];
        private final double[] results = new double[system.unknowns];

        private OfRun(RunState run) {
            parameters = run.parameters;
        }

        /** The tolerance of each unknown in a step. The next call overwrites them. */
        public double[] tolerances(DenseOutput step) {
            System.arraycopy(step.to, 0, inputs, 0, results.length);
            System.arraycopy(step.from, 0, inputs, results.length, results.length);
            inputs[inputs.length - 1] = step.start;
            tolerances.get().evaluate(step.end, inputs, parameters, results);
            return results;
        }

        /** The square of the norm of these errors of a step. */
        double squared(double[] errors, DenseOutput step) {
            double[] allowed = tolerances(step);
            double sum = 0;
            for (int i = 0; i < errors.length; i++) {
                double ratio = errors[i] / allowed[i];
                sum += ratio * ratio;
            }
            return sum / divisor;
        }
    }

    public OfRun of(RunState run) {
        return new OfRun(run);
    }

    private Formulas compileTolerances() {
        List<Expr> inputs = new ArrayList<>(system.symbols);
        while (inputs.size() <= 2 * system.unknowns) {
            inputs.add(Expr.symbol("$input " + inputs.size()));
        }
        Expr start = inputs.get(inputs.size() - 1);
        Expr halfRelative = system.relativeTolerance.times(0.5);
        List<Expr> formulas = IntStream.range(0, system.unknowns)
                .mapToObj(i -> tolerance(
                        inputs.get(system.unknowns + i),
                        inputs.get(i),
                        halfRelative,
                        absoluteTolerance(i, start, Expr.TIME.minus(start))))
                .toList();
        return new Formulas(formulas, inputs, system.parameters);
    }
}
