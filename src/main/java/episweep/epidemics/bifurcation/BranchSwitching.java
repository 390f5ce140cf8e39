package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.Strain;
import episweep.epidemics.equilibrium.Invasion;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Steps from a point where two branches meet onto the branch that is not yet known. */
final class BranchSwitching {
    /** The share of the population that a new branch is first given of its newcomers. */
    private static final double TRACE = 1e-12;

    /** A first point that lies farther from the threshold than this, in weights, belongs to another branch. */
    private static final double AT_THRESHOLD = 1e-4;

    /** If the parameter has not moved by the time this share is infected, the branch is vertical. */
    private static final double VERTICAL = 1e-3;

    /** How far to one side of a branch another is sought, and how far from there it may be found, in weights. */
    static final double ASIDE = 1e-2;

    private static final double FARTHEST = 0.3;

    /** Two unit tangents with a larger product are those of one branch. */
    private static final double PARALLEL = 0.99;

    private BranchSwitching() {}

    /**
     * The first point of the branch that starts at a transcritical point, where the parameter has measurably moved; null
     * if no branch starts there. The side that it leans to is the sign of Castillo-Chavez and Song's (2004) coefficient
     * a, and reading it off the branch also decides the case a = 0.
     */
    static @Nullable CurvePoint atThreshold(
            GridLine line, EndemicCurve curve, TracedBranch.InvasionThreshold threshold, BitSet newcomers) {
        CurvePoint resident = threshold.point();
        double[] guess = resident.position().clone();
        line.moveTo(resident.parameter());
        double scale = line.model.scale(guess);
        Optional<Invasion> invasion = Invasion.of(line.model, new Strain(newcomers, newcomers), guess);
        if (invasion.isEmpty()) {
            return null;
        }
        invasion.get().seed(guess, TRACE * scale);
        int held = threshold.invader().stream()
                .boxed()
                .max(Comparator.comparingDouble(i -> guess[i]))
                .orElseThrow();
        CurvePoint point = curve.correct(guess, held, 1);
        if (point == null
                || Math.abs(point.parameter() - resident.parameter())
                        > AT_THRESHOLD * resident.weights()[curve.parameter]) {
            return null;
        }
        while (point != null && Math.abs(point.heading()) < 10 * EndemicCurve.STALLED) {
            if (point.coordinate(held) > VERTICAL * scale) {
                return null;
            }
            // The heading grows in proportion to the newcomers.
            double growth = Math.max(3, Math.min(1e4, 30 * EndemicCurve.STALLED / Math.abs(point.heading())));
            point = curve.correct(
                    point.ahead(
                            Math.min(growth * point.coordinate(held), 3 * VERTICAL * scale) / point.tangent()[held]),
                    held,
                    1);
        }
        return point;
    }

    /**
     * An equilibrium a little to one side of a branch, on the branch that crosses it next to this point; or null. That
     * one lies in the plane of the tangent and a second null vector, so a fan of directions in the plane is tried.
     */
    static @Nullable CurvePoint atFork(EndemicCurve curve, CurvePoint fork, double side) {
        double[] along = direction(fork);
        double[] across = curve.secondNullVector(fork);
        double overlap = Vectors.dot(along, across);
        Arrays.setAll(across, i -> across[i] - overlap * along[i]);
        double length = Math.sqrt(Vectors.dot(across, across));
        for (double slant : new double[] {0, 1, -1, 3, -3}) {
            double[] guess = fork.position().clone();
            int held = curve.parameter;
            double largest = 0;
            for (int i : curve.unknowns) {
                double step = side * (across[i] / length + slant * along[i]);
                guess[i] += step * fork.weights()[i];
                held = Math.abs(step) > largest ? i : held;
                largest = Math.max(largest, Math.abs(step));
            }
            CurvePoint point = curve.correct(guess, held, 1);
            if (point != null
                    && fork.distance(point) < FARTHEST
                    && Math.abs(Vectors.dot(along, direction(point))) < PARALLEL) {
                return point;
            }
        }
        return null;
    }

    private static double[] direction(CurvePoint point) {
        return IntStream.range(0, point.position().length)
                .mapToDouble(point::speed)
                .toArray();
    }
}
