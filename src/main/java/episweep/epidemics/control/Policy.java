package episweep.epidemics.control;

/** What a backward pass learns about a path: how to improve it, and how far from optimal it is. */
final class Policy {
    final Path path;

    /** Entry k·controls + j concerns control j at the end of interval k: the cost's derivative, and Newton's step. */
    final double[] gradient;

    final double[] step;

    /** For each of those entries, the weight of the penalty on the square of the control's rise. */
    final double[] viscosities;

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

    Policy(Path path, ControlledDynamics dynamics) {
        this.path = path;
        controls = dynamics.controls;
        width = dynamics.width();
        gradient = new double[path.size() * controls];
        step = new double[gradient.length];
        viscosities = new double[gradient.length];
        gains = new double[gradient.length * width];
        shapeErrors = new double[path.size()];
        stepErrors = new double[path.size()];
    }

    /** The cost of a path that has all of this one's nodes, with this policy's penalty on its controls' rises. */
    double merit(Path rival) {
        double merit = rival.cost();
        int at = 0;
        for (int k = 0; k < path.size(); k++) {
            double[] from = rival.interval(at).from;
            while (rival.interval(at).end < path.interval(k).end) {
                at++;
            }
            double[] to = rival.interval(at++).to;
            for (int j = 0; j < controls; j++) {
                double rise = to[width - controls + j] - from[width - controls + j];
                merit += viscosities[k * controls + j] * rise * rise;
            }
        }
        return merit;
    }

    /** Control j at the end of interval k, after a share of the step, for a run that starts the interval at a point. */
    double control(int k, int j, double share, double[] point) {
        Interval interval = path.interval(k);
        int entry = k * controls + j;
        double change = share * step[entry];
        for (int c = 0; c < width; c++) {
            change += gains[entry * width + c] * (point[c] - interval.from[c]);
        }
        return interval.to[width - controls + j] + change;
    }
}
