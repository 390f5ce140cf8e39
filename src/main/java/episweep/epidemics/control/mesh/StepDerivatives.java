package episweep.epidemics.control.mesh;

import episweep.numerics.linear.Lu;
import java.util.Arrays;

/**
 * The exact first and second derivatives of one step. They are taken by its <i>arguments</i>: the point at its start,
 * then the controls at its end. The stages' multipliers are the Runge–Kutta method for Pontryagin's costate equation
 * that goes with the method for the states (Hager, 2000). For one thread.
 */
public final class StepDerivatives {
    /** How far inside its bounds a control is moved, as a share of their distance, where √u has no derivative. */
    private static final double INSIDE = 1e-12;

    /** For each state at the step's end, its derivatives. */
    public final double[][] transition;

    /** Of the step's cost plus the costate times the states at its end. Only the Hessian's lower half is valid. */
    public final double[] gradient;

    public final double[][] hessian;

    /** For each control: the integrals of ∂H/∂u times a parabola of height 1 that is 0 at the ends, and of ∂²H/∂u². */
    public final double[] bubbleGradient;

    public final double[] curvature;

    private final ControlProblemAtPoint problem;
    private final ControlledDynamics dynamics;
    private final int n;
    private final int m;
    private final int width;
    private final double[][] points;
    private final double[][] jacobians;
    private final double[][][] inverses;

    /** For each stage, the derivatives of its states and of its slopes. */
    private final double[][][] stageTangents;

    private final double[][][] slopeTangents;

    /** For each stage, the derivatives of the result by its point. */
    private final double[][] adjoints;

    private final double[] multipliers;
    private final double[] secondDerivatives;
    private final double[] row;
    private final Lu lu;

    public StepDerivatives(ControlProblemAtPoint problem) {
        this.problem = problem;
        dynamics = problem.dynamics;
        n = dynamics.states;
        m = dynamics.controls;
        width = n + m;
        int arguments = width + m;
        int stages = RungeKuttaMethod.MOST_STAGES;
        transition = new double[n][arguments];
        gradient = new double[arguments];
        hessian = new double[arguments][arguments];
        bubbleGradient = new double[m];
        curvature = new double[m];
        points = new double[stages][width + n + 1];
        jacobians = new double[stages][dynamics.jacobian.size()];
        inverses = new double[stages][n][n];
        stageTangents = new double[stages][n][arguments];
        slopeTangents = new double[stages][n][arguments];
        adjoints = new double[stages][width];
        multipliers = new double[n + 1];
        secondDerivatives = new double[dynamics.hessian.size()];
        row = new double[arguments];
        lu = new Lu(n);
    }

    /** Expands a step, given the costate at its end. */
    public void expand(MeshInterval interval, double[] costate) {
        for (int i = 0; i < n; i++) {
            unit(transition[i], i);
        }
        for (double[] line : hessian) {
            Arrays.fill(line, 0);
        }
        Arrays.fill(gradient, 0);
        System.arraycopy(costate, 0, gradient, 0, n);
        Arrays.fill(bubbleGradient, 0);
        Arrays.fill(curvature, 0);
        if (interval.length() > 0) {
            for (int s = 0; s < interval.stages.length; s++) {
                linearise(interval, s);
                forward(interval, s);
            }
            for (int s = interval.stages.length - 1; s >= 0; s--) {
                backward(interval, s, costate);
                addCurvature(interval, s);
            }
            for (int a = 0; a < hessian.length; a++) {
                for (int b = 0; b <= a; b++) {
                    hessian[a][b] += hessian[b][a];
                }
            }
        }
    }

    private void linearise(MeshInterval interval, int s) {
        double[] point = points[s];
        double time = interval.method.time(s, interval.start, interval.end);
        System.arraycopy(interval.stages[s], 0, point, 0, width);
        dynamics.jacobian.entries.evaluate(time, point, problem.parameters, jacobians[s]);
        double sum = 0;
        for (double entry : jacobians[s]) {
            sum += entry;
        }
        if (!Double.isFinite(sum)) {
            for (int j = 0; j < m; j++) {
                double margin = INSIDE * (problem.high[j] - problem.low[j]);
                point[n + j] = Math.max(problem.low[j] + margin, Math.min(problem.high[j] - margin, point[n + j]));
            }
            dynamics.jacobian.entries.evaluate(time, point, problem.parameters, jacobians[s]);
        }
    }

    private void forward(MeshInterval interval, int s) {
        double h = interval.length();
        double[] coefficients = interval.method.coefficients[s];
        double[][] stage = stageTangents[s];
        double[][] slope = slopeTangents[s];
        for (int i = 0; i < n; i++) {
            unit(stage[i], i);
            for (int r = 0; r < s; r++) {
                add(stage[i], h * coefficients[r], slopeTangents[r][i]);
            }
            Arrays.fill(slope[i], 0);
        }
        SparseFormulas pattern = dynamics.jacobian;
        for (int e = 0; e < pattern.size() && pattern.rows[e] < n; e++) {
            addTangent(slope[pattern.rows[e]], jacobians[s][e], interval, s, pattern.columns[e]);
        }
        if (coefficients[s] != 0) {
            makeImplicit(s, h * coefficients[s]);
        }
        for (int i = 0; i < n; i++) {
            add(transition[i], h * interval.method.weights[s], slope[i]);
        }
    }

    /** Turns the tangents of an explicit stage into those of X = base + factor·f(X). */
    private void makeImplicit(int s, double factor) {
        MeshStepper.stageMatrix(dynamics, jacobians[s], factor, lu.matrix());
        boolean regular = lu.factor(n);
        double[][] columns = inverses[s];
        for (int i = 0; i < n; i++) {
            unit(columns[i], i);
            if (regular) {
                lu.solve(columns[i]);
            } else {
                Arrays.fill(columns[i], Double.NaN);
            }
        }
        double[][] slope = slopeTangents[s];
        for (int a = 0; a < row.length; a++) {
            for (int i = 0; i < n; i++) {
                row[i] = slope[i][a];
            }
            for (int i = 0; i < n; i++) {
                double sum = 0;
                for (int r = 0; r < n; r++) {
                    sum += columns[r][i] * row[r];
                }
                slope[i][a] = sum;
                stageTangents[s][i][a] += factor * sum;
            }
        }
    }

    private void backward(MeshInterval interval, int s, double[] costate) {
        RungeKuttaMethod method = interval.method;
        double h = interval.length();
        SparseFormulas pattern = dynamics.jacobian;
        double[] jacobian = jacobians[s];
        multipliers[n] = h * method.weights[s];
        for (int i = 0; i < n; i++) {
            double sum = method.weights[s] * costate[i];
            for (int r = s + 1; r < method.nodes.length; r++) {
                sum += method.coefficients[r][s] * adjoints[r][i];
            }
            multipliers[i] = h * sum;
        }
        if (method.coefficients[s][s] != 0) {
            solveMultipliers(s, h * method.coefficients[s][s]);
        }
        double[] adjoint = adjoints[s];
        Arrays.fill(adjoint, 0);
        for (int e = 0; e < jacobian.length; e++) {
            adjoint[pattern.columns[e]] += multipliers[pattern.rows[e]] * jacobian[e];
        }
        for (int i = 0; i < n; i++) {
            gradient[i] += adjoint[i];
        }
        double c = method.nodes[s];
        for (int j = 0; j < m; j++) {
            gradient[n + j] += (1 - c) * adjoint[n + j];
            gradient[width + j] += c * adjoint[n + j];
            bubbleGradient[j] += 4 * c * (1 - c) * adjoint[n + j];
        }
    }

    private void solveMultipliers(int s, double factor) {
        SparseFormulas pattern = dynamics.jacobian;
        System.arraycopy(multipliers, 0, row, 0, n);
        for (int e = 0; e < pattern.size(); e++) {
            if (pattern.rows[e] == n && pattern.columns[e] < n) {
                row[pattern.columns[e]] += factor * multipliers[n] * jacobians[s][e];
            }
        }
        for (int i = 0; i < n; i++) {
            multipliers[i] = 0;
            for (int r = 0; r < n; r++) {
                multipliers[i] += inverses[s][i][r] * row[r];
            }
        }
    }

    /** Adds Tᵀ·L·T, where T holds the tangents of the stage's point and L + Lᵀ = ∇²H. */
    private void addCurvature(MeshInterval interval, int s) {
        SparseFormulas pattern = dynamics.hessian;
        System.arraycopy(multipliers, 0, points[s], width, n + 1);
        double time = interval.method.time(s, interval.start, interval.end);
        pattern.entries.evaluate(time, points[s], problem.parameters, secondDerivatives);
        double c = interval.method.nodes[s];
        for (int e = 0; e < pattern.size(); ) {
            int i = pattern.rows[e];
            Arrays.fill(row, 0);
            for (; e < pattern.size() && pattern.rows[e] == i; e++) {
                // u^1.5 has no second derivative at 0. Leaving it out only slows the search.
                double entry = Double.isFinite(secondDerivatives[e]) ? secondDerivatives[e] : 0;
                boolean diagonal = pattern.columns[e] == i;
                addTangent(row, diagonal ? entry / 2 : entry, interval, s, pattern.columns[e]);
                if (diagonal && i >= n) {
                    curvature[i - n] += entry;
                }
            }
            if (i < n) {
                for (int a = 0; a < row.length; a++) {
                    add(hessian[a], stageTangents[s][i][a], row);
                }
            } else {
                add(hessian[i], 1 - c, row);
                add(hessian[i + m], c, row);
            }
        }
    }

    /** Adds a multiple of the derivatives of one coordinate of a stage's point. */
    private void addTangent(double[] sum, double factor, MeshInterval interval, int s, int coordinate) {
        if (coordinate < n) {
            add(sum, factor, stageTangents[s][coordinate]);
        } else {
            sum[coordinate] += factor * (1 - interval.method.nodes[s]);
            sum[coordinate + m] += factor * interval.method.nodes[s];
        }
    }

    public static void add(double[] sum, double factor, double[] term) {
        if (factor != 0) {
            for (int a = 0; a < sum.length; a++) {
                sum[a] += factor * term[a];
            }
        }
    }

    private static void unit(double[] vector, int index) {
        Arrays.fill(vector, 0);
        vector[index] = 1;
    }
}
