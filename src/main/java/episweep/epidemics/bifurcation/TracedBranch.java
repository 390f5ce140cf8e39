package episweep.epidemics.bifurcation;

import episweep.numerics.continuation.Curve;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.CurveTrace;
import episweep.numerics.continuation.TestFunctionScan;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A branch of equilibria that has been followed, with the events on it read as bifurcations. */
final class TracedBranch {
    /** A complex root within this share of its size from the imaginary axis has crossed it, and has not jumped. */
    private static final double ON_AXIS = 1e-4;

    /** At an end of the range, a root is known to lie on the axis only if rounding has moved it less than this. */
    private static final double SHARP = 1e-9;

    /** A compartment below this share of its weight is empty on a branch. */
    private static final double EMPTY = 1e-6;

    /** A compartment takes part in a direction if it has this share of it. */
    private static final double INVOLVED = 1e-3;

    /** A special point that needs nothing more to be known. */
    record Mark(BifurcationKind kind, CurvePoint point, double frequency, String note) {}

    /**
     * A point at which the growth of something absent changes sign.
     *
     * @param rising whether it can invade at larger values of the parameter
     */
    record InvasionThreshold(CurvePoint point, BitSet invader, boolean rising) {}

    final Curve curve;
    final List<CurvePoint> points = new ArrayList<>();
    final List<Mark> marks = new ArrayList<>();
    final List<InvasionThreshold> thresholds = new ArrayList<>();

    /** The points just short of where another branch crosses with the same infected present. */
    final List<CurvePoint> forks = new ArrayList<>();

    /** The ends that lie inside the range, each heading out of the branch. */
    final List<CurvePoint> ends = new ArrayList<>();

    /** The point on another branch that this one was started from. */
    Optional<InvasionThreshold> origin = Optional.empty();

    private final GridLine line;

    TracedBranch(GridLine line, Curve curve) {
        this.line = line;
        this.curve = curve;
    }

    /** The infected that are not empty. */
    BitSet present() {
        return curve instanceof EndemicCurve endemic ? endemic.present : new BitSet();
    }

    /**
     * Adds a trace that was followed between two values of the parameter.
     *
     * @param backwards whether it starts at this branch's first point and leads the other way
     */
    void add(CurveTrace trace, boolean backwards, double low, double high) {
        List<CurvePoint> found = trace.points();
        if (backwards) {
            found.stream().skip(1).forEach(point -> points.add(0, point.reversed()));
        } else {
            points.addAll(found);
        }
        trace.events().forEach(this::read);
        if (trace.end() == CurveTrace.End.NATURAL) {
            ends.add(trace.last());
        } else if (trace.end() == CurveTrace.End.LOST && isOnSwitch(trace.last())) {
            mark(BifurcationKind.THRESHOLD, trace.last(), "the branch reaches the threshold of a condition");
        } else if (trace.end() == CurveTrace.End.LOST
                && !line.family.isAtCut(trace.last().parameter(), low, high)) {
            mark(BifurcationKind.UNRESOLVED, trace.last(), "the branch could not be followed beyond this point");
        }
        if (found.size() > 1 && trace.end() != CurveTrace.End.CLOSED) {
            // The points next to an end may be too close to it to differ by more than rounding.
            int inner = curve instanceof EndemicCurve ? Math.min(3, found.size() - 1) : 1;
            readEnd(trace.last(), found.get(found.size() - 1 - inner));
            readEnd(found.get(0), found.get(inner));
        }
    }

    private boolean isOnSwitch(CurvePoint point) {
        line.moveTo(point.parameter());
        return line.model.dynamics.switches.liesBetween(point.ahead(-EMPTY), point.ahead(EMPTY), line.model.parameters);
    }

    private void readEnd(CurvePoint end, CurvePoint inner) {
        if (end.parameter() == line.family.axis.lowest() || end.parameter() == line.family.axis.highest()) {
            TestFunctionScan.zerosAtEnd(end, inner).stream()
                    .filter(zero -> !(zero.test() instanceof RelativeRoot root)
                            || (root.frequency() > 0 && root.doubt() < SHARP))
                    .forEach(this::read);
        }
    }

    private void read(CurveTrace.Event event) {
        if (event instanceof CurveTrace.Fold fold) {
            mark(BifurcationKind.FOLD, fold.point(), "");
        } else if (event instanceof CurveTrace.BranchPoint crossing) {
            readBranchPoint(crossing.before(), crossing.after());
        } else if (event instanceof CurveTrace.SignChange zero && zero.test() instanceof InvasionRate rate) {
            thresholds.add(new InvasionThreshold(zero.point(), rate.strain(), zero.rising()));
        } else if (event instanceof CurveTrace.SignChange zero && zero.test() instanceof RelativeRoot root) {
            if (root.frequency() > 0 && root.value() < ON_AXIS) {
                marks.add(new Mark(BifurcationKind.HOPF, zero.point(), root.frequency(), ""));
            } else if (root.isCertain()) {
                mark(BifurcationKind.THRESHOLD, zero.point(), "a root jumps across the imaginary axis");
            }
        }
    }

    /** Newton's method is singular where branches cross, so the point is interpolated across the short step. */
    private void readBranchPoint(CurvePoint before, CurvePoint after) {
        boolean turns = before.heading() > 0 != after.heading() > 0;
        double from = turns ? before.heading() : nearestRealRoot(before);
        double share = from / (from - (turns ? after.heading() : nearestRealRoot(after)));
        double[] position = before.towards(after, Math.max(0, Math.min(1, share)));
        forks.add(before);
        BitSet invader = emptyInvader(before);
        if (invader.isEmpty() || turns) {
            mark(
                    BifurcationKind.THRESHOLD,
                    before.movedTo(position),
                    "branches cross here, and a real root passes through 0");
        } else {
            position[invader.nextSetBit(0)] = 0;
            thresholds.add(new InvasionThreshold(before.movedTo(position), invader, from < 0 == before.heading() > 0));
        }
    }

    /** The uninfected compartments that are empty on this branch and fill on the one that crosses it here. */
    private BitSet emptyInvader(CurvePoint point) {
        EndemicCurve endemic = (EndemicCurve) curve;
        double[] direction = endemic.secondNullVector(point);
        double length = Vectors.norm(direction, endemic.unknowns);
        BitSet invader = new BitSet();
        for (int i : endemic.members) {
            boolean empty = !line.family.isSigned(i) && Math.abs(point.coordinate(i)) < EMPTY * point.weights()[i];
            invader.set(i, empty && !endemic.present.get(i) && Math.abs(direction[i]) > INVOLVED * length);
        }
        return invader;
    }

    private static double nearestRealRoot(CurvePoint point) {
        return RelativeRoot.at(point)
                .filter(root -> root.frequency() == 0)
                .map(RelativeRoot::growth)
                .min(Comparator.comparingDouble(Math::abs))
                .orElse(0.0);
    }

    private void mark(BifurcationKind kind, CurvePoint point, String note) {
        marks.add(new Mark(kind, point, Double.NaN, note));
    }
}
