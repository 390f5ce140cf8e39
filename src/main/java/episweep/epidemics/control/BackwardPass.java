package episweep.epidemics.control;

import java.util.Arrays;

/**
 * Carries a quadratic model of the cost still to come from the end of a path to its start: differential dynamic
 * programming (Mayne, 1966) with bounded controls (Tassa, Mansard and Todorov, 2014). The model's gradient is the
 * costate and its Hessian obeys a Riccati equation. For one thread.
 */
final class BackwardPass {
    /**
     * On a singular arc a control has curvature only through the states. A bulge, whose effect on them the nodes
     * around it can nearly undo, has about this share of a node's: so it is for x' = u with the cost x².
     */
    private static final double BULGE_SHARE = 0.01;

    /** A control needs viscosity if its own curvature is less than this share of all that it has. */
    private static final double NEARLY_SINGULAR = 0.1;

    private final Instance instance;
    private final Viscosity viscosity;
    private final ControlledDynamics dynamics;
    private final StepDerivatives q;
    private final BoxQuadratic box;
    private final int n;
    private final int m;
    private final int width;
    private final double[] costate;
    private final double[][] riccati;
    private final double[] row;
    private final double[] response;
    private final double[] tilts;

    /** Of the interval that follows the present one. */
    private final double[] nextCurvature;

    BackwardPass(Instance instance) {
        this.instance = instance;
        dynamics = instance.dynamics;
        n = dynamics.states;
        m = dynamics.controls;
        width = n + m;
        viscosity = new Viscosity(instance);
        q = new StepDerivatives(instance);
        box = new BoxQuadratic(m);
        costate = new double[width];
        riccati = new double[width][width];
        row = new double[width + m];
        response = new double[m];
        tilts = new double[m];
        nextCurvature = new double[m];
    }

    /** The policy when moving a control across its whole range, for the whole time, costs half the damping more. */
    Policy over(Path path, double damping) {
        Policy policy = new Policy(path, dynamics);
        startAtEnd(path.interval(path.size() - 1).to);
        double nextLength = 0;
        for (int k = path.size() - 1; k >= 0; k--) {
            Interval interval = path.interval(k);
            q.expand(interval, costate);
            Arrays.setAll(tilts, j -> q.gradient[width + j] - q.gradient[n + j]);
            addFuture();
            estimateErrors(policy, k);
            addViscosity(policy, k);
            choose(policy, k, damping * (interval.length() + nextLength) / 2 / dynamics.end);
            eliminate(policy, k);
            nextLength = interval.length();
            System.arraycopy(q.curvature, 0, nextCurvature, 0, m);
        }
        return policy;
    }

    private void startAtEnd(double[] point) {
        System.arraycopy(dynamics.terminal.evaluate(dynamics.end, point, instance.parameters), 1, costate, 0, width);
        Sparse pattern = dynamics.terminalHessian;
        double[] entries = pattern.entries.evaluate(dynamics.end, point, instance.parameters);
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

    /** Asks what a bulge in each control would save, and what a steeper ramp would, as at a switch between bounds. */
    private void estimateErrors(Policy policy, int k) {
        Interval interval = policy.path.interval(k);
        policy.stepErrors[k] = Math.abs(interval.costError(costate));
        for (int j = 0; j < m; j++) {
            double middle = (interval.from[n + j] + interval.to[n + j]) / 2;
            double rise = Math.abs(interval.to[n + j] - interval.from[n + j]);
            double curvature = Math.max(0, q.curvature[j]);
            double indirect = Math.max(0, q.hessian[width + j][width + j]) * BULGE_SHARE;
            policy.shapeErrors[k] += BoxQuadratic.fall(
                            q.bulge[j], curvature / 3 + indirect, instance.low[j] - middle, instance.high[j] - middle)
                    + BoxQuadratic.fall(tilts[j] / 2, curvature / 12, -rise / 2, rise / 2);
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

    private void addViscosity(Policy policy, int k) {
        Interval interval = policy.path.interval(k);
        for (int j = 0; j < m; j++) {
            if (q.curvature[j] <= NEARLY_SINGULAR * Math.abs(q.hessian[width + j][width + j])) {
                double weight = viscosity.of(interval, j, costate);
                double rise = interval.to[n + j] - interval.from[n + j];
                policy.viscosities[k * m + j] = weight;
                policy.stepErrors[k] += weight * rise * rise;
                q.gradient[n + j] -= 2 * weight * rise;
                q.gradient[width + j] += 2 * weight * rise;
                q.hessian[n + j][n + j] += 2 * weight;
                q.hessian[width + j][n + j] -= 2 * weight;
                q.hessian[width + j][width + j] += 2 * weight;
            }
        }
    }

    private void choose(Policy policy, int k, double damping) {
        double[] point = policy.path.interval(k).to;
        for (int j = 0; j < m; j++) {
            double control = point[n + j];
            double range = instance.high[j] - instance.low[j];
            for (int r = 0; r <= j; r++) {
                box.matrix[j][r] = q.hessian[width + j][width + r];
                box.matrix[r][j] = box.matrix[j][r];
            }
            box.gradient[j] = q.gradient[width + j];
            box.low[j] = instance.low[j] - control;
            box.high[j] = instance.high[j] - control;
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
    private void eliminate(Policy policy, int k) {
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
