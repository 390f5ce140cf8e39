package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.epidemics.control.mesh.MeshStepper;

/**
 * Keeps a control that has no curvature of its own from chattering. On a singular arc a zigzag changes the cost by as
 * little as it changes the error of the steps, on a mesh of any fineness, so the search may find that it pays. A
 * penalty on the square of each interval's rise, a few times that error, makes it unprofitable and vanishes as fast as
 * the error does. For one thread.
 */
final class ChatterPenalty {
    private static final double MARGIN = 10;

    /** The rise with which the error is probed, as a share of the control's range. */
    private static final double PROBE = 1e-3;

    private final ControlProblemAtPoint problem;
    private final MeshStepper stepper;
    private final int n;

    ChatterPenalty(ControlProblemAtPoint problem) {
        this.problem = problem;
        n = problem.dynamics.states;
        stepper = new MeshStepper(problem, new double[n]);
    }

    /** The penalty over the square of the rise of control j, given the costate at the interval's end. */
    double of(MeshInterval interval, int j, double[] costate) {
        double rise = PROBE * (problem.high[j] - problem.low[j]);
        double level = (interval.from[n + j] + interval.to[n + j]) / 2;
        if (level <= problem.low[j] || level >= problem.high[j] || interval.length() == 0) {
            return 0;
        }
        level = Math.max(problem.low[j] + rise, Math.min(problem.high[j] - rise, level));
        double bend = error(interval, j, level, rise, costate)
                + error(interval, j, level, -rise, costate)
                - 2 * error(interval, j, level, 0, costate);
        return Double.isFinite(bend) ? MARGIN * Math.abs(bend) / (2 * rise * rise) : 0;
    }

    private double error(MeshInterval interval, int j, double level, double rise, double[] costate) {
        double[] from = interval.from.clone();
        double[] to = interval.to.clone();
        from[n + j] = level - rise / 2;
        to[n + j] = level + rise / 2;
        return stepper.step(interval.method, interval.start, interval.end, from, to)
                .costError(costate);
    }
}
