package episweep.epidemics.chance;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The points of a job with chance, and what the same model without chance gives at each.
 *
 * @param evaluator of that model; empty if the replicates are only simulated
 * @param points takes some points' indices, and gives each point
 */
public record MeanField(long size, Optional<PointEvaluator> evaluator, Function<List<Long>, List<Point>> points) {
    /** A model at its own values, with no analysis. */
    static final MeanField NONE =
            new MeanField(1, Optional.empty(), indices -> List.of(new Point(new double[0], Optional.empty())));

    /** The values of the varied names, and the result there. A value that had no solution is NaN. */
    @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
    public record Point(double[] values, Optional<PointResult> result) {}
}
