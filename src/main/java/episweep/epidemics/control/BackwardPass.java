package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.ControlledDynamics;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.epidemics.control.mesh.MeshTrajectory;
import episweep.epidemics.control.mesh.SparseFormulas;
import episweep.epidemics.control.mesh.StepDerivatives;
import episweep.numerics.optimize.BoxQuadratic;
import java.util.Arrays;

/**
 * Carries a quadratic model of the cost still to come from the end of a trajectory to its start: differential dynamic
 * programming (Mayne, 1966) with bounded controls (Tassa, Mansard and Todorov, 2014). The model's gradient is the
 * costate and its Hessian obeys a Riccati equation. For one thread.
 */
final class BackwardPass {
    /**
     * On a singular arc a control has curvature only through the states. A bubble (a parabola added to the control within
     * one interval) has about this share of a node's curvature, as it has for x' = u with the cost x².
     */
    private static final double BUBBLE_SHARE = 0.01;

    /** A control needs a {@link ChatterPenalty} if its own curvature is less than this share of all that it has. */
    private static final double NEARLY_SINGULAR = 0.1;

    private final ControlProblemAtPoint problem;
    private final ChatterPenalty chatterPenalty;
    private final ControlledDynamics dynamics;

    /** The expansion of the cost from an interval on, which the literature calls Q. */
    private final StepDerivatives q;

    private final BoxQuadratic box;
    private final int n;
    private final int m;
    private final int width;
    private final double[] costate;
    private final double[][] riccati;
    private final double[] row;
    private final double[] response;
    private final double[] rampGradient;

    /** Of the interval that follows the present one. */
    private final double[] nextCurvature;

    BackwardPass(ControlProblemAtPoint problem) {
        this.problem = problem;
        dynamics = problem.dynamics;
        n = dynamics.states;
        m = dynamics.controls;
        width = n + m;
        chatterPenalty = new ChatterPenalty(problem);
        q = new StepDerivatives(problem);
        box = new BoxQuadratic(m);
        costate = new double[width];
        riccati = new double[width][width];
        row = new double[width + m];
        response = new double[m];
        rampGradient = new double[m];
        nextCurvature = new double[m];
    }

    /** The policy when moving a control across its whole range, for the whole time, costs half the damping more. */
    FeedbackPolicy over(MeshTrajectory trajectory, double damping) {
        FeedbackPolicy policy = new FeedbackPolicy(trajectory, dynamics);
        startAtEnd(trajectory.interval(trajectory.size() - 1).to);
        double nextLength = 0;
        for (int k = trajectory.size() - 1; k >= 0; k--) {
            MeshInterval interval = trajectory.interval(k);
            q.expand(interval, costate);
            Arrays.setAll(rampGradient, j -> q.gradient[width + j] - q.gradient[n + j]);
            addFuture();
            estimateErrors(policy, k);
            addChatterPenalty(policy, k);
            choose(policy, k, damping * (interval.length() + nextLength) / 2 / dynamics.end);
            eliminate(policy, k);
            nextLength = interval.length();
            System.arraycopy(q.curvature, 0, nextCurvature, 0, m);
        }
        return policy;
    }

    private void startAtEnd(double[] point) {
        System.arraycopy(dynamics.terminal.evaluate(dynamics.end, point, problem.parameters), 1, costate, 0, width);
        SparseFormulas pattern = dynamics.terminalHessian;
        double[] entries = pattern.entries.evaluate(dynamics.end, point, problem.parameters);
        for (double[] line : riccati) {
            Arrays.fill(line, 0);
        }
        for (int e = 0; e < entries.length; e++) {
            double entry = Double.isFinite(entries[e]) ? entries[e] : 0;
            riccati[pattern.rows[e]][pattern.columns[e]] = entry;
            riccati[pattern.columns[e]][pattern.rows[e]] = entry;
        }
        Arrays.fill(nextCurvature, 0);
    }

    /** Asks what a bubble in each control would save, and what a steeper ramp would, as at a switch between bounds. */
    private void estimateErrors(FeedbackPolicy policy, int k) {
        MeshInterval interval = policy.trajectory.interval(k);
        policy.stepErrors[k] = Math.abs(interval.costError(costate));
        for (int j = 0; j < m; j++) {
            double middle = (interval.from[n + j] + interval.to[n + j]) / 2;
            double rise = Math.abs(interval.to[n + j] - interval.from[n + j]);
            double curvature = Math.max(0, q.curvature[j]);
            double indirect = Math.max(0, q.hessian[width + j][width + j]) * BUBBLE_SHARE;
            policy.shapeErrors[k] += BoxQuadratic.fall(
                            q.bubbleGradient[j],
                            curvature / 3 + indirect,
                            problem.low[j] - middle,
                            problem.high[j] - middle)
                    + BoxQuadratic.fall(rampGradient[j] / 2, curvature / 12, -rise / 2, rise / 2);
        }
    }

    /** Adds the model of the cost after the interval to the expansion of the interval's own. */
    private void addFuture() {
        for (int c = 0; c < width; c++) {
            Arrays.fill(row, 0, width, 0);
            System.arraycopy(riccati[c], n, row, width, m);
            for (int i = 0; i < n; i++) {
                StepDerivatives.add(row, riccati[c][i], q.transition[i]);
            }
            if (c < n) {
                addLowerProduct(q.hessian, q.transition[c], row);
            } else {
                StepDerivatives.add(q.hessian[c + m], 1, row);
                q.gradient[c + m] += costate[c];
            }
        }
    }

    /** Adds left·rightᵀ on and below the diagonal. */
    private static void addLowerProduct(double[][] sum, double[] left, double[] right) {
        for (int a = 0; a < left.length; a++) {
            double factor = left[a];
            if (factor != 0) {
                double[] line = sum[a];
                for (int b = 0; b <= a; b++) {
                    line[b] += factor * right[b];
                }
            }
        }
    }

    private void addChatterPenalty(FeedbackPolicy policy, int k) {
        MeshInterval interval = policy.trajectory.interval(k);
        for (int j = 0; j < m; j++) {
            if (q.curvature[j] <= NEARLY_SINGULAR * Math.abs(q.hessian[width + j][width + j])) {
                double weight = chatterPenalty.of(interval, j, costate);
                double rise = interval.to[n + j] - interval.from[n + j];
                policy.penaltyWeights[k * m + j] = weight;
                policy.stepErrors[k] += weight * rise * rise;
                q.gradient[n + j] -= 2 * weight * rise;
                q.gradient[width + j] += 2 * weight * rise;
                q.hessian[n + j][n + j] += 2 * weight;
                q.hessian[width + j][n + j] -= 2 * weight;
                q.hessian[width + j][width + j] += 2 * weight;
            }
        }
    }

    private void choose(FeedbackPolicy policy, int k, double damping) {
        double[] point = policy.trajectory.interval(k).to;
        for (int j = 0; j < m; j++) {
            double control = point[n + j];
            double range = problem.high[j] - problem.low[j];
            for (int r = 0; r <= j; r++) {
                box.matrix[j][r] = q.hessian[width + j][width + r];
                box.matrix[r][j] = box.matrix[j][r];
            }
            box.gradient[j] = q.gradient[width + j];
            box.low[j] = problem.low[j] - control;
            box.high[j] = problem.high[j] - control;
            policy.gradient[k * m + j] = box.gradient[j];
            if (range > 0) {
                double curvature = (q.curvature[j] + nextCurvature[j]) / 2;
                policy.gap += BoxQuadratic.fall(box.gradient[j], curvature, box.low[j], box.high[j]);
                box.matrix[j][j] += damping / (range * range);
            }
        }
        box.solve();
        for (int j = 0; j < m; j++) {
            policy.step[k * m + j] = box.minimum[j];
            double slope = box.gradient[j];
            for (int r = 0; r < m; r++) {
                slope += box.matrix[j][r] * box.minimum[r] / 2;
            }
            policy.decrease -= slope * box.minimum[j];
        }
    }

    /** Puts the best controls at the interval's end into the model, which leaves a model of the point at its start. */
    private void eliminate(FeedbackPolicy policy, int k) {
        for (int c = 0; c < width; c++) {
            costate[c] = q.gradient[c];
            for (int j = 0; j < m; j++) {
                response[j] = q.hessian[width + j][c];
                costate[c] += response[j] * box.minimum[j];
            }
            box.respond(response);
            double[] line = riccati[c];
            System.arraycopy(q.hessian[c], 0, line, 0, c + 1);
            for (int j = 0; j < m; j++) {
                policy.gains[(k * m + j) * width + c] = response[j];
                if (response[j] != 0) {
                    for (int b = 0; b <= c; b++) {
                        line[b] += response[j] * q.hessian[width + j][b];
                    }
                }
            }
            for (int b = 0; b < c; b++) {
                riccati[b][c] = line[b];
            }
        }
    }
}
