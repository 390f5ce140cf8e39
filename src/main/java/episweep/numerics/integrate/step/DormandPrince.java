package episweep.numerics.integrate.step;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.run.RunState;

/**
 * The Dormand–Prince 5(4) pair, with Shampine's dense output (Hairer, Nørsett and Wanner, 1993, II.5 and II.6). The lanes
 * compile the same coefficients; this plain form serves runs that must act between stages, as delays do.
 */
@SuppressWarnings("MutablePublicArray") // The coefficients are read in inner loops and never written.
public final class DormandPrince implements Stepper {
    public static final int STAGES = 7;

    public static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};

    /** The last row is also the solution's weights, so the last slope of a step is the first of the next. */
    public static final double[][] WEIGHTS = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
    };

    /** The fifth-order weights less the fourth-order ones. */
    public static final double[] ERROR = {
        71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
    };

    public static final double[] DENSE = {
        -12715105075.0 / 11282082432.0,
        0,
        87487479700.0 / 32700410799.0,
        -10690763975.0 / 1880347072.0,
        701980252875.0 / 199316789632.0,
        -1453857185.0 / 822651844.0,
        69997945.0 / 29380423.0
    };

    private final RunState run;
    private final ErrorNorm.OfRun norm;
    private final DenseOutput step;
    private final double[][] slopes;
    private final double[] errors;

    public DormandPrince(RunState run, ErrorNorm norm) {
        this.run = run;
        this.norm = norm.of(run);
        step = run.newStep();
        errors = new double[run.state.length];
        slopes = new double[STAGES][errors.length];
        slopes[0] = run.slope;
    }

    @Override
    public DenseOutput step() {
        return step;
    }

    @Override
    public double attempt(double end) {
        step.start = run.time;
        step.end = end;
        double h = step.length();
        System.arraycopy(run.state, 0, step.from, 0, errors.length);
        for (int s = 1; s < STAGES; s++) {
            // No rate depends on an integral, so those need only the last stage.
            int count = s == STAGES - 1 ? errors.length : run.system.variables;
            for (int i = 0; i < count; i++) {
                step.to[i] = step.from[i] + h * Stepper.combine(WEIGHTS[s], slopes, i);
            }
            run.rates(NODES[s] == 1 ? end : step.start + NODES[s] * h, step.to, slopes[s]);
        }
        for (int i = 0; i < errors.length; i++) {
            step.fit(i, slopes[0][i], slopes[STAGES - 1][i], Stepper.combine(DENSE, slopes, i));
            errors[i] = h * Stepper.combine(ERROR, slopes, i);
        }
        return norm.squared(errors, step);
    }

    @Override
    public void continueFromEnd() {
        System.arraycopy(slopes[STAGES - 1], 0, run.slope, 0, errors.length);
    }
}
