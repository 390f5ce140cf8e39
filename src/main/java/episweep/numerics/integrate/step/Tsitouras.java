package episweep.numerics.integrate.step;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.run.RunState;

/**
 * Tsitouras's 5(4) pair (2011), with its dense output. It has as many stages as Dormand and Prince's, and a third of its
 * error constant. The lanes compile the same coefficients; this plain form serves
 * runs that must act between stages, as delays do.
 */
@SuppressWarnings("MutablePublicArray") // The coefficients are read in inner loops and never written.
public final class Tsitouras implements Stepper {
    public static final int STAGES = 7;

    public static final double[] NODES = {0, 0.161, 0.327, 0.9, 0.9800255409045097, 1, 1};

    /** The last row is also the solution's weights, so the last slope of a step is the first of the next. */
    public static final double[][] WEIGHTS = {
        {},
        {0.161},
        {-0.008480655492356989, 0.335480655492357},
        {2.8971530571054935, -6.359448489975075, 4.3622954328695815},
        {5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525},
        {5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383},
        {0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774}
    };

    /** The fifth-order weights less the fourth-order ones. */
    public static final double[] ERROR = {
        -0.001780011052225777,
        -0.0008164344596567469,
        0.007880878010261995,
        -0.1447110071732629,
        0.5823571654525552,
        -0.45808210592918697,
        1.0 / 66
    };

    /** The coefficients of θ⁴ in the weights of the dense output. */
    public static final double[] DENSE = {
        -1.0530884977290216, 0.1017, 2.490627285651253, -16.548102889244902, 47.37952196281928, -34.87065786149661, 2.5
    };

    private final RunState run;
    private final ErrorNorm.OfRun norm;
    private final DenseOutput step;
    private final double[][] slopes;
    private final double[] errors;

    public Tsitouras(RunState run, ErrorNorm norm) {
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
