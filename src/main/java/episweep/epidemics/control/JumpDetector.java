package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.MeshInterval;
import episweep.epidemics.control.mesh.MeshTrajectory;
import episweep.numerics.roots.ScalarSearch;

/**
 * Tells a jump from a kink. The derivatives of {@code if(I > 5, 1, 0)} are zero on both sides, so a search is blind to
 * it and would call any control optimal; {@code if(I > 5, I - 5, 0)} does no harm.
 */
record JumpDetector(ControlProblemAtPoint problem) {
    /** A rate is read this share of an interval before its switch changes, and where it has changed. */
    private static final double JUST_BEFORE = 1e-15;

    /** A smaller change than this share of the rate is rounding, or a jump too small to move the optimum. */
    private static final double NOTICEABLE = 1e-6;

    /** Whether a rate or the running cost jumps along the trajectory for a reason other than the time. */
    boolean along(MeshTrajectory trajectory) {
        int count = problem.dynamics.switches.size();
        for (int k = 0; k < trajectory.size() && count > 0; k++) {
            MeshInterval interval = trajectory.interval(k);
            double[] before = switches(interval, 0);
            double[] after = switches(interval, 1);
            for (int s = 0; s < count; s++) {
                if (before[s] != after[s] && interval.length() > 0 && jumps(interval, s, before[s])) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean jumps(MeshInterval interval, int which, double first) {
        double late = ScalarSearch.first(share -> switches(interval, share)[which] != first, 0, 1);
        double early = Math.max(0, late - JUST_BEFORE);
        double[] start = rates(interval, 0);
        double[] end = rates(interval, 1);
        double[] left = rates(interval, early);
        double[] right = rates(interval, late);
        for (int i = 0; i < left.length; i++) {
            if (Math.abs(right[i] - left[i]) > NOTICEABLE * (Math.abs(start[i]) + Math.abs(end[i]))) {
                return true;
            }
        }
        return false;
    }

    private double[] switches(MeshInterval interval, double share) {
        return problem.dynamics.switches.evaluate(time(interval, share), point(interval, share), problem.parameters);
    }

    private double[] rates(MeshInterval interval, double share) {
        return problem.dynamics.rates.evaluate(time(interval, share), point(interval, share), problem.parameters);
    }

    private static double time(MeshInterval interval, double share) {
        return Math.min(interval.start + share * interval.length(), Math.nextDown(interval.end));
    }

    private static double[] point(MeshInterval interval, double share) {
        double[] point = interval.to.clone();
        for (int c = 0; c < point.length && share < 1; c++) {
            point[c] = interval.from[c] + share * (interval.to[c] - interval.from[c]);
        }
        return point;
    }
}
