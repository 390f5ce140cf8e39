package episweep.epidemics.control.mesh;

import java.util.Arrays;

/** A control problem at given parameters and initial values. */
public final class ControlProblemAtPoint {
    /** Bounds that are out of order by this share differ only by rounding: [0.1 + 0.2, 0.3] is meant as one value. */
    private static final double ROUNDING = 1e-14;

    public final ControlledDynamics dynamics;
    public final double[] parameters;
    public final double[] low;
    public final double[] high;
    public final double absoluteTolerance;

    /** All the system's variables, not only the states of the dynamics. */
    public final double[] initial;

    public ControlProblemAtPoint(ControlledDynamics dynamics, double[] parameters, double[] initial) {
        this.dynamics = dynamics;
        this.parameters = parameters;
        this.initial = initial;
        int m = dynamics.controls;
        double[] limits = dynamics.limits.evaluate(0, new double[0], parameters);
        low = Arrays.copyOfRange(limits, 0, m);
        high = Arrays.copyOfRange(limits, m, 2 * m);
        absoluteTolerance = limits[2 * m];
        for (int j = 0; j < m; j++) {
            low[j] = low[j] > high[j] && low[j] - high[j] <= ROUNDING * Math.max(1, Math.abs(high[j]))
                    ? high[j]
                    : low[j];
        }
    }

    /** Whether some control's bounds are not finite or not in order. */
    public boolean badlyBounded() {
        for (int j = 0; j < low.length; j++) {
            if (!(low[j] <= high[j] && Double.isFinite(high[j] - low[j]))) {
                return true;
            }
        }
        return false;
    }

    public double clamp(int control, double value) {
        return value >= high[control] ? high[control] : value > low[control] ? value : low[control];
    }

    /** The point of these variables of the system and these controls. */
    public double[] point(double[] variables, double[] controls) {
        double[] point = new double[dynamics.width()];
        for (int i = 0; i < dynamics.states; i++) {
            point[i] = variables[dynamics.variableIndices[i]];
        }
        System.arraycopy(controls, 0, point, dynamics.states, dynamics.controls);
        return point;
    }
}
