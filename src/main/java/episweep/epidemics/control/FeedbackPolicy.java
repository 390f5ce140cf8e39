package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlledDynamics;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.epidemics.control.mesh.MeshTrajectory;

/** What a backward pass learns about a trajectory: how to improve it, and how far from optimal it is. */
final class FeedbackPolicy {
    final MeshTrajectory trajectory;

    /** Entry k·controls + j concerns control j at the end of interval k: the cost's derivative, and Newton's step. */
    final double[] gradient;

    final double[] step;

    /** For each of those entries, the weight of the penalty on the square of the control's rise. */
    final double[] penaltyWeights;

    /** For each of those entries a row: how the control answers a change of the point at the interval's start. */
    final double[] gains;

    /** For each interval, the cost that a control with more freedom in it would save. */
    final double[] shapeErrors;

    /** For each interval, what its local error adds to the cost. */
    final double[] stepErrors;

    /** The fall in cost that the whole step promises. */
    double decrease;

    /** The projected gradient, as the cost that it would save: the integral of H(u) − min H, to second order. */
    double gap;

    private final int controls;
    private final int width;

    FeedbackPolicy(MeshTrajectory trajectory, ControlledDynamics dynamics) {
        this.trajectory = trajectory;
        controls = dynamics.controls;
        width = dynamics.width();
        gradient = new double[trajectory.size() * controls];
        step = new double[gradient.length];
        penaltyWeights = new double[gradient.length];
        gains = new double[gradient.length * width];
        shapeErrors = new double[trajectory.size()];
        stepErrors = new double[trajectory.size()];
    }

    /** The cost of a trajectory that has all of this one's nodes, with this policy's penalty on its controls' rises. */
    double merit(MeshTrajectory trial) {
        double merit = trial.cost();
        int at = 0;
        for (int k = 0; k < trajectory.size(); k++) {
            double[] from = trial.interval(at).from;
            while (trial.interval(at).end < trajectory.interval(k).end) {
                at++;
            }
            double[] to = trial.interval(at++).to;
            for (int j = 0; j < controls; j++) {
                double rise = to[width - controls + j] - from[width - controls + j];
                merit += penaltyWeights[k * controls + j] * rise * rise;
            }
        }
        return merit;
    }

    /** Control j at the end of interval k, after a share of the step, for a run that starts the interval at a point. */
    double control(int k, int j, double share, double[] point) {
        MeshInterval interval = trajectory.interval(k);
        int entry = k * controls + j;
        double change = share * step[entry];
        for (int c = 0; c < width; c++) {
            change += gains[entry * width + c] * (point[c] - interval.from[c]);
        }
        return interval.to[width - controls + j] + change;
    }
}
