package episweep.epidemics.control;

/**
 * Keeps a control that has no curvature of its own from chattering. On a singular arc a zigzag changes the cost by as
 * little as it changes the error of the steps, on a mesh of any fineness, so the search may find that it pays. A
 * penalty on the square of each interval's rise, a few times that error, makes it unprofitable and vanishes as fast as
 * the error does. For one thread.
 */
final class Viscosity {
    private static final double MARGIN = 10;

    /** The rise with which the error is probed, as a share of the control's range. */
    private static final double PROBE = 1e-3;

    private final Instance instance;
    private final Stepper stepper;
    private final int n;

    Viscosity(Instance instance) {
        this.instance = instance;
        n = instance.dynamics.states;
        stepper = new Stepper(instance, new double[n]);
    }

    /** The penalty over the square of the rise of control j, given the costate at the interval's end. */
    double of(Interval interval, int j, double[] costate) {
        double rise = PROBE * (instance.high[j] - instance.low[j]);
        double level = (interval.from[n + j] + interval.to[n + j]) / 2;
        if (level <= instance.low[j] || level >= instance.high[j] || interval.length() == 0) {
            return 0;
        }
        level = Math.max(instance.low[j] + rise, Math.min(instance.high[j] - rise, level));
        double bend = error(interval, j, level, rise, costate)
                + error(interval, j, level, -rise, costate)
                - 2 * error(interval, j, level, 0, costate);
        return Double.isFinite(bend) ? MARGIN * Math.abs(bend) / (2 * rise * rise) : 0;
    }

    private double error(Interval interval, int j, double level, double rise, double[] costate) {
        double[] from = interval.from.clone();
        double[] to = interval.to.clone();
        from[n + j] = level - rise / 2;
        to[n + j] = level + rise / 2;
        return stepper.step(interval.method, interval.start, interval.end, from, to)
                .costError(costate);
    }
}
