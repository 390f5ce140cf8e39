package episweep.epidemics.control.mesh;

import episweep.numerics.integrate.run.Underflow;
import episweep.numerics.roots.Newton;
import episweep.numerics.roots.NonlinearSystem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Takes single steps, and estimates their error by taking each again in two halves. For one thread. */
public final class MeshStepper {

    /** Newton's method doubles the digits, so the stage is then exact to rounding, as its derivatives assume. */
    private static final Newton.Tolerance STAGE_TOLERANCE = new Newton.Tolerance(1e-7, 0, 10);

    private final ControlledDynamics dynamics;
    private final double[] parameters;
    private final double[] floors;
    private final int n;
    private final int width;
    private final double[][] slopes;
    private final double[][] spareStages;
    private final double[] middle;
    private final double[] last;
    private final int[] stateIndices;
    private final double[] jacobian;
    private final Newton newton;

    /** The caller keeps {@code floors} up to date: for each state, a size that is negligible. */
    public MeshStepper(ControlProblemAtPoint problem, double[] floors) {
        dynamics = problem.dynamics;
        parameters = problem.parameters;
        this.floors = floors;
        n = dynamics.states;
        width = dynamics.width();
        slopes = new double[RungeKuttaMethod.MOST_STAGES][n + 1];
        spareStages = new double[RungeKuttaMethod.MOST_STAGES][width];
        middle = new double[width];
        last = new double[width];
        stateIndices = IntStream.range(0, n).toArray();
        jacobian = new double[dynamics.jacobian.size()];
        newton = new Newton(width);
    }

    /** The step to the controls in {@code target}. If it breaks down, its error is not finite. */
    public MeshInterval step(RungeKuttaMethod method, double start, double end, double[] from, double[] target) {
        MeshInterval interval = new MeshInterval(start, end, method, from, target.clone(), n);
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
    public double fastestDecay(double time, double[] point) {
        SparseFormulas pattern = dynamics.jacobian;
        pattern.entries.evaluate(time, point, parameters, jacobian);
        double fastest = 0;
        for (int e = 0; e < jacobian.length; e++) {
            if (pattern.rows[e] == pattern.columns[e] && pattern.rows[e] < n && -jacobian[e] > fastest) {
                fastest = -jacobian[e];
            }
        }
        return fastest;
    }

    /** Writes I − factor·∂f/∂x row after row, given the entries of the Jacobian. */
    static void stageMatrix(ControlledDynamics dynamics, double[] jacobian, double factor, double[] matrix) {
        int n = dynamics.states;
        Arrays.fill(matrix, 0, n * n, 0);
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
    }

    /** Fills in the states of {@code to}, and returns the cost. */
    private double advance(
            RungeKuttaMethod method, double start, double end, double[] from, double[] to, double[][] stages) {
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
        double[] base = Arrays.copyOf(stage, n);
        System.arraycopy(guess, 0, stage, 0, n);
        NonlinearSystem equation = new NonlinearSystem() {
            @Override
            public int[] unknowns() {
                return stateIndices;
            }

            @Override
            public void weigh(double[] point, double[] weights) {
                for (int i = 0; i < n; i++) {
                    weights[i] = Math.abs(point[i]) + floors[i] + Underflow.LEAST;
                }
            }

            @Override
            public boolean linearize(double[] point, double[] residual, double[] matrix) {
                dynamics.rates.evaluate(time, point, parameters, slope);
                for (int i = 0; i < n; i++) {
                    residual[i] = point[i] - base[i] - factor * slope[i];
                }
                dynamics.jacobian.entries.evaluate(time, point, parameters, jacobian);
                stageMatrix(dynamics, jacobian, factor, matrix);
                return true;
            }
        };
        boolean solved = newton.solve(equation, stage, STAGE_TOLERANCE);
        dynamics.rates.evaluate(time, stage, parameters, slope);
        // The slope comes from the equation, since a stiff rate would magnify what rounding leaves in the stage.
        for (int i = 0; i < n; i++) {
            slope[i] = (stage[i] - base[i]) / factor;
        }
        return solved;
    }
}
