package episweep.epidemics.bifurcation;

import episweep.epidemics.bifurcation.Curve.Zero;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds the special points between neighbouring nodes. A change of sign alone would miss two zeros in one step, so a
 * step is halved until each test function is either nearly straight or well clear of zero.
 *
 * <p>Hopf points are zeros of the sorted roots' own real parts, so a neutral saddle is never mistaken for one.
 */
final class Scan {
    /** A stretch this short is not halved again: the rates have a kink in it. */
    private static final double SHORTEST = 1e-9;

    /** The share of a step that is left out on either side of a fold, where the parameter differs by its square. */
    private static final double BESIDE_FOLD = 1e-6;

    private static final int MOST_HALVINGS = 2000;

    private final Track track;
    private final Curve curve;
    private int halvings;

    /** Prepares to extend a track. */
    Scan(Track track) {
        this.track = track;
        curve = track.curve;
    }

    /** Extends the track to a node. False if an equilibrium on the way was not found. */
    boolean reach(BranchNode b) {
        BranchNode a = track.last();
        if (a.heading() > 0 != b.heading() > 0) {
            return passFold(a, b);
        } else if (a.distance(b.position) < SHORTEST) {
            return cross(b);
        }
        BranchNode middle = ++halvings > MOST_HALVINGS ? null : curve.between(a, b, 0.5);
        return middle != null && reach(middle, b, 0.5);
    }

    /** Extends the track to {@code b}, through a known node a share of the way there. */
    boolean reach(BranchNode middle, BranchNode b, double share) {
        return isResolved(track.last(), middle, b, share) ? cross(middle) && cross(b) : reach(middle) && reach(b);
    }

    /** Notes the test functions that are zero at an end of the range, where no change of sign can show it. */
    void checkEnd(BranchNode end, BranchNode inner) {
        for (int k = 0; k < end.tests(); k++) {
            boolean vanishes = Math.abs(end.test(k)) <= end.doubt(k) && Math.abs(inner.test(k)) > inner.doubt(k);
            if (vanishes && (k < end.invasions.length || (end.mode(k).frequency() > 0 && end.doubt(k) < 1e-9))) {
                note(k, end, inner.test(k) > 0 == inner.value() > end.value());
            }
        }
    }

    /** The two sides are scanned apart, which finds a Hopf point that would look like part of the fold. */
    private boolean passFold(BranchNode a, BranchNode b) {
        Zero fold = curve.zero(a, b, BranchNode::heading);
        double beside = Math.max(BESIDE_FOLD, 1e-9 / a.distance(b.position));
        BranchNode before = fold.share() > beside ? curve.between(a, b, fold.share() - beside) : a;
        BranchNode after = fold.share() < 1 - beside ? curve.between(a, b, fold.share() + beside) : b;
        if (before == null
                || after == null
                || fold.width() > 1e-6
                || ++halvings > MOST_HALVINGS
                || (fold.share() > beside && !reach(before))) {
            return false;
        }
        track.mark(BifurcationKind.FOLD, fold.node(), "");
        track.nodes.add(fold.node());
        track.nodes.add(after);
        return fold.share() >= 1 - beside || reach(b);
    }

    private boolean isResolved(BranchNode a, BranchNode middle, BranchNode b, double share) {
        int tests = Math.min(middle.tests(), Math.min(a.tests(), b.tests()));
        for (int k = 0; k < tests; k++) {
            double from = a.test(k);
            double to = b.test(k);
            double inside = middle.test(k);
            double bulge = Math.abs(inside - from - share * (to - from)) / (4 * share * (1 - share));
            double rise = Math.abs(to - from);
            double least = Math.min(Math.abs(inside), Math.min(Math.abs(from), Math.abs(to)));
            boolean clear = from > 0 == to > 0 && least > 2 * bulge + 0.1 * rise;
            boolean straight = bulge <= 0.08 * rise + Math.max(middle.doubt(k), Math.max(a.doubt(k), b.doubt(k)));
            boolean real = a.isRealRoot(k)
                    && middle.isRealRoot(k)
                    && b.isRealRoot(k)
                    && from > 0 == to > 0
                    && from > 0 == inside > 0;
            if (!clear && !straight && !real) {
                return false;
            }
        }
        return !(curve instanceof Face face) || (isMonotone(face, a, middle) && isMonotone(face, middle, b));
    }

    /** Whether the cubic through the parameter's values and slopes stays well away from turning, as near a cusp. */
    private static boolean isMonotone(Face face, BranchNode a, BranchNode b) {
        int held = face.fastest(a, b);
        int parameter = face.parameter;
        double rise = b.value() - a.value();
        if (a.heading() > 0 != b.heading() > 0) {
            return false;
        } else if (held == parameter || Math.abs(rise) < 1e-11 * a.weights[parameter]) {
            return true;
        }
        double slope = rise / (b.position[held] - a.position[held]);
        double first = a.tangent[parameter] / a.tangent[held] / slope;
        double last = b.tangent[parameter] / b.tangent[held] / slope;
        double sag = 3 * (first + last) - 6;
        double u = sag > 0 ? Math.max(0, Math.min(1, (first - last + sag) / (2 * sag))) : 0;
        return first + u * (last - first) - sag * u * (1 - u) >= 0.5 * Math.min(first, last) && first > 0;
    }

    /** Extends the track by a stretch in which no test function has more than one zero. */
    private boolean cross(BranchNode b) {
        BranchNode a = track.last();
        List<Zero> zeros = new ArrayList<>(0);
        for (int k = 0; k < Math.max(a.tests(), b.tests()); k++) {
            boolean conjugate = k > a.invasions.length && a.test(k) == a.test(k - 1) && b.test(k) == b.test(k - 1);
            boolean certain = Math.abs(a.test(k)) > a.doubt(k) || Math.abs(b.test(k)) > b.doubt(k);
            if (a.test(k) > 0 != b.test(k) > 0 && certain && !conjugate) {
                int test = k;
                Zero zero = curve.zero(a, b, node -> node.test(test));
                if (zero.width() > 1e-8) {
                    return false;
                }
                note(k, zero.node(), b.test(k) > 0 == b.value() > a.value());
                zeros.add(zero);
            }
        }
        zeros.sort(Comparator.comparingDouble(Zero::share));
        zeros.forEach(zero -> track.nodes.add(zero.node()));
        track.nodes.add(b);
        return true;
    }

    private void note(int test, BranchNode node, boolean rising) {
        if (test < node.invasions.length) {
            track.crossings.add(new Track.Crossing(node, curve.absent().get(test), rising));
            return;
        }
        Mode mode = node.mode(test);
        if (mode.frequency() > 0 && mode.lean() < 1e-4) {
            track.marks.add(new Track.Mark(BifurcationKind.HOPF, node, mode.frequency(), ""));
        } else if (mode.isCertain()) {
            track.mark(BifurcationKind.THRESHOLD, node, "a root jumps across the imaginary axis");
        }
    }
}
