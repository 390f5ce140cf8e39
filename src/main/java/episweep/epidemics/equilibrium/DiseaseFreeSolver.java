package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import java.util.List;

/** Finds where the uninfected come to rest when nobody is infected. */
public final class DiseaseFreeSolver {
    private static final int MOST_STEPS = 400;

    private final ModelAtPoint point;
    private final double[] step;

    public DiseaseFreeSolver(ModelAtPoint point) {
        this.point = point;
        step = new double[point.size];
    }

    /** The initial values, with the infected returned to the compartments that they come from, in proportion. */
    public double[] start() {
        double[] initial = new FixedPeriods(point).released();
        double[] state = point.withoutInfected(initial);
        for (int i : point.infected) {
            int[] homes = point.epidemic.homes[i];
            double sum = 0;
            for (int home : homes) {
                sum += initial[home];
            }
            for (int home : homes) {
                state[home] += sum > 0 ? initial[i] * (initial[home] / sum) : home == homes[0] ? initial[i] : 0;
            }
        }
        return state;
    }

    /**
     * Moves a state without infection to its equilibrium. False if it finds none; the state is then far along the way.
     * An equilibrium that it finds may still repel.
     */
    public boolean settle(double[] state) {
        if (point.structure.settling.length == 0) {
            return true;
        }
        double[] start = state.clone();
        if (point.structure.settlesLinearly && solveAffine(state, start)) {
            return true;
        }
        System.arraycopy(start, 0, state, 0, state.length);
        return isAtRest(state) || relax(state, start);
    }

    /** Whether each settling compartment's rate is lost in the rounding of its terms. */
    public boolean isAtRest(double[] state) {
        point.evaluateRates(state);
        point.evaluateJacobian(state);
        for (int i : point.structure.settling) {
            double magnitude = 0;
            for (int j : point.structure.settling) {
                magnitude += Math.abs(point.jacobian[i * point.size + j] * state[j]);
            }
            if (!(Math.abs(point.rates[i]) <= 1e-12 * magnitude)) {
                return false;
            }
        }
        return true;
    }

    /** Solves for the state itself, not for a correction, which leaves an empty compartment exactly 0. */
    private boolean solveAffine(double[] state, double[] start) {
        int[] settling = point.structure.settling;
        for (int i : settling) {
            state[i] = 0;
        }
        if (!solve(state, start, 0)) {
            return false;
        }
        double scale = 0;
        for (int k = 0; k < settling.length; k++) {
            scale += Math.abs(step[k]);
        }
        for (int k = 0; k < settling.length; k++) {
            int i = settling[k];
            // Something that grows by itself leaves the solution behind, even if that is 0.
            boolean repels = point.jacobian[i * point.size + i] > 0 && !isKeeper(i);
            if (repels || (!point.signed[i] && step[k] < -1e-13 * scale)) {
                return false;
            }
            state[i] = point.signed[i] ? step[k] : Math.max(0, step[k]);
        }
        return Double.isFinite(scale);
    }

    /** Implicit Euler steps that lengthen into Newton's method, so the root is the one that the state is heading for. */
    private boolean relax(double[] state, double[] start) {
        int[] settling = point.structure.settling;
        double pace = 0;
        double speed = 0;
        for (int i : settling) {
            speed += Math.abs(point.rates[i]);
            for (int j : settling) {
                pace += Math.abs(point.jacobian[i * point.size + j]);
            }
        }
        double scale = point.scale(start) > 0 ? point.scale(start) : speed;
        pace = Math.max(pace, speed / scale);
        double damping = 4 * pace;
        int trembling = 0;
        for (int attempt = 0; attempt < MOST_STEPS && damping > 0 && point.scale(state) < 1e30 * scale; attempt++) {
            double change = solve(state, start, damping) ? change(state, scale) : Double.NaN;
            if (!(change <= 1)) {
                damping *= 4;
                continue;
            }
            for (int k = 0; k < settling.length; k++) {
                int i = settling[k];
                state[i] = point.signed[i] ? state[i] + step[k] : Math.max(0, state[i] + step[k]);
            }
            // Rounding in a large compartment can keep an empty one trembling.
            trembling = change < 1e-9 && damping < 1e-13 * pace ? trembling + 1 : 0;
            if (trembling > 0 && (change < 1e-13 || trembling > 20)) {
                double nothing = (change < 1e-13 ? 1e-20 : 1e-15) * scale;
                for (int i : settling) {
                    state[i] = Math.abs(state[i]) < nothing ? 0 : state[i];
                }
                return true;
            }
            damping /= change < 0.1 ? 8 : change < 0.4 ? 1.5 : 1;
        }
        return false;
    }

    /** The step's size beside the state; infinite if it runs against a growth too fast for it, or below zero. */
    private double change(double[] state, double scale) {
        int[] settling = point.structure.settling;
        double largest = 0;
        double heading = 0;
        for (int k = 0; k < settling.length; k++) {
            int i = settling[k];
            double size = Math.abs(state[i]) + 1e-6 * scale;
            largest = Math.max(largest, Math.abs(step[k]) / size);
            heading += isKeeper(i) ? 0 : step[k] / size * point.rates[i] / size;
            if (!point.signed[i] && state[i] + step[k] < -1e-13 * scale) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return heading < 0 && largest > 0.01 ? Double.POSITIVE_INFINITY : largest;
    }

    /** Solves (damping − J)·step = f, with the conserved totals in place of their keepers' rows. */
    private boolean solve(double[] state, double[] start, double damping) {
        int[] settling = point.structure.settling;
        int n = settling.length;
        point.evaluateRates(state);
        point.evaluateJacobian(state);
        point.impose(point.diseaseFreeTotals, state, start);
        double[] matrix = point.load(settling);
        for (int k = 0; k < n; k++) {
            matrix[k * n + k] -= isKeeper(settling[k]) ? 0 : damping;
            step[k] = -point.rates[settling[k]];
        }
        if (!point.lu.factor(n)) {
            return false;
        }
        point.lu.solve(step);
        return true;
    }

    private boolean isKeeper(int compartment) {
        List<ConservedTotal> totals = point.diseaseFreeTotals;
        for (int k = 0; k < totals.size(); k++) {
            if (totals.get(k).keeper == compartment) {
                return true;
            }
        }
        return false;
    }
}
