package episweep.epidemics.control;

import episweep.numerics.linear.Lu;
import java.util.Arrays;

/** Takes single steps, and estimates their error by taking each again in two halves. For one thread. */
final class Stepper {
    private static final int NEWTON_ITERATIONS = 10;

    /** Newton's method doubles the digits, so the stage is then exact to rounding, as its derivatives assume. */
    private static final double LAST_CORRECTION = 1e-7;

    private final ControlledDynamics dynamics;
    private final double[] parameters;
    private final double[] floors;
    private final int n;
    private final int width;
    private final double[][] slopes;
    private final double[][] spareStages;
    private final double[] middle;
    private final double[] last;
    private final double[] base;
    private final double[] correction;
    private final double[] jacobian;
    private final Lu lu;

    /** The caller keeps {@code floors} up to date: for each state, a size that is negligible. */
    Stepper(Instance instance, double[] floors) {
        dynamics = instance.dynamics;
        parameters = instance.parameters;
        this.floors = floors;
        n = dynamics.states;
        width = dynamics.width();
        slopes = new double[Method.MOST_STAGES][n + 1];
        spareStages = new double[Method.MOST_STAGES][width];
        middle = new double[width];
        last = new double[width];
        base = new double[n];
        correction = new double[n];
        jacobian = new double[dynamics.jacobian.size()];
        lu = new Lu(n);
    }

    /** The step to the controls in {@code target}. If it breaks down, its error is not finite. */
    Interval step(Method method, double start, double end, double[] from, double[] target) {
        Interval interval = new Interval(start, end, method, from, target.clone(), n);
        if (end == start) {
            System.arraycopy(from, 0, interval.to, 0, n);
            return interval;
        }
        interval.cost = advance(method, start, end, from, interval.to, interval.stages);
        for (int j = n; j < width; j++) {
            middle[j] = (from[j] + target[j]) / 2;
            last[j] = target[j];
        }
        double half = start + (end - start) / 2;
        double cost = advance(method, start, half, from, middle, spareStages)
                + advance(method, half, end, middle, last, spareStages);
        for (int i = 0; i < n; i++) {
            interval.error[i] = interval.to[i] - last[i];
        }
        interval.error[n] = interval.cost - cost;
        return interval;
    }

    /** The fastest rate at which a state decays by itself. Unlike a norm, it does not depend on the states' units. */
    double fastestDecay(double time, double[] point) {
        Sparse pattern = dynamics.jacobian;
        pattern.entries.evaluate(time, point, parameters, jacobian);
        double fastest = 0;
        for (int e = 0; e < jacobian.length; e++) {
            if (pattern.rows[e] == pattern.columns[e] && pattern.rows[e] < n && -jacobian[e] > fastest) {
                fastest = -jacobian[e];
            }
        }
        return fastest;
    }

    /** Factors I − factor·∂f/∂x, given the entries of the Jacobian. */
    static boolean factor(Lu lu, ControlledDynamics dynamics, double[] jacobian, double factor) {
        int n = dynamics.states;
        double[] matrix = lu.matrix();
        Arrays.fill(matrix, 0);
        for (int i = 0; i < n; i++) {
            matrix[i * n + i] = 1;
        }
        for (int e = 0; e < jacobian.length; e++) {
            int row = dynamics.jacobian.rows[e];
            int column = dynamics.jacobian.columns[e];
            if (row < n && column < n) {
                matrix[row * n + column] -= factor * jacobian[e];
            }
        }
        return lu.factor(n);
    }

    /** Fills in the states of {@code to}, and returns the cost. */
    private double advance(Method method, double start, double end, double[] from, double[] to, double[][] stages) {
        double h = end - start;
        double cost = 0;
        System.arraycopy(from, 0, to, 0, n);
        for (int s = 0; s < method.nodes.length; s++) {
            double[] stage = stages[s];
            double[] row = method.coefficients[s];
            double c = method.nodes[s];
            for (int i = 0; i < n; i++) {
                double sum = 0;
                for (int r = 0; r < s; r++) {
                    sum += row[r] * slopes[r][i];
                }
                stage[i] = from[i] + h * sum;
            }
            for (int j = n; j < width; j++) {
                stage[j] = c == 1 ? to[j] : from[j] + c * (to[j] - from[j]);
            }
            double time = method.time(s, start, end);
            double[] slope = slopes[s];
            if (row[s] == 0) {
                dynamics.rates.evaluate(time, stage, parameters, slope);
            } else if (!solveStage(time, h * row[s], s == 0 ? from : stages[s - 1], stage, slope)) {
                return Double.NaN;
            }
            double weight = h * method.weights[s];
            for (int i = 0; i < n; i++) {
                to[i] += weight * slope[i];
            }
            cost += weight * slope[n];
        }
        return cost;
    }

    /** Solves X = base + factor·f(X), where the base comes in {@code stage}. */
    private boolean solveStage(double time, double factor, double[] guess, double[] stage, double[] slope) {
        System.arraycopy(stage, 0, base, 0, n);
        System.arraycopy(guess, 0, stage, 0, n);
        dynamics.rates.evaluate(time, stage, parameters, slope);
        for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
            dynamics.jacobian.entries.evaluate(time, stage, parameters, jacobian);
            if (!factor(lu, dynamics, jacobian, factor)) {
                return false;
            }
            for (int i = 0; i < n; i++) {
                correction[i] = base[i] + factor * slope[i] - stage[i];
            }
            lu.solve(correction);
            boolean settled = true;
            for (int i = 0; i < n; i++) {
                stage[i] += correction[i];
                settled &= Math.abs(correction[i]) <= LAST_CORRECTION * (Math.abs(stage[i]) + floors[i]);
            }
            dynamics.rates.evaluate(time, stage, parameters, slope);
            if (settled) {
                // A stiff rate would magnify what rounding leaves in the stage.
                for (int i = 0; i < n; i++) {
                    slope[i] = (stage[i] - base[i]) / factor;
                }
                return true;
            }
        }
        return false;
    }
}
