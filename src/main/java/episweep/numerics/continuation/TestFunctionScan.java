package episweep.numerics.continuation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Extends a trace to a neighbouring point, and locates the folds and the zeros of test functions on the way. A change
 * of sign alone would miss two zeros in one step, so a step is halved until each test function is either nearly
 * straight or well clear of zero.
 */
public final class TestFunctionScan {
    /** A stretch this short, in weights, is not halved again: the equations have a kink in it. */
    private static final double SHORTEST = 1e-9;

    /** The share of a step that is left out on either side of a fold, where the parameter differs by its square. */
    private static final double BESIDE_FOLD = 1e-6;

    /** A zero whose two sides stay farther apart than this, in weights, lies in a gap of the curve. */
    private static final double WIDEST_ZERO = 1e-8;

    private static final double WIDEST_FOLD = 1e-6;

    /** A function whose middle lies within this share of its rise from the chord cannot turn back. */
    private static final double STRAIGHT = 0.08;

    private static final int MOST_HALVINGS = 2000;

    /** On a noisy curve, a stretch must be this many times as long as the noise to show a slope. */
    private static final double ABOVE_NOISE = 1e4;

    private final double shortest;
    private final Curve curve;
    private final CurveTrace trace;
    private int halvings;

    public TestFunctionScan(Curve curve, CurveTrace trace) {
        this.curve = curve;
        shortest = Math.max(SHORTEST, ABOVE_NOISE * curve.inexactness());
        this.trace = trace;
    }

    /** Extends the trace to a point. False if a point on the way was not found. */
    public boolean reach(CurvePoint b) {
        CurvePoint a = trace.last();
        if (curve.isResolved(a, b)) {
            return cross(b);
        } else if (a.heading() > 0 != b.heading() > 0) {
            return passFold(a, b);
        } else if (a.distance(b) < shortest) {
            return cross(b);
        }
        CurvePoint middle = ++halvings > MOST_HALVINGS ? null : curve.between(a, b, 0.5);
        return middle != null && reach(middle, b, 0.5);
    }

    /** Extends the trace to {@code b}, through a known point a share of the way there. */
    public boolean reach(CurvePoint middle, CurvePoint b, double share) {
        return isResolved(trace.last(), middle, b, share) ? cross(middle) && cross(b) : reach(middle) && reach(b);
    }

    /** The test functions that are zero at an end of a trace, where no change of sign can show it. */
    public static List<CurveTrace.SignChange> zerosAtEnd(CurvePoint end, CurvePoint inner) {
        return IntStream.range(0, end.tests().size())
                .filter(k -> Math.abs(end.test(k)) <= end.doubt(k) && Math.abs(inner.test(k)) > inner.doubt(k))
                .mapToObj(k -> new CurveTrace.SignChange(
                        end, end.tests().get(k), inner.test(k) > 0 == inner.parameter() > end.parameter()))
                .toList();
    }

    /** The two sides are scanned apart, which finds a zero that would look like part of the fold. */
    private boolean passFold(CurvePoint a, CurvePoint b) {
        Curve.Crossing fold = curve.crossing(a, b, CurvePoint::heading);
        double beside = Math.max(BESIDE_FOLD, shortest / a.distance(b));
        CurvePoint before = fold.share() > beside ? curve.between(a, b, fold.share() - beside) : a;
        CurvePoint after = fold.share() < 1 - beside ? curve.between(a, b, fold.share() + beside) : b;
        if (before == null
                || after == null
                || fold.width() > Math.max(WIDEST_FOLD, shortest)
                || ++halvings > MOST_HALVINGS
                || (fold.share() > beside && !reach(before))) {
            return false;
        }
        trace.events().add(new CurveTrace.Fold(fold.point()));
        trace.points().add(fold.point());
        trace.points().add(after);
        return fold.share() >= 1 - beside || reach(b);
    }

    private boolean isResolved(CurvePoint a, CurvePoint middle, CurvePoint b, double share) {
        int tests = Math.min(
                middle.tests().size(), Math.min(a.tests().size(), b.tests().size()));
        for (int k = 0; k < tests; k++) {
            double from = a.test(k);
            double to = b.test(k);
            double inside = middle.test(k);
            double bulge = Math.abs(inside - from - share * (to - from)) / (4 * share * (1 - share));
            double rise = Math.abs(to - from);
            double least = Math.min(Math.abs(inside), Math.min(Math.abs(from), Math.abs(to)));
            boolean clear = from > 0 == to > 0 && least > 2 * bulge + 0.1 * rise;
            boolean straight = bulge <= STRAIGHT * rise + Math.max(middle.doubt(k), Math.max(a.doubt(k), b.doubt(k)));
            if (!clear && !straight) {
                return false;
            }
        }
        return curve.isMonotone(a, middle) && curve.isMonotone(middle, b);
    }

    /** Extends the trace by a stretch in which no test function has more than one zero. */
    private boolean cross(CurvePoint b) {
        CurvePoint a = trace.last();
        List<Curve.Crossing> zeros = new ArrayList<>(0);
        for (int k = 0; k < Math.max(a.tests().size(), b.tests().size()); k++) {
            // The two roots of a complex pair are one test function.
            boolean repeated = k > 0
                    && k < a.tests().size()
                    && b.test(k) == b.test(k - 1)
                    && a.tests().get(k).equals(a.tests().get(k - 1));
            boolean certain = Math.abs(a.test(k)) > a.doubt(k) || Math.abs(b.test(k)) > b.doubt(k);
            if (a.test(k) > 0 != b.test(k) > 0 && certain && !repeated) {
                int index = k;
                Curve.Crossing zero = curve.crossing(a, b, point -> point.test(index));
                if (zero.width() > Math.max(WIDEST_ZERO, shortest)
                        || k >= zero.point().tests().size()) {
                    return false;
                }
                boolean rising = b.test(k) > 0 == b.parameter() > a.parameter();
                trace.events()
                        .add(new CurveTrace.SignChange(
                                zero.point(), zero.point().tests().get(k), rising));
                zeros.add(zero);
            }
        }
        zeros.sort(Comparator.comparingDouble(Curve.Crossing::share));
        zeros.forEach(zero -> trace.points().add(zero.point()));
        trace.points().add(b);
        return true;
    }
}
