package episweep.numerics.continuation;

import episweep.numerics.continuation.CurveTrace.End;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a curve by a tangent predictor and a Newton corrector, around its folds, between two values of its parameter.
 * Lengths are in units of the curve's weights.
 *
 * @param straightness how far each end's tangent may miss the other end of a step, as a share of the step
 * @param mostSteps how many steps may be tried, the failed ones included
 */
public record Continuation(ImplicitCurve curve, double low, double high, double straightness, int mostSteps) {
    /** A step this short may cross a kink or another curve. */
    private static final double SHORT = 1e-6;

    /** A step this short is lost in the corrector's rounding. */
    private static final double SHORTEST = 1e-11;

    /** A coordinate that is this far below zero is negative by more than rounding. */
    private static final double NEGATIVE = 1e-10;

    /** A coordinate that falls at least this fast is on its way to zero, and has not come to rest there. */
    private static final double FALLING = 1e-4;

    /** A curve that cannot be followed this last bit to where a coordinate is 0 is extended by its tangent. */
    private static final double LAST_BIT = 1e-4;

    /** The part of the curve that lies ahead of a point. */
    public CurveTrace from(CurvePoint first) {
        return follow(first, false);
    }

    /** The same, for a point that the curve may come round to. */
    public CurveTrace around(CurvePoint first) {
        return follow(first, true);
    }

    /** Whether a point has a coordinate below 0 that may not be. */
    public boolean isNegative(CurvePoint point) {
        return IntStream.of(curve.unknowns).anyMatch(i -> isNegative(point, i));
    }

    private boolean isNegative(CurvePoint point, int coordinate) {
        return curve.isNonNegative(coordinate)
                && point.coordinate(coordinate) < -NEGATIVE * point.weights()[coordinate];
    }

    /** Whether a point has a coordinate at 0 that the curve would take below. */
    private boolean hasEmptied(CurvePoint point) {
        for (int i : curve.unknowns) {
            if (point.coordinate(i) == 0 && isFalling(point, i)) {
                return true;
            }
        }
        return false;
    }

    private CurveTrace follow(CurvePoint first, boolean mayClose) {
        CurveTrace trace = new CurveTrace(first);
        double boldness = 1;
        for (int steps = 0; !isLeaving(trace.last()); steps++) {
            CurvePoint point = trace.last();
            double length = boldness * curve.longestStep(point);
            if (!(length >= SHORTEST) || steps > mostSteps) {
                return giveUp(trace);
            }
            CurvePoint next = step(point, length);
            CurveTrace piece = next == null ? null : examine(point, next, length);
            if (piece == null) {
                boldness /= 3;
                continue;
            }
            boldness = Math.min(1, 2 * boldness);
            boolean closed =
                    mayClose && cutAtReturn(piece, first, trace.points().size() > 1);
            trace.append(piece);
            if (closed) {
                return trace.ended(End.CLOSED);
            } else if (hasEmptied(trace.last()) || curve.endsAt(point, trace.last(), length)) {
                return trace.ended(End.NATURAL);
            }
        }
        return trace;
    }

    /** A curve that meets another just where a coordinate reaches 0 cannot be followed all the way there. */
    private CurveTrace giveUp(CurveTrace trace) {
        CurvePoint point = trace.last();
        for (int i : curve.unknowns) {
            double length = -point.coordinate(i) / point.tangent()[i];
            if (isFalling(point, i) && length < LAST_BIT) {
                double[] position = point.ahead(length);
                position[i] = 0;
                trace.points().add(point.movedTo(position));
                return trace.ended(End.NATURAL);
            }
        }
        return trace.ended(End.LOST);
    }

    private boolean isLeaving(CurvePoint point) {
        return point.heading() > 0 ? point.parameter() >= high : point.parameter() <= low;
    }

    private boolean isFalling(CurvePoint point, int coordinate) {
        return curve.isNonNegative(coordinate) && point.speed(coordinate) < -FALLING;
    }

    /** The next point, or null if the step was too long. */
    private @Nullable CurvePoint step(CurvePoint point, double length) {
        int parameter = curve.parameter;
        double bound = point.heading() > 0 ? high : low;
        double toBound = (bound - point.parameter()) / point.tangent()[parameter];
        // A step that would stop just short of the bound goes on to it.
        boolean lands = Math.abs(toBound) <= 1.1 * length;
        double[] guess = point.ahead(lands ? toBound : length);
        guess[parameter] = lands ? bound : guess[parameter];
        CurvePoint next = correct(point, guess, lands ? parameter : fastest(point, guess));
        // Beyond a kink the coordinate that led may have turned back, but some other goes on.
        for (int k = 0; next == null && length < SHORT && k < curve.unknowns.length - 1; k++) {
            next = correct(point, guess, curve.unknowns[k]);
        }
        if (next != null && (next.parameter() > high || next.parameter() < low)) {
            next = land(point, next, parameter, next.parameter() > high ? high : low);
        }
        for (int i : curve.unknowns) {
            if (next != null && isNegative(next, i)) {
                next = curve.isSingularAtZero(i) ? null : land(point, next, i, 0);
            }
        }
        return next;
    }

    private int fastest(CurvePoint point, double[] guess) {
        double[] weights = new double[guess.length];
        curve.weigh(guess, weights);
        int held = curve.parameter;
        double best = 0;
        for (int i : curve.unknowns) {
            double speed = curve.preference(i) * Math.abs(point.tangent()[i]) / weights[i];
            if (speed > best) {
                best = speed;
                held = i;
            }
        }
        return held;
    }

    /** The point on the way to {@code beyond} at which a coordinate has this value. */
    private @Nullable CurvePoint land(CurvePoint point, CurvePoint beyond, int held, double value) {
        double[] guess = point.towards(
                beyond, (value - point.coordinate(held)) / (beyond.coordinate(held) - point.coordinate(held)));
        guess[held] = value;
        return correct(point, guess, held);
    }

    /** Corrects a guess, unless either end's tangent misses the other end by so much that it may be another curve. */
    private @Nullable CurvePoint correct(CurvePoint point, double[] guess, int held) {
        double width = guess[held] - point.coordinate(held);
        CurvePoint next = width == 0 ? null : curve.correct(guess, held, width);
        if (next == null) {
            return null;
        }
        double[] back = next.ahead(-width / next.tangent()[held]);
        double length = 0;
        double miss = 0;
        for (int i : curve.unknowns) {
            double weight = Math.max(point.weights()[i], next.weights()[i]);
            length = Math.max(length, Math.abs(guess[i] - point.coordinate(i)) / weight);
            miss = Math.max(miss, Math.abs(next.coordinate(i) - guess[i]) / weight);
            miss = Math.max(miss, Math.abs(back[i] - point.coordinate(i)) / weight);
        }
        boolean atKink = length < SHORT / 10 && point.distance(next) < 100 * SHORT;
        return miss <= straightness * length || atKink ? next : null;
    }

    /** The trace from one point to the next, or null if the step was too long. */
    private @Nullable CurveTrace examine(CurvePoint point, CurvePoint next, double length) {
        CurveTrace piece = new CurveTrace(point);
        if (curve.orientation(point) * curve.orientation(next) >= 0) {
            return new TestFunctionScan(curve, piece).reach(next) ? piece : null;
        } else if (length > 10 * SHORT) {
            return null;
        } else if (!hasEmptied(next)) {
            piece.events().add(new CurveTrace.BranchPoint(point, next));
        }
        piece.points().add(next);
        return piece;
    }

    /** If a piece passes the curve's first point again, as on an isola, cuts it off there. */
    private boolean cutAtReturn(CurveTrace piece, CurvePoint first, boolean underWay) {
        List<CurvePoint> points = piece.points();
        double way = Math.signum(first.heading());
        for (int k = underWay ? 1 : 2; k < points.size(); k++) {
            CurvePoint a = points.get(k - 1);
            CurvePoint b = points.get(k);
            if (way * a.parameter() < way * first.parameter()
                    && way * first.parameter() <= way * b.parameter()
                    && first.distance(curve.crossing(a, b, point -> point.parameter() - first.parameter())
                                    .point())
                            < SHORT) {
                points.subList(k, points.size()).clear();
                points.add(first);
                return true;
            }
        }
        return false;
    }
}
