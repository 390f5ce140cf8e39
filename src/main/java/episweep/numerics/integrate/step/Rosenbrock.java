package episweep.numerics.integrate.step;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.linear.Lu;
import java.util.Arrays;

/**
 * Rodas, the stiffly accurate Rosenbrock method of order 4(3) (Hairer and Wanner, 1996, IV.7 and VI.4). The lanes compile
 * the same coefficients; this plain form serves delays and large dense systems.
 */
@SuppressWarnings("MutablePublicArray") // The coefficients are read in inner loops and never written.
public final class Rosenbrock implements Stepper {
    public static final int STAGES = 6;
    public static final double GAMMA = 0.25;
    public static final double[] NODES = {0, 0.386, 0.21, 0.63, 1, 1};
    public static final double[] TIME_WEIGHTS = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
    public static final double[][] STATE_WEIGHTS = {
        {},
        {1.544},
        {0.9466785280815826, 0.2557011698983284},
        {3.314825187068521, 2.896124015972201, 0.9986419139977817},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1}
    };
    public static final double[][] COUPLING = {
        {},
        {-5.6688},
        {-2.430093356833875, -0.2063599157091915},
        {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
        {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
        {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}
    };
    public static final double[] DENSE_QUADRATIC = {
        10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662
    };
    public static final double[] DENSE_CUBIC = {
        -0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872
    };

    /** Where in a step the polynomial is tested: off the middle, where an odd error would vanish. */
    private static final double INTERIOR_POINT = 0.4;

    /** An unknown that starts from zero is measured in this share of its change over the step. */
    private static final double LEAST_UNIT_OF_CHANGE = 1e-12;

    private final RunState run;
    private final ErrorNorm.OfRun norm;
    private final int variables;
    private final int unknowns;
    private final Lu lu;
    private final DenseOutput step;
    private final double[] jacobian;

    /** The unit of each variable in the linear systems, so that rounding in the large cannot swamp the tiny. */
    private final double[] units;

    private final double[][] increments;

    public Rosenbrock(RunState run, ErrorNorm norm) {
        this.run = run;
        this.norm = norm.of(run);
        variables = run.system.variables;
        unknowns = run.system.unknowns;
        lu = new Lu(variables);
        step = run.newStep();
        jacobian = new double[unknowns * (variables + 1)];
        units = new double[variables];
        increments = new double[STAGES][unknowns];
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
        System.arraycopy(run.state, 0, step.from, 0, unknowns);
        for (int s = 0; s < STAGES; s++) {
            double[] increment = increments[s];
            for (int i = 0; i < unknowns; i++) {
                step.to[i] = step.from[i] + Stepper.combine(STATE_WEIGHTS[s], increments, i);
            }
            run.rates(step.start + NODES[s] * h, step.to, increment);
            if (s == 0 && !factor(h, increment)) {
                return Double.NaN;
            }
            for (int i = 0; i < unknowns; i++) {
                double byTime = jacobian[i * (variables + 1) + variables];
                increment[i] += Stepper.combine(COUPLING[s], increments, i) / h + h * TIME_WEIGHTS[s] * byTime;
            }
            solve(increment);
        }
        double[] last = increments[STAGES - 1];
        for (int i = 0; i < unknowns; i++) {
            step.to[i] += last[i];
            step.quadratic[i] = Stepper.combine(DENSE_QUADRATIC, increments, i);
            step.cubic[i] = Stepper.combine(DENSE_CUBIC, increments, i);
        }
        return norm.squared(last, step);
    }

    /** A fast variable is right at the end of a step however long, so the inside is judged by the polynomial's defect. */
    @Override
    public double interiorError() {
        double time = step.start + INTERIOR_POINT * step.length();
        double[] defect = new double[unknowns];
        run.rates(time, step.values(time, new double[unknowns]), defect);
        for (int i = 0; i < unknowns; i++) {
            defect[i] -= run.system.rateFormulas.get(i).is(0) ? 0 : step.slope(i, time);
        }
        solve(defect);
        Arrays.fill(defect, variables, unknowns, 0);
        return norm.squared(defect, step);
    }

    /** Factors the variables' block of I/(γh) − J at the start of the step. False if it is singular. */
    private boolean factor(double h, double[] slope) {
        run.jacobian(jacobian);
        for (int at = 0; at < jacobian.length; at++) {
            // An infinite slope, as of a root at zero, is left out: the error estimate still holds the step.
            jacobian[at] = Double.isFinite(jacobian[at]) ? jacobian[at] : 0;
        }
        double[] tolerances = norm.tolerances(step);
        for (int i = 0; i < variables; i++) {
            units[i] = tolerances[i] + LEAST_UNIT_OF_CHANGE * h * Math.abs(slope[i]);
        }
        double[] matrix = lu.matrix();
        for (int i = 0; i < variables; i++) {
            for (int j = 0; j < variables; j++) {
                matrix[i * variables + j] = -jacobian[i * (variables + 1) + j] * units[j] / units[i];
            }
            matrix[i * variables + i] += 1 / (GAMMA * h);
        }
        return lu.factor(variables);
    }

    /** Solves (I/(γh) − J)·x = vector in place. No rate depends on an integral, so those follow by substitution. */
    private void solve(double[] vector) {
        for (int i = 0; i < variables; i++) {
            vector[i] /= units[i];
        }
        lu.solve(vector);
        for (int i = 0; i < variables; i++) {
            vector[i] *= units[i];
        }
        for (int i = variables; i < unknowns; i++) {
            for (int j = 0; j < variables; j++) {
                vector[i] += jacobian[i * (variables + 1) + j] * vector[j];
            }
            vector[i] *= GAMMA * step.length();
        }
    }
}
