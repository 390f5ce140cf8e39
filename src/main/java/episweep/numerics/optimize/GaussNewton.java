package episweep.numerics.optimize;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Local minima by the Gauss–Newton method in a trust region, which for a likelihood is Fisher's scoring. The descents
 * from several starts move in step, so that the objective is asked for large blocks of points.
 */
public final class GaussNewton {
    /** The axis to hold when none is held. */
    public static final int NONE = -1;

    /** A descent ends when its model promises less than this, which is within 0.002 standard errors of the minimum. */
    private static final double FINE = 1e-6;

    /** The same for a minimum of which only the value matters. */
    public static final double COARSE = 1e-4;

    private final Objective objective;
    private final SearchBox box;

    public GaussNewton(Objective objective, SearchBox box) {
        this.objective = objective;
        this.box = box;
    }

    /** The minimum that each start leads to. Starts are in the coordinates of the box. */
    public List<Minimum> minimize(List<double[]> starts) {
        return minimize(starts, NONE, FINE);
    }

    /** The value, gradient and curvature at a point. */
    public Minimum linearize(double[] point) {
        return minimize(List.of(point), NONE, Double.POSITIVE_INFINITY).get(0);
    }

    /** The minimum from each start, with one coordinate held where each start has it. */
    public List<Minimum> minimize(List<double[]> starts, int held, double precision) {
        List<Descent> all = starts.stream()
                .map(start -> new Descent(objective, box, start, held, precision))
                .toList();
        List<Descent> moving = new ArrayList<>(all);
        while (!moving.isEmpty()) {
            List<List<double[]>> wanted = moving.stream().map(Descent::wanted).toList();
            Iterator<Optional<double[]>> outputs = objective
                    .outputs(wanted.stream()
                            .flatMap(List::stream)
                            .map(box::values)
                            .toList())
                    .iterator();
            for (int k = 0; k < moving.size(); k++) {
                moving.get(k)
                        .take(wanted.get(k).stream()
                                .map(point -> outputs.next())
                                .toList());
            }
            moving.removeIf(Descent::isOver);
        }
        return all.stream().map(Descent::minimum).toList();
    }
}
